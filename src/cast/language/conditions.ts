/** `IFEQ` and its kin, and the nesting of their branches within one file. */
import { LineError, type Place, quote } from './diagnostics.ts';
import { matchFlags } from './flags.ts';

function truthOf(text: string): boolean {
  const value = text.replace(/^"(.*)"$/, '$1');
  if (/^(?:true|yes|on|[1-9])$/i.test(value)) return true;
  if (/^(?:false|no|off|0|)$/i.test(value)) return false;
  throw new LineError(`${quote(text)} is neither true (true, yes, on, 1 to 9) nor false (false, no, off, 0, empty)`);
}

const TESTS = new Map<string, { arity: number; test: (...operands: string[]) => boolean }>([
  ['IFEQ', { arity: 2, test: (left, right) => left === right }],
  ['IFNEQ', { arity: 2, test: (left, right) => left !== right }],
  ['IFTRUE', { arity: 1, test: truthOf }],
  ['IFFALSE', { arity: 1, test: (value) => !truthOf(value) }],
  ['IFOPTALL', { arity: 2, test: (list, flags) => matchFlags(list, flags).every(Boolean) }],
  ['IFOPTANY', { arity: 2, test: (list, flags) => matchFlags(list, flags).some(Boolean) }],
]);

export const isCondition = (keyword: string): boolean => TESTS.has(keyword);

/** Splits `(a, b)` before variables are expanded, so that a comma in a value separates nothing. */
function splitOperands(text: string): string[] | undefined {
  if (!text.startsWith('(')) return undefined;
  const operands: string[] = [];
  let start = 1;
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"[^"]*"|[(),]/g)) {
    if (token === '(') depth++;
    if (token === ')') depth--;
    if (depth === 0 || (depth === 1 && token === ',')) {
      operands.push(text.slice(start, index));
      start = index + 1;
    }
    if (depth === 0) return /^\s*(?:#|$)/.test(text.slice(start)) ? operands : undefined;
  }
  return undefined;
}

export function testCondition(keyword: string, text: string, expand: (operand: string) => string): boolean {
  const condition = TESTS.get(keyword);
  const operands = splitOperands(text);
  if (condition === undefined || operands?.length !== condition.arity) {
    throw new LineError(`expected ${keyword}(${condition?.arity === 1 ? 'VALUE' : 'VALUE, VALUE'})`);
  }
  return condition.test(...operands.map((operand) => expand(operand).trim()));
}

interface Branch {
  readonly place: Place;
  /** Undefined if neither branch is taken: the condition is faulty, or itself in a false branch. */
  outcome: boolean | undefined;
  isInElse: boolean;
}

export class Branches {
  readonly open: Branch[] = [];

  get isActive(): boolean {
    const branch = this.open.at(-1);
    return branch === undefined || branch.outcome === !branch.isInElse;
  }

  begin(place: Place, test: () => boolean): void {
    const wasActive = this.isActive;
    const branch: Branch = { place, outcome: undefined, isInElse: false };
    this.open.push(branch);
    if (wasActive) branch.outcome = test();
  }

  otherwise(): void {
    const branch = this.open.at(-1);
    if (branch === undefined) throw new LineError('ELSE without a condition');
    if (branch.isInElse) throw new LineError(`a second ELSE for the condition on line ${branch.place.line}`);
    branch.isInElse = true;
  }

  end(): void {
    if (this.open.pop() === undefined) throw new LineError('ENDIF without a condition');
  }
}
