/** `defun`: the one declaration of a primitive. */
import { type Entry, type Signature, Subr, type SubrBody } from '../object/function.ts';
import { intern } from '../object/obarray.ts';
import { signal } from '../object/signal.ts';
import { nil, type Value } from '../object/value.ts';
import { currentArguments } from './frames.ts';

/** Every primitive, by name, whatever has become of its symbol's function cell. */
export const primitives = new Map<string, Subr>();

export type FixedBody = (...args: Value[]) => Value;
export type ManyBody = (args: Value[]) => Value;

/** Holds the lexical environment of a body, which `(defvar NAME)` extends. Nil is dynamic binding. */
export interface Scope {
  environment: Value;
}

/** A special form gets its argument forms, of which there are enough, in a proper list. */
export type SpecialBody = (args: Value, scope: Scope) => Value;

function wrongCount(subr: Subr, count: number): never {
  return signal('wrong-number-of-arguments', subr, count);
}

/** Bodies declare their own parameters, so passing nil for a few that they lack does no harm. */
const runUpToThree: Entry<Subr> = function (count, a = nil, b = nil, c = nil) {
  if (count < this.min || count > (this.max as number)) wrongCount(this, count);
  return (this.body as FixedBody)(a, b, c);
};

const runUpToSix: Entry<Subr> = function (count, a = nil, b = nil, c = nil, d = nil, e = nil, f = nil) {
  if (count < this.min || count > (this.max as number)) wrongCount(this, count);
  return (this.body as FixedBody)(a, b, c, d, e, f);
};

const runWide: Entry<Subr> = function (count, a = nil, b = nil, c = nil, d = nil, e = nil, f = nil) {
  const max = this.max as number;
  if (count < this.min || count > max) wrongCount(this, count);
  const body = this.body as FixedBody;
  if (max === 7) return body(a, b, c, d, e, f, count === 7 ? currentArguments(count)[6] : nil);
  const args = currentArguments(count).slice();
  while (args.length < max) args.push(nil);
  return body(...args);
};

const runMany: Entry<Subr> = function (count, a = nil, b = nil, c = nil) {
  if (count < this.min) wrongCount(this, count);
  const body = this.body as ManyBody;
  if (count === 1) return body([a]);
  if (count === 2) return body([a, b]);
  return body(count === 3 ? [a, b, c] : currentArguments(count));
};

const runSpecial: Entry<Subr> = function () {
  return signal('invalid-function', this);
};

function entryFor(max: Signature['max']): Entry<Subr> {
  if (max === 'many') return runMany;
  if (max === 'unevalled') return runSpecial;
  if (max <= 3) return runUpToThree;
  return max <= 6 ? runUpToSix : runWide;
}

/**
 * Defines the primitive `name`, and returns `body` for TypeScript to call directly. Optional
 * arguments arrive as nil. With `max: 'many'`, all arguments arrive in one array, which the body
 * may keep but not change. The docstring comes from Emacs's `etc/DOC`.
 */
export function defun<Body extends FixedBody>(name: string, signature: Signature & { max: number }, body: Body): Body;
export function defun<Body extends ManyBody>(name: string, signature: Signature & { max: 'many' }, body: Body): Body;
export function defun<Body extends SpecialBody>(
  name: string,
  signature: Signature & { max: 'unevalled' },
  body: Body,
): Body;
export function defun(name: string, signature: Signature, body: SubrBody): SubrBody {
  defunLeaving(name, signature, body);
  return body;
}

/** Like `defun`, for a primitive that may pass a non-local exit on by returning `undefined`. */
export function defunLeaving(name: string, signature: Signature, body: SubrBody): void {
  if (primitives.has(name)) throw new Error(`The primitive ${name} is defined twice`);
  const subr = new Subr(name, signature, body, entryFor(signature.max));
  primitives.set(name, subr);
  intern(name).functionCell = subr;
}
