/**
 * Forms to a tree. Nothing is evaluated or expanded here: a macro call stands for the expansion that
 * the interpreter last saw, and whatever is malformed or unusual is left for the interpreter to run.
 */
import { indirectFunction, isAutoload, isAutoloadedMacro, isLambdaList, isMacro } from '../../eval/definitions.ts';
import { isSuccessClause, isValidClause } from '../../eval/forms/exits.ts';
import { closureMaker } from '../../eval/forms/lambda.ts';
import { expansions } from '../../eval/interpreter.ts';
import { isSpecial } from '../../eval/variables.ts';
import { cdrSafe, Cons } from '../../object/cons.ts';
import { Closure, Subr } from '../../object/function.ts';
import { itemsOf } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispSymbol, PositionedSymbol, Trap } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { accepts, Unsupported } from '../emitter.ts';
import type { Assumptions } from './assumptions.ts';
import {
  type Clause,
  type Enclosing,
  type Entries,
  type Handover,
  Local,
  type Node,
  type Target,
  type WhileNode,
} from './tree.ts';

/** V8 would not optimise a larger function, or might run out of stack parsing a deeper one. */
const MOST_FORMS = 4000;
const DEEPEST_FORM = 150;

const NIL: Node = { kind: 'constant', value: nil };
const keepContext = intern(':closure-dont-trim-context');

const SAVING_METHODS = new Map([
  ['save-current-buffer', 'saveCurrentBuffer'],
  ['save-excursion', 'saveExcursion'],
  ['save-restriction', 'saveRestriction'],
]);

/** The symbols in `form`, or `undefined` if a macro in it could refer to any variable at all. */
function namesIn(form: Cons): Set<LispSymbol> | undefined {
  const names = new Set<LispSymbol>();
  const seen = new Set<Cons>();
  const pending: Value[] = [form.cdr];
  for (let list = pending.pop(); list !== undefined; list = pending.pop()) {
    for (let tail = list; tail instanceof Cons && !seen.has(tail); tail = tail.cdr) {
      const item = tail.car;
      seen.add(tail);
      if (item === keepContext) return undefined;
      if (item instanceof LispSymbol) names.add(item);
      if (!(item instanceof Cons)) continue;
      const definition = isLambdaList(item) ? nil : indirectFunction(item.car);
      if (item.car instanceof LispSymbol && (isMacro(definition) || isAutoloadedMacro(definition))) return undefined;
      pending.push(item);
    }
  }
  return names;
}

export class Analyzer {
  private readonly assumptions: Assumptions;
  private readonly isLexical: boolean;
  private entries: Entries;
  private enclosing: Enclosing = [];
  /** Whether the form at hand is sure to run once the body that it is in has started. */
  private isUnconditional = true;
  /** For each `let` that is being analysed, the variables that have been used in it. */
  private readonly uses: Set<Local>[] = [];
  private size = 0;

  constructor(assumptions: Assumptions, entries: Entries, isLexical: boolean) {
    this.assumptions = assumptions;
    this.entries = entries;
    this.isLexical = isLexical;
  }

  private use(local: Local): Local {
    local.isUsed = true;
    for (const set of this.uses) set.add(local);
    return local;
  }

  private resolve(symbol: LispSymbol): Target {
    const local = this.entries.find((entry) => entry instanceof Local && entry.symbol === symbol);
    return local instanceof Local ? this.use(local) : symbol;
  }

  /** Binds a parameter or the variable of a `condition-case`, which is lexical even if it is special. */
  bindParameter(symbol: LispSymbol): Target {
    if (!this.isLexical) return symbol;
    const local = new Local(symbol);
    this.entries = [local, ...this.entries];
    return local;
  }

  private bindVariable(symbol: LispSymbol): Target {
    this.assumptions.aboutVariable(symbol);
    const isDeclared = this.entries.some((entry) => !(entry instanceof Local) && entry.bare === symbol);
    return isDeclared || isSpecial(symbol) ? symbol : this.bindParameter(symbol);
  }

  /** The entries that code outside this function gets to see, with their variables moved into cells. */
  private share(names?: ReadonlySet<LispSymbol>): Entries {
    const shared = this.entries.filter((entry) => !(entry instanceof Local) || (names?.has(entry.symbol) ?? true));
    for (const entry of shared) if (entry instanceof Local) this.use(entry).isInCell = true;
    return shared;
  }

  private interpreted(form: Value, isUnknown = false): Node {
    return { kind: 'interpreted', handover: { form, enclosing: this.enclosing, entries: this.share() }, isUnknown };
  }

