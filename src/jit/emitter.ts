/**
 * Writes one JavaScript function, for source and byte code alike. Lisp data never becomes source
 * text: it arrives as the parameters of a factory around the function, which V8 treats as constants.
 *
 * In generated code, `n` is the number of arguments, `p` is where the function's own calls put their
 * frames, and `x` is scratch within one expression.
 */
import { calleeOf } from '../eval/call.ts';
import { Frame, frames, machine, Shape, type Site } from '../eval/frames.ts';
import { poll } from '../eval/poll.ts';
import { Closure, Subr } from '../object/function.ts';
import { LispSymbol, t } from '../object/symbol.ts';
import type { Value } from '../object/value.ts';
import { admit, callOutOfLine, callOutOfLineWith, ENTER, enterWith, lateArgument, restArguments } from './runtime.ts';

/** An expression without effects that may be repeated: a variable or a literal. */
export interface Operand {
  readonly code: string;
  /** The value, if it is known when compiling. */
  readonly constant?: Value;
}

/** An expression that is used once. A test is a JavaScript boolean rather than a Lisp value. */
export interface Expression extends Operand {
  readonly isTest?: boolean;
}

export interface Call {
  readonly fn: Operand;
  readonly args: readonly Operand[];
  /** For source, what the frames around the call are. */
  readonly site?: Site;
}

export interface ParameterCounts {
  readonly required: number;
  readonly positional: number;
  readonly hasRest: boolean;
}

/** The compiler declines a function by throwing this, and the interpreter keeps running it. */
export class Unsupported extends Error {}

let functionsMade = 0;

export class Emitter {
  private lines: string[] = [];
  private readonly constants = new Map<unknown, string>();
  /** How many frames lie between `p` and that of the deepest call. */
  private deepest = 0;
  /** What is compiled in small amounts gets the longer code that does not rely on V8's inlining. */
  readonly favoursSpeed: boolean;

  /** The statement with which a call that has been left by a jump goes on. */
  onExit = 'return';

  constructor(favours: 'speed' | 'size') {
    this.favoursSpeed = favours === 'speed';
  }

  /** The name by which generated code gets `value`. */
  use(value: unknown): string {
    let name = this.constants.get(value);
    if (name === undefined) this.constants.set(value, (name = `k${this.constants.size}`));
    return name;
  }

  constant(value: Value): Operand {
    if (typeof value === 'number') return { code: value < 0 ? `(${value})` : String(value), constant: value };
    return { code: value === null ? 'null' : this.use(value), constant: value };
  }

  emit(statement: string): void {
    this.lines.push(statement);
  }

  /** The statements that `write` emits, which are left out of the function for the caller to place. */
  capture(write: () => void): string {
    const outer = this.lines;
    this.lines = [];
    write();
    const text = this.lines.join('\n');
    this.lines = outer;
    return text;
  }

  asValue(expression: Expression): string {
    return expression.isTest === true ? `(${expression.code}?${this.use(t)}:null)` : expression.code;
  }

  asTest(expression: Expression): string {
    if (expression.constant !== undefined) return String(expression.constant !== null);
    return expression.isTest === true ? expression.code : `(${expression.code}!==null)`;
  }

  /** Code that calls the JavaScript function `fn`. */
  invoke(fn: (...args: never[]) => unknown, ...args: string[]): string {
    return `${this.use(fn)}(${args.join(',')})`;
  }

  emitPoll(): void {
    this.emit(`if(--${this.use(machine)}.fuel<0)${this.invoke(poll)};`);
  }

  /** Notes that frames are written `depth` above `p`. */
  reach(depth: number): void {
    this.deepest = Math.max(this.deepest, depth);
  }

  /** The arguments with which the runtime pushes the frame of `call`. */
  private frameOf({ fn, args, site }: Call): string[] {
    const depth = site === undefined ? 0 : site.enclosing.length + (site.isFuncall ? 1 : 0);
    this.reach(depth);
    const shape = site === undefined ? String(args.length) : this.use(site);
    return [depth === 0 ? 'p' : `p+${depth * Frame.size}`, fn.code, shape, ...args.map(({ code }) => code)];
  }

  /** A call as an expression. It is short, and slow. */
  outOfLine(call: Call): string {
    return this.invoke(call.args.length <= 3 ? callOutOfLine : callOutOfLineWith, ...this.frameOf(call));
  }

  /** Code that runs the body of a primitive, which must accept that many arguments. */
  primitiveBody(subr: Subr, args: readonly Operand[]): string {
    const codes = args.map(({ code }) => code);
    if (typeof subr.max !== 'number') return this.invoke(subr.body, `[${codes.join(',')}]`);
    return this.invoke(subr.body, ...codes, ...Array<string>(subr.max - args.length).fill('null'));
  }

