/**
 * Byte code to JavaScript. Each place on the stack is a variable `sN`. Within a straight run of
 * instructions, a constant or a copy is only noted, and is stored when paths part or meet.
 */
import { specbind, unbind } from '../../eval/bindings.ts';
import { interpretByteCode, programOf } from '../../eval/bytecode/entry.ts';
import { noteException } from '../../eval/bytecode/landing.ts';
import { KEEP_TOP, Op, unpackArity } from '../../eval/bytecode/opcodes.ts';
import { callInFrame, primitiveNamed, protectWith } from '../../eval/bytecode/operations.ts';
import { HandlerKind, landingAt, popHandler, pushHandler } from '../../eval/handlers.ts';
import { scopeHost } from '../../eval/locals.ts';
import { setValue, symbolValue } from '../../eval/variables.ts';
import { equal } from '../../object/equality.ts';
import { type Closure, type Code, type Entry, type Outcome, Subr } from '../../object/function.ts';
import { HashTable } from '../../object/hash-table.ts';
import { bare, LispSymbol } from '../../object/symbol.ts';
import type { Value } from '../../object/value.ts';
import { Emitter, type Expression, type Operand, Unsupported } from '../emitter.ts';
import { inlinePrimitive } from '../inline.ts';
import { decode, type Instruction, pushesHandler } from './decode.ts';
import { Structure } from './structure.ts';

/** Finishes a running call, or gives false if the interpreter has to go on. */
export type Resumption = (constants: Value[], stack: Value[]) => Outcome | false;

/** So many bytes of code are cheap to compile even in their longer form. */
const LONGEST_SMALL = 120;
/** A jump table of up to so many symbols and integers becomes comparisons. */
const LONGEST_CHAIN = 12;
/** So many comparisons by `equal` still cost less than a hash. */
const LONGEST_EQUAL_CHAIN = 4;

/** Code in which one instruction in so many multiplies or divides gains much from having floats in line. */
const NUMERIC_SHARE = 50;

function isNumeric(instructions: readonly Instruction[]): boolean {
  const products = instructions.filter(({ primitive }) => primitive?.name === '*' || primitive?.name === '/');
  return products.length * NUMERIC_SHARE >= instructions.length;
}

class ByteCodeCompiler {
  readonly emitter: Emitter;
  private readonly code: Code;
  private readonly constants: readonly Value[];
  private readonly instructions: Instruction[];
  private readonly handlers: Instruction[];
  private readonly structure: Structure;
  private stack: Operand[] = [];
  /** A test that the next instruction is about to branch on. */
  private pendingTest: string | undefined;

  constructor(code: Code, constants: readonly Value[], resumeAt?: number) {
    const { bytes, arity } = programOf(code);
    const { positional, hasRest } = unpackArity(Math.max(0, arity));
    this.code = code;
    this.constants = constants;
    this.instructions = decode(bytes, positional + Number(hasRest), (index) => this.fixedConstant(index));
    this.emitter = new Emitter(bytes.length <= LONGEST_SMALL || isNumeric(this.instructions) ? 'speed' : 'size');
    this.handlers = this.instructions.filter(({ op }) => pushesHandler(op));
    const entries = this.handlers.map(({ operand }) => operand);
    this.structure = new Structure(this.instructions, resumeAt === undefined ? entries : [...entries, resumeAt]);
  }

  private fixedConstant(index: number): Value | undefined {
    return index < this.code.captured ? undefined : this.constants.at(index);
  }

  private constant(index: number): Operand {
    if (index >= this.constants.length) throw new Unsupported('a constant is missing');
    return index < this.code.captured ? { code: `c[${index}]` } : this.emitter.constant(this.constants[index]);
  }

  private variable(index: number): string {
    if (!(this.fixedConstant(index) instanceof LispSymbol)) throw new Unsupported('a variable is not a symbol');
    return this.constant(index).code;
  }

  heightAt(offset: number): number {
    return this.instructions.find((instruction) => instruction.offset === offset)?.height ?? 0;
  }

  /** The declaration of the variables from `sFIRST` on. */
  declarations(first: number): string {
    const count = this.instructions.reduce((most, { height }) => Math.max(most, height + 1), 0);
    return `var h${Array.from({ length: count - first }, (_, index) => `,s${first + index}`).join('')};`;
  }

  private store(index: number, code: string): void {
    const name = `s${index}`;
    if (code !== name) this.emitter.emit(`${name}=${code};`);
    this.stack[index] = { code: name };
  }

  private flush(): void {
    this.stack.forEach(({ code }, index) => {
      this.store(index, code);
    });
  }

  private pop(): Operand {
    const operand = this.stack.pop();
    if (operand === undefined) throw new Unsupported('the stack runs out');
    return operand;
  }

  private popMany(count: number): Operand[] {
    return Array.from({ length: count }, () => this.pop()).reverse();
  }