  body(forms: readonly Value[]): Node {
    return forms.length === 0 ? NIL : { kind: 'progn', forms: forms.map((form) => this.form(form)) };
  }

  conditionally<T>(analyze: () => T): T {
    const { isUnconditional } = this;
    this.isUnconditional = false;
    const result = analyze();
    this.isUnconditional = isUnconditional;
    return result;
  }

  /** Analyses a construct that may bind. If it does so lexically, its bindings and declarations end with it. */
  private scoped<T>(analyze: (opened: () => void) => T): T {
    const { isUnconditional } = this;
    let outer: Entries | undefined;
    const result = analyze(() => {
      outer ??= this.entries.slice(1);
      this.isUnconditional = true;
    });
    this.entries = outer ?? this.entries;
    this.isUnconditional = isUnconditional;
    return result;
  }

  form(form: Value): Node {
    if (++this.size > MOST_FORMS || this.enclosing.length > DEEPEST_FORM) throw new Unsupported('it is too large');
    if (form instanceof PositionedSymbol) throw new Unsupported('a symbol has a position');
    if (form instanceof LispSymbol) {
      const target = this.resolve(form);
      if (target instanceof Local) return { kind: 'local', local: target };
      const isSelfEvaluating = (form.traps & Trap.constant) !== 0 && form.value === form;
      return isSelfEvaluating
        ? { kind: 'constant', value: form }
        : { kind: 'dynamic', symbol: form, enclosing: this.enclosing };
    }
    if (!(form instanceof Cons)) return { kind: 'constant', value: form };
    const { enclosing } = this;
    this.enclosing = [...enclosing, form];
    const node = this.compound(form, enclosing);
    this.enclosing = enclosing;
    return node ?? this.interpreted(form, this.isUnknown(form));
  }

  private isUnknown({ car: head }: Cons): boolean {
    const definition = indirectFunction(head);
    return head instanceof LispSymbol && (definition === nil || isMacro(definition) || isAutoloadedMacro(definition));
  }

  private compound(form: Cons, enclosing: Enclosing): Node | undefined {
    const head = form.car;
    const args = itemsOf(form.cdr);
    if (!(head instanceof LispSymbol) || args === undefined) return undefined;
    const definition = indirectFunction(head);
    const isLoadable = isAutoload(definition) && !isAutoloadedMacro(definition);
    const isCall =
      definition instanceof Subr ? accepts(definition, args.length) : definition instanceof Closure || isLoadable;
    const seen = expansions.get(form);
    const isExpanded = seen?.macro === definition;
    if (!isCall && !isExpanded && !(definition instanceof Subr)) return undefined;
    for (let link: Value = head; link instanceof LispSymbol && !isLoadable; link = link.definition) {
      this.assumptions.aboutFunction(link);
    }
    if (isCall) {
      const primitive = definition instanceof Subr ? definition : undefined;
      return { kind: 'call', head, primitive, args: args.map((argument) => this.form(argument)), enclosing };
    }
    if (seen !== undefined && isExpanded) {
      const handover: Handover = { form, enclosing, entries: this.entries };
      for (const entry of this.entries) if (entry instanceof Local) this.use(entry).isAssigned = true;
      return { kind: 'assuming', body: this.form(seen.expansion), handover };
    }
    const isSpecialForm = definition instanceof Subr && definition.max === 'unevalled' && args.length >= definition.min;
    return isSpecialForm ? this.specialForm(definition.name, args, form, enclosing) : undefined;
  }

  private specialForm(name: string, args: Value[], form: Cons, enclosing: Enclosing): Node | undefined {
    const [first, ...rest] = args;
    const method = SAVING_METHODS.get(name);
    if (method !== undefined) return { kind: 'saving', method, body: this.body(args) };
    switch (name) {
      case 'quote':
        return args.length === 1 ? { kind: 'constant', value: first } : undefined;
      case 'function':
        return args.length === 1 ? this.functionForm(first) : undefined;
      case 'interactive':
        return NIL;
      case 'progn':
        return this.body(args);
      case 'prog1':
        return { kind: 'prog1', first: this.form(first), rest: this.body(rest) };
      case 'and':
      case 'or':
        return { kind: name, forms: this.conditionally(() => args.map((argument) => this.form(argument))) };
      case 'if':
        return this.conditionally(() => ({
          kind: 'if',
          test: this.form(first),
          then: this.form(rest[0]),
          otherwise: this.body(rest.slice(1)),
        }));
      case 'cond':
        return this.conditionally(() => this.cond(args));
      case 'while':
        return this.loop(args);
      case 'setq':
        return this.setq(args);
      case 'let':
      case 'let*':
        return this.let(name === 'let*', itemsOf(first), rest, { form, enclosing, entries: this.entries });
      case 'defvar':
        return args.length === 1 && first instanceof LispSymbol ? this.declare(first) : undefined;
      case 'catch':
        return { kind: 'catch', tag: this.form(first), body: this.body(rest) };
      case 'unwind-protect':
        return { kind: 'protect', body: this.form(first), cleanup: this.conditionally(() => this.body(rest)) };
      case 'condition-case':
        return this.conditionCase(first, rest[0], rest.slice(1), form);
      default:
        return undefined;
    }
  }