  /** Emits a call with its frame. Each one has a call site of its own, so V8 sees one target there. */
  emitCall(target: string, call: Call): void {
    const { fn, args } = call;
    const symbol = fn.constant instanceof LispSymbol ? fn.constant : undefined;
    const passed = [args.length, ...args.slice(0, Shape.inlineArguments).map(({ code }) => code)];
    let callee = fn.constant instanceof Closure ? fn.code : this.invoke(calleeOf, fn.code);
    if (symbol !== undefined) callee = `${fn.code}.callee`;
    let run = `${callee}.run(${passed.join(',')})`;
    const subr = symbol?.definition;
    if (subr instanceof Subr && accepts(subr, args.length)) {
      run = `${this.isDefinedAs(fn, subr)}?${this.primitiveBody(subr, args)}:${run}`;
    }
    this.emit(`${this.pushFrame(call)};if((${target}=${run})===undefined)${this.onExit};${this.use(machine)}.top=p;`);
  }

  private pushFrame(call: Call): string {
    const { site, args } = call;
    const [base, ...slots] = this.frameOf(call);
    if (!this.favoursSpeed || args.length > Shape.inlineArguments) {
      return this.invoke(ENTER.at(args.length) ?? enterWith, base, ...slots);
    }
    // The site names the function, unless that is the argument of `funcall`.
    const stores = slots.map((code, index) => `${this.use(frames)}[${base}+${index}]=${code};`);
    return `${stores
      .slice(site?.isFuncall === false ? 1 : 0)
      .reverse()
      .join('')}${this.use(machine)}.top=${base}+${Frame.size}`;
  }

  isDefinedAs(symbol: Operand, subr: Subr): string {
    return `${symbol.code}.functionCell===${this.use(subr)}`;
  }

  /**
   * The statement that opens a function. `leave` runs instead of the body if `objection` holds or the
   * frames would not fit, so that the interpreter gives the right error at the right depth.
   */
  entryCheck(objection: string, leave: string): string {
    const state = this.use(machine);
    const deepest = `p+${this.deepest * Frame.size}`;
    const isTight = `(--${state}.fuel<0||${deepest}>=${state}.limit)&&!${this.invoke(admit, deepest)}`;
    return `var p=${state}.top,x;if(${objection}||${isTight})return ${leave};`;
  }

  /** For code that cannot go back to the interpreter: a statement that has the frames so far fit. */
  makeRoom(): string {
    const deepest = `p+${this.deepest * Frame.size}`;
    return `if(${deepest}>=${this.use(machine)}.limit)${this.invoke(admit, deepest)};`;
  }

  /** What is true of `n` when it is not a number of arguments that the function takes. */
  static countMismatch({ required, positional, hasRest }: ParameterCounts): string {
    if (hasRest) return `n<${required}`;
    return required === positional ? `n!==${required}` : `n<${required}||n>${positional}`;
  }

  /** The parameter list for `names`, and the statements that complete those that were not passed. */
  parameters(names: readonly string[], { required, positional, hasRest }: ParameterCounts): [string, string] {
    const passed = names.slice(0, Math.min(positional, Shape.inlineArguments));
    const completions = names.map((name, index) => {
      if (index < passed.length) return index < required ? '' : `${name}??=null;`;
      if (index < positional) return `var ${name}=${this.invoke(lateArgument, 'n', String(index))};`;
      return hasRest ? `var ${name}=n>${index}?${this.invoke(restArguments, 'n', String(index))}:null;` : '';
    });
    return [['n', ...passed].join(','), completions.join('')];
  }

  /** Makes the function. Its name is only for JavaScript's profilers, and is cut down to harmless characters. */
  instantiate(name: string, parameters: string, body: string): unknown {
    const key = `"${name.replace(/[^-\w+*/<>=!?%&:.]/g, '_').replace('__proto__', '_')}"`;
    // The parentheses have V8 compile at once, and the number keeps it from sharing feedback with a twin.
    const source = `"use strict";return {${key}:(function(${parameters}){\n${body}\n})}[${key}];//${functionsMade++}`;
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- This is the compiler.
    const factory = new Function([...this.constants.values()].join(','), source);
    return Reflect.apply(factory, undefined, [...this.constants.keys()]);
  }
}

export function accepts({ min, max }: Subr, count: number): boolean {
  return count >= min && (max === 'many' || (max !== 'unevalled' && count <= max));
}