  private pushResult(expression: Expression, following: Op | undefined): void {
    if (expression.isTest === true && (following === Op.gotoIfNil || following === Op.gotoIfNotNil)) {
      this.pendingTest = expression.code;
    } else {
      this.store(this.stack.length, this.emitter.asValue(expression));
    }
  }

  /** Overwrites a place below the top, once the copies of it that were only noted are stored. */
  private overwrite(index: number, value: Operand): void {
    this.stack.forEach(({ code }, above) => {
      if (above > index && code === `s${index}`) this.store(above, code);
    });
    this.store(index, value.code);
  }

  private primitive(name: string, args: Operand[]): Expression {
    const { emitter } = this;
    const subr = primitiveNamed(name);
    const body = (): string => emitter.primitiveBody(subr, args);
    const framed = (): string => emitter.invoke(callInFrame, emitter.use(name), args[0].code);
    return (
      inlinePrimitive(emitter, name, args, undefined, name === 'car' || name === 'cdr' ? framed : body) ?? {
        code: body(),
      }
    );
  }

  private call(count: number, following: Op | undefined): void {
    const { emitter } = this;
    const args = this.popMany(count);
    const fn = this.pop();
    const subr = fn.constant instanceof LispSymbol ? fn.constant.definition : undefined;
    const inline =
      subr instanceof Subr
        ? inlinePrimitive(emitter, subr.name, args, emitter.isDefinedAs(fn, subr), () =>
            emitter.outOfLine({ fn, args }),
          )
        : undefined;
    if (inline !== undefined) {
      this.pushResult(inline, following);
      return;
    }
    const target = `s${this.stack.length}`;
    emitter.emitCall(target, { fn, args });
    this.stack.push({ code: target });
  }

  private branch({ op, offset, operand }: Instruction): void {
    const keepsTest = op === Op.gotoIfNilElsePop || op === Op.gotoIfNotNilElsePop;
    if (keepsTest) this.flush();
    const test = this.pendingTest ?? this.emitter.asTest(this.pop());
    this.pendingTest = undefined;
    this.flush();
    const negation = op === Op.gotoIfNil || op === Op.gotoIfNilElsePop ? '!' : '';
    this.emitter.emit(`if(${negation}${test}){${this.structure.jump(offset, operand)}}`);
  }

  private jumpTable({ offset, targets }: Instruction): void {
    const { emitter } = this;
    const [value, { code, constant: table }] = this.popMany(2);
    if (!(table instanceof HashTable)) throw new Unsupported('a jump table is not constant');
    this.flush();
    const pairs: [Value, number][] = [];
    table.forEach((key, target) => pairs.push([key, Number(target)]));
    const isSimple = (key: Value): boolean => key === null || typeof key === 'number' || key instanceof LispSymbol;
    const isShort = pairs.length <= LONGEST_CHAIN && table.test !== 'user';
    const emitCase = (label: string, target: number): void => {
      emitter.emit(`case ${label}:${this.structure.jump(offset, target)}`);
    };
    if (isShort && pairs.every(([key]) => isSimple(key))) {
      emitter.emit(`switch(${emitter.invoke(bare, value.code)}){`);
      for (const [key, target] of pairs) emitCase(emitter.constant(key).code, target);
    } else if (table.test === 'equal' && pairs.length <= LONGEST_EQUAL_CHAIN) {
      emitter.emit('switch(true){');
      for (const [key, target] of pairs)
        emitCase(emitter.invoke(equal, value.code, emitter.constant(key).code), target);
    } else {
      emitter.emit(`switch(${code}.get(${value.code})){`);
      for (const target of targets) emitCase(String(target), target);
    }
    emitter.emit('}');
  }

