/** Source with its variables resolved and its special forms told apart, ready to be emitted. */
import type { Cons } from '../../object/cons.ts';
import type { Subr } from '../../object/function.ts';
import type { LispSymbol } from '../../object/symbol.ts';
import type { Value } from '../../object/value.ts';

/** A lexical variable. */
export class Local {
  readonly symbol: LispSymbol;
  /** Whether it lives in a `(NAME . VALUE)` cell, which closures and the interpreter can share. */
  isInCell = false;
  isAssigned = false;
  isUsed = false;
  /** The JavaScript variable that holds it or its cell. */
  name = '';

  constructor(symbol: LispSymbol) {
    this.symbol = symbol;
  }
}

/** A lexical environment, innermost first: variables, and the bare entries such as locally special names. */
export type Entries = readonly (Local | { readonly bare: Value })[];

/** The forms that are being evaluated around a form, outermost first. */
export type Enclosing = readonly Value[];

/** What it takes to have the interpreter evaluate a form in the middle of compiled code. */
export interface Handover {
  readonly form: Value;
  readonly enclosing: Enclosing;
  readonly entries: Entries;
}

/** A binding is of a `Local`, or dynamic. */
export type Target = Local | LispSymbol;

export interface Clause {
  readonly target: Target | undefined;
  readonly body: Node;
}

export interface CallNode {
  readonly kind: 'call';
  readonly head: LispSymbol;
  readonly primitive: Subr | undefined;
  readonly args: readonly Node[];
  readonly enclosing: Enclosing;
}

export interface WhileNode {
  readonly kind: 'while';
  readonly test: Node;
  readonly body: Node;
}

export interface LetNode {
  readonly kind: 'let';
  readonly isSequential: boolean;
  readonly bindings: readonly { readonly target: Target; readonly value: Node }[];
  readonly body: Node;
}

export interface ConditionCaseNode {
  readonly kind: 'conditionCase';
  readonly body: Node;
  /** The clauses as they were written, which signals are matched against. */
  readonly source: Value;
  readonly clauses: readonly Clause[];
  readonly onSuccess: Clause | undefined;
}

export type Node =
  | { readonly kind: 'constant'; readonly value: Value }
  | { readonly kind: 'local'; readonly local: Local }
  | { readonly kind: 'dynamic'; readonly symbol: LispSymbol; readonly enclosing: Enclosing }
  | { readonly kind: 'set'; readonly target: Target; readonly value: Node }
  | { readonly kind: 'progn' | 'and' | 'or'; readonly forms: readonly Node[] }
  | { readonly kind: 'prog1'; readonly first: Node; readonly rest: Node }
  | { readonly kind: 'if'; readonly test: Node; readonly then: Node; readonly otherwise: Node }
  | { readonly kind: 'catch'; readonly tag: Node; readonly body: Node }
  | { readonly kind: 'protect'; readonly body: Node; readonly cleanup: Node }
  | { readonly kind: 'saving'; readonly method: string; readonly body: Node }
  | { readonly kind: 'lambda'; readonly lambda: Cons; readonly entries: Entries }
  /** A form that is left to the interpreter. If it `isUnknown`, running it may teach what it means. */
  | { readonly kind: 'interpreted'; readonly handover: Handover; readonly isUnknown: boolean }
  /** A form that is compiled only for as long as the assumptions hold. */
  | { readonly kind: 'assuming'; readonly body: Node; readonly handover: Handover }
  | CallNode
  | LetNode
  | WhileNode
  | ConditionCaseNode;
