/** What generated code calls. These are small so that V8 inlines them where they are hot. */
import { calleeOf } from '../eval/call.ts';
import { reserveFrame } from '../eval/depth.ts';
import { currentArguments, Frame, frames, machine, Shape, type Site } from '../eval/frames.ts';
import { settled } from '../eval/handlers.ts';
import { evaluate } from '../eval/interpreter.ts';
import { poll } from '../eval/poll.ts';
import { findValue, symbolValue } from '../eval/variables.ts';
import { carSafe, cdrSafe, Cons } from '../object/cons.ts';
import { listFrom } from '../object/list.ts';
import type { LispSymbol } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';

/** The slow path of a function's entry: polls, and says whether a frame at `deepest` is allowed. */
export function admit(deepest: number): boolean {
  if (machine.fuel < 0) poll();
  return deepest < machine.limit || reserveFrame(deepest);
}

// Each of these pushes a frame at `base`, for which the function's entry has made room.

function enter0(base: number, fn: Value, shape: number | Site): void {
  frames[base] = fn;
  frames[base + 1] = shape;
  machine.top = base + Frame.size;
}

function enter1(base: number, fn: Value, shape: number | Site, a: Value): void {
  frames[base + 2] = a;
  frames[base] = fn;
  frames[base + 1] = shape;
  machine.top = base + Frame.size;
}

function enter2(base: number, fn: Value, shape: number | Site, a: Value, b: Value): void {
  frames[base + 3] = b;
  frames[base + 2] = a;
  frames[base] = fn;
  frames[base + 1] = shape;
  machine.top = base + Frame.size;
}

function enter3(base: number, fn: Value, shape: number | Site, a: Value, b: Value, c: Value): void {
  frames[base + 4] = c;
  frames[base + 3] = b;
  frames[base + 2] = a;
  frames[base] = fn;
  frames[base + 1] = shape;
  machine.top = base + Frame.size;
}

function enter4(base: number, fn: Value, shape: number | Site, a: Value, b: Value, c: Value, d: Value): void {
  frames[base + 5] = d;
  enter3(base, fn, shape, a, b, c);
}

function enter5(base: number, fn: Value, shape: number | Site, a: Value, b: Value, c: Value, d: Value, e: Value): void {
  frames[base + 6] = e;
  enter4(base, fn, shape, a, b, c, d);
}

export function enterWith(base: number, fn: Value, shape: number | Site, ...args: Value[]): void {
  if (args.length > Shape.inlineArguments) frames[base + Frame.firstArgument] = args;
  else for (let index = 0; index < args.length; index++) frames[base + Frame.firstArgument + index] = args[index];
  enter0(base, fn, shape);
}

export const ENTER = [enter0, enter1, enter2, enter3, enter4, enter5];

/** The call that an inlined primitive falls back on: for unusual arguments, or once it is redefined. */
export function callOutOfLine(base: number, fn: Value, shape: number | Site, a?: Value, b?: Value, c?: Value): Value {
  const { top } = machine;
  const count = a === undefined ? 0 : b === undefined ? 1 : c === undefined ? 2 : 3;
  enter3(base, fn, shape, a ?? nil, b ?? nil, c ?? nil);
  const result = settled(calleeOf(fn).run(count, a, b, c));
  machine.top = top;
  return result;
}

/** `callOutOfLine` with any number of arguments, which takes several times as long. */
export function callOutOfLineWith(base: number, fn: Value, shape: number | Site, ...args: Value[]): Value {
  const { top } = machine;
  enterWith(base, fn, shape, ...args);
  const result = settled(calleeOf(fn).run(args.length, ...args));
  machine.top = top;
  return result;
}

/** The arguments of the running call from `start` on, for a `&rest` parameter. */
export function restArguments(count: number, start: number): Value {
  if (count > Shape.inlineArguments) return listFrom(currentArguments(count), start);
  const first = machine.top - Frame.size + Frame.firstArgument;
  let rest: Value = nil;
  for (let index = count - 1; index >= start; index--) rest = new Cons(frames[first + index] as Value, rest);
  return rest;
}

/** An argument of the running call that may not have come as a parameter. */
export function lateArgument(count: number, index: number): Value {
  return index < count ? currentArguments(count)[index] : nil;
}

/** Runs `action` with the frames of the forms around it written out, as the interpreter has them. */
function within(enclosing: readonly Value[], action: () => Value): Value {
  const { top } = machine;
  for (const form of enclosing) {
    frames[machine.top] = carSafe(form);
    frames[machine.top + Frame.shape] = Shape.unevaluated;
    frames[machine.top + Frame.firstArgument] = cdrSafe(form);
    frames[machine.top + Frame.scope] = undefined;
    machine.top += Frame.size;
  }
  const result = action();
  machine.top = top;
  return result;
}

export function interpretWithin(enclosing: readonly Value[], form: Value, environment: Value): Value {
  return within(enclosing, () => evaluate(form, environment));
}

function signalVoid(enclosing: readonly Value[], symbol: LispSymbol): Value {
  return within(enclosing, () => symbolValue(symbol));
}

export function variableWithin(enclosing: readonly Value[], symbol: LispSymbol): Value {
  const value = findValue(symbol);
  return value !== undefined ? value : signalVoid(enclosing, symbol);
}