  private translate(instruction: Instruction, following: Op | undefined): void {
    const { emitter, stack } = this;
    const { op, operand, primitive, height } = instruction;
    if (primitive !== undefined) {
      this.pushResult(this.primitive(primitive.name, this.popMany(primitive.count ?? operand)), following);
      return;
    }
    switch (op) {
      case Op.constant2:
        stack.push(this.constant(operand));
        break;
      case Op.dup:
      case Op.stackRef:
        stack.push(stack[height - 1 - operand]);
        break;
      case Op.stackSet2:
        if (operand > 0) this.overwrite(height - 1 - operand, this.pop());
        else this.pop();
        break;
      case Op.discard:
        this.pop();
        break;
      case Op.discardN: {
        const kept = operand >= KEEP_TOP ? this.pop() : undefined;
        this.popMany(operand & ~KEEP_TOP);
        if (kept !== undefined) this.store(stack.length, kept.code);
        break;
      }
      case Op.varRef:
        this.store(height, `${this.variable(operand)}.value`);
        emitter.emit(`if(s${height}===undefined)s${height}=${emitter.invoke(symbolValue, this.variable(operand))};`);
        break;
      case Op.varSet:
      case Op.varBind:
        emitter.emit(
          `${emitter.invoke(op === Op.varSet ? setValue : specbind, this.variable(operand), this.pop().code)};`,
        );
        break;
      case Op.unbind:
        emitter.emit(`${emitter.invoke(unbind, String(operand))};`);
        break;
      case Op.call:
        this.call(operand, following);
        break;
      case Op.pushCatch:
      case Op.pushConditionCase: {
        const kind = op === Op.pushCatch ? HandlerKind.catch : HandlerKind.conditionCase;
        const push = emitter.invoke(pushHandler, String(kind), this.pop().code);
        this.flush();
        emitter.emit(`h=${push};h.target=${operand};h.stackSize=${height - 1};`);
        break;
      }
      case Op.popHandler:
        emitter.emit(`${emitter.invoke(popHandler)};`);
        break;
      case Op.unwindProtect:
        emitter.emit(`${emitter.invoke(protectWith, this.pop().code)};`);
        break;
      case Op.saveCurrentBuffer:
      case Op.saveCurrentBufferOld:
        emitter.emit(`${emitter.use(scopeHost)}.saveCurrentBuffer();`);
        break;
      case Op.saveExcursion:
        emitter.emit(`${emitter.use(scopeHost)}.saveExcursion();`);
        break;
      case Op.saveRestriction:
        emitter.emit(`${emitter.use(scopeHost)}.saveRestriction();`);
        break;
      case Op.goto:
        this.flush();
        emitter.emit(this.structure.jump(instruction.offset, operand));
        this.stack = [];
        break;
      case Op.switch:
        this.jumpTable(instruction);
        break;
      case Op.return:
        emitter.emit(`return ${this.pop().code};`);
        this.stack = [];
        break;
      default:
        this.branch(instruction);
    }
  }

  private translateAll(): void {
    const { emitter, structure, instructions } = this;
    emitter.emit(structure.start());
    let boundary = structure.before(0);
    instructions.forEach((instruction, index) => {
      if (boundary !== '' || index === 0) {
        this.flush();
        emitter.emit(boundary);
        if (structure.isLoopHead(instruction.offset)) emitter.emitPoll();
        this.stack = Array.from({ length: instruction.height }, (_, place) => ({ code: `s${place}` }));
      }
      const following = instructions.at(index + 1);
      boundary = following === undefined ? '' : structure.before(following.offset);
      this.translate(instruction, boundary === '' ? following?.op : undefined);
    });
    emitter.emit(structure.finish());
  }

  /** With handlers, the code stands in a loop that starts it again where a jump has landed. */
  body(): string {
    if (this.handlers.length > 0) this.emitter.onExit = 'break T';
    const text = this.emitter.capture(() => {
      this.translateAll();
    });
    if (this.handlers.length === 0) return text;
    const landings = this.handlers.map(({ operand, height }) => `case ${operand}:s${height - 1}=h.value;break;`);
    const caught = this.emitter.invoke(noteException, 'e', 'p');
    const landing = `if((h=${this.emitter.invoke(landingAt, 'p')})===null)return;`;
    return `for(;;){T:try{${text}}catch(e){${caught};}${landing}switch(pc=h.target){${landings.join('')}}}`;
  }
}

function slotNames(count: number): string[] {
  return Array.from({ length: count }, (_, index) => `s${index}`);
}

export function compileByteCode(code: Code, constants: readonly Value[], name: string): Entry<Closure> {
  const { arity } = programOf(code);
  if (arity < 0) throw new Unsupported('the parameters are bound dynamically');
  const counts = unpackArity(arity);
  const compiler = new ByteCodeCompiler(code, constants);
  const { emitter } = compiler;
  const body = compiler.body();
  const names = slotNames(counts.positional + Number(counts.hasRest));
  const [parameters, completions] = emitter.parameters(names, counts);
  const entry = emitter.entryCheck(Emitter.countMismatch(counts), emitter.invoke(interpretByteCode, 'this', 'n'));
  const captured = code.captured === 0 ? '' : 'var c=this.environment.items;';
  const text = `${entry}${completions}${captured}var pc=-1;${compiler.declarations(names.length)}\n${body}`;
  return emitter.instantiate(name, parameters, text) as Entry<Closure>;
}

/** Compiles the code to be entered at the head of a loop, with the interpreter's stack. */
export function compileResumption(code: Code, constants: readonly Value[], offset: number, name: string): Resumption {
  const compiler = new ByteCodeCompiler(code, constants, offset);
  const { emitter } = compiler;
  const body = compiler.body();
  const loads = slotNames(compiler.heightAt(offset)).map((slot, index) => `${slot}=stack[${index}];`);
  const entry = emitter.entryCheck('false', 'false');
  const text = `${entry}var pc=${offset};${compiler.declarations(0)}${loads.join('')}\n${body}`;
  return emitter.instantiate(name, 'c,stack', text) as Resumption;
}