  loop([test, ...body]: readonly Value[]): WhileNode {
    return this.conditionally(() => ({ kind: 'while', test: this.form(test), body: this.body(body) }));
  }

  private functionForm(argument: Value): Node | undefined {
    if (!(argument instanceof Cons && isLambdaList(argument))) return { kind: 'constant', value: argument };
    return {
      kind: 'lambda',
      lambda: argument,
      entries: this.share(closureMaker.isSet ? namesIn(argument) : undefined),
    };
  }

  private cond(clauses: Value[]): Node | undefined {
    const parsed = clauses.map(itemsOf);
    if (!parsed.every((items) => items !== undefined)) return undefined;
    if (parsed.length > DEEPEST_FORM) throw new Unsupported('it is too large');
    const analysed = parsed.map(([test = nil, ...body]) => ({
      test: this.form(test),
      then: body.length === 0 ? undefined : this.body(body),
    }));
    return analysed.reduceRight<Node>(
      (otherwise, { test, then }) =>
        then === undefined ? { kind: 'or', forms: [test, otherwise] } : { kind: 'if', test, then, otherwise },
      NIL,
    );
  }

  private setq(args: Value[]): Node | undefined {
    const names = args.filter((_, index) => index % 2 === 0);
    if (args.length % 2 !== 0 || !names.every((name) => name instanceof LispSymbol)) return undefined;
    const forms = names.map((name, index): Node => {
      const value = this.form(args[2 * index + 1]);
      const target = this.resolve(name);
      if (target instanceof Local) target.isAssigned = true;
      return { kind: 'set', target, value };
    });
    return forms.length === 0 ? NIL : { kind: 'progn', forms };
  }

  private declare(symbol: LispSymbol): Node {
    if (!this.isUnconditional) throw new Unsupported('a variable is declared on some paths only');
    if (this.isLexical && !isSpecial(symbol)) this.entries = [{ bare: symbol }, ...this.entries];
    return { kind: 'constant', value: symbol };
  }

  private let(isSequential: boolean, specs: Value[] | undefined, forms: Value[], around: Handover): Node | undefined {
    const pairs: [LispSymbol, Value][] = [];
    for (const spec of specs ?? [nil]) {
      const [name, value = nil, ...extra] = spec instanceof LispSymbol ? [spec] : (itemsOf(spec) ?? []);
      if (!(name instanceof LispSymbol) || extra.length > 0) return undefined;
      pairs.push([name, value]);
    }
    const used = new Set<Local>();
    this.uses.push(used);
    const body = this.scoped((opened): Node => {
      const values = isSequential ? undefined : pairs.map(([, value]) => this.form(value));
      const bindings = pairs.map(([name, form], index) => {
        const value = values?.[index] ?? this.form(form);
        const target = this.bindVariable(name);
        if (target instanceof Local) opened();
        return { target, value };
      });
      return { kind: 'let', isSequential, bindings, body: this.body(forms) };
    });
    this.uses.pop();
    if (body.kind === 'let' && !body.bindings.some(({ target }) => target instanceof Local)) return body;
    const entries = around.entries.filter((entry) => !(entry instanceof Local) || used.has(entry));
    return { kind: 'assuming', body, handover: { ...around, entries } };
  }

  private conditionCase(name: Value, form: Value, specs: Value[], whole: Cons): Node | undefined {
    const bodies = specs.map((spec) => (isValidClause(spec) ? itemsOf(spec)?.slice(1) : undefined));
    if (!(name === nil || name instanceof LispSymbol) || !bodies.every((body) => body !== undefined)) return undefined;
    return this.conditionally(() => {
      const body = this.form(form);
      const clauses = bodies.map((forms) =>
        this.scoped((opened): Clause => {
          const target = name === nil ? undefined : this.bindParameter(name);
          if (target instanceof Local) opened();
          return { target, body: this.body(forms) };
        }),
      );
      const onSuccess = clauses.findLast((_, index) => isSuccessClause(specs[index]));
      return { kind: 'conditionCase', body, source: cdrSafe(cdrSafe(whole.cdr)), clauses, onSuccess };
    });
  }
}
