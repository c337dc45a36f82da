/**
 * The machine that runs what ccl.el compiles. A word has an operation in its low five bits, a register
 * in the next three, and an operand in the rest. A jump counts from the word after its own.
 */
import { maybeQuit } from '../../eval/poll.ts';
import { type CharArray, isCharacter } from '../../object/character.ts';
import { type Charset, charsetById, CharsetId, charsets } from '../charset/charset.ts';
import { charsetAmong, charsetOfChar } from '../charset/registry.ts';
import { OPERATORS, SPARE } from './operators.ts';
import { HEADER_SIZE, numberedProgram } from './registry.ts';
import { lookUpHashed, mapFirst, mapInGroups, type Mapped, translateChar } from './tables.ts';

/** As in `ccl-code-table`. */
const Op = {
  setRegister: 0,
  setShortConstant: 1,
  setConstant: 2,
  setArray: 3,
  jump: 4,
  jumpIfZero: 5,
  writeRegisterJump: 6,
  writeRegisterReadJump: 7,
  writeConstantJump: 8,
  writeConstantReadJump: 9,
  writeStringJump: 10,
  writeArrayReadJump: 11,
  readJump: 12,
  branch: 13,
  readRegister: 14,
  writeExpressionConstant: 15,
  readBranch: 16,
  writeRegister: 17,
  writeExpressionRegister: 18,
  call: 19,
  writeConstantString: 20,
  writeArray: 21,
  end: 22,
  assignConstant: 23,
  assignRegister: 24,
  setExpressionConstant: 25,
  setExpressionRegister: 26,
  unlessConstant: 27,
  unlessRegister: 28,
  readUnlessConstant: 29,
  readUnlessRegister: 30,
  extended: 31,
} as const;

/** As in `ccl-extended-code-table`. */
const Extended = {
  readChar: 0,
  writeChar: 1,
  translate: 2,
  translateByConstant: 3,
  mapFirst: 16,
  mapInGroups: 17,
  mapSingle: 18,
  lookUpInteger: 19,
  lookUpChar: 20,
} as const;

/** Marks a word of a string constant that holds one character rather than three bytes. */
const WIDE_CHAR = 0x1000000;
const DEEPEST_CALL = 256;

export class CclMachine {
  readonly registers = new Int32Array(8);
  /** The address of the next word. */
  counter = HEADER_SIZE;
  status: 'running' | 'waiting' | 'ended' | 'failed' = 'waiting';
  /** How many elements of its input the last run read. */
  consumed = 0;
  private code: Int32Array;
  private readonly preferred: readonly Charset[];
  private readonly callers: { code: Int32Array; counter: number }[] = [];
  private input: CharArray | null = null;
  private output: number[] = [];
  private isLast = true;
  private isPastEnd = false;

  constructor(code: Int32Array, preferred: readonly Charset[] = []) {
    this.code = code;
    this.preferred = preferred;
  }

  /** Runs until the program ends or the input does, and returns what it wrote. With no input it may do no I/O. */
  run(input: CharArray | null, isLast: boolean): number[] {
    this.input = this.code[0] === 0 ? null : input;
    this.isLast = isLast;
    this.output = [];
    this.consumed = 0;
    if (this.status !== 'failed') this.status = 'running';
    while (this.status === 'running') {
      maybeQuit();
      if (this.counter >= HEADER_SIZE && this.counter < this.code.length) this.step();
      else this.status = 'failed';
    }
    return this.output;
  }

  private fetch(): number {
    return this.code[this.counter++] ?? 0;
  }

  private write(value: number): void {
    if (this.input === null) this.status = 'failed';
    else this.output.push(value);
  }

  /** Reads into `register`, or else waits to go on at `resume`, or turns to the code for the end of input. */
  private read(register: number, resume: number): boolean {
    if (this.input === null) {
      this.status = 'failed';
    } else if (this.consumed < this.input.length) {
      this.registers[register] = this.input[this.consumed++];
      return true;
    } else if (!this.isLast) {
      this.counter = resume;
      this.status = 'waiting';
    } else {
      this.registers[register] = -1;
      this.counter = this.code[1];
      if (this.isPastEnd && this.callers.length === 0) this.status = 'ended';
      this.isPastEnd = true;
    }
    return false;
  }

  private operate(operator: number, a: number, b: number): number {
    const result = OPERATORS[operator]?.(a, b, this.registers);
    if (result === undefined) this.status = 'failed';
    return (result ?? 0) | 0;
  }

  private writeString(length: number): void {
    const { code, counter } = this;
    const isWide = (code[counter] & WIDE_CHAR) !== 0;
    for (let at = 0; at < length && counter + at / 3 < code.length; at++) {
      const word = code[counter + (isWide ? at : Math.floor(at / 3))];
      this.write(isWide ? word & (WIDE_CHAR - 1) : (word >> (16 - 8 * (at % 3))) & 0xff);
    }
    this.counter += isWide ? length : Math.ceil(length / 3);
  }

  /** The element at `index` of the `length` words that come next, which it passes over. */
  private pick(index: number, length: number): number | undefined {
    this.counter += length;
    return index >= 0 && index < length ? this.code[this.counter - length + index] : undefined;
  }

  private step(): void {
    const { registers } = this;
    const address = this.counter;
    const word = this.fetch();
    const op = word & 0x1f;
    const register = (word >> 5) & 7;
    const operand = word >> 8;
    const value = registers[register];
    if (op >= Op.jump && op <= Op.readJump) {
      if (this.beforeJump(op, register)) this.counter = address + 1 + operand;
      return;
    }
    switch (op) {
      case Op.setRegister:
        registers[register] = registers[operand & 7];
        break;
      case Op.setShortConstant:
        registers[register] = operand;
        break;
      case Op.setConstant:
        registers[register] = this.fetch();
        break;
      case Op.setArray:
        registers[register] = this.pick(registers[operand & 7], operand >> 3) ?? value;
        break;
      case Op.branch:
      case Op.readBranch:
        if (op === Op.branch || this.read(register, address)) {
          this.counter = address + 1 + (this.pick(registers[register], operand) ?? this.fetch());
        }
        break;
      case Op.readRegister:
        this.read(register, address);
        break;
      case Op.writeRegister:
        this.write(value);
        break;
      case Op.writeConstantString:
        if (register === 0) this.write(operand);
        else this.writeString(operand);
        break;
      case Op.writeArray:
        this.writeIfAny(this.pick(value, operand));
        break;
      case Op.call:
        this.call(register === 0 ? operand : this.fetch());
        break;
      case Op.end:
        this.leave(address);
        break;
      case Op.extended:
        this.extended(operand >> 6, register, operand & 7, (operand >> 3) & 7, address);
        break;
      default:
        if (op >= Op.unlessConstant) this.condition(op, register, address, address + 1 + operand);
        else this.expression(op, register, operand);
    }
  }

  private writeIfAny(value: number | undefined): void {
    if (value !== undefined) this.write(value);
  }

  /** Does what a jump does first, and says whether to jump. One that reads is followed by a plain read-and-jump. */
  private beforeJump(op: number, register: number): boolean {
    const value = this.registers[register];
    if (op === Op.jumpIfZero) return value === 0;
    if (op === Op.readJump) return this.read(register, this.counter - 1);
    if (op === Op.writeRegisterJump || op === Op.writeRegisterReadJump) this.write(value);
    else if (op === Op.writeConstantJump || op === Op.writeConstantReadJump) this.write(this.fetch());
    else if (op === Op.writeStringJump) this.writeString(this.fetch());
    else if (op === Op.writeArrayReadJump) this.writeIfAny(this.pick(value, this.fetch()));
    const reads = op === Op.writeRegisterReadJump || op === Op.writeConstantReadJump || op === Op.writeArrayReadJump;
    return this.status === 'running' && (!reads || this.read(register, this.counter));
  }

  private expression(op: number, register: number, operand: number): void {
    const { registers } = this;
    const isAssignment = op === Op.assignConstant || op === Op.assignRegister;
    const hasConstant =
      op === Op.assignConstant || op === Op.setExpressionConstant || op === Op.writeExpressionConstant;
    const left = registers[isAssignment ? register : operand & 7];
    const right = hasConstant ? this.fetch() : registers[(isAssignment ? operand : operand >> 3) & 7];
    const result = this.operate(operand >> 6, left, right);
    if (this.status === 'failed') return;
    const writes = op === Op.writeExpressionConstant || op === Op.writeExpressionRegister;
    registers[writes ? SPARE : register] = result;
    if (writes) this.write(result);
  }

  private condition(op: number, register: number, address: number, otherwise: number): void {
    const { registers } = this;
    if (op >= Op.readUnlessConstant && !this.read(register, address)) return;
    const operator = this.fetch();
    const argument = this.fetch();
    const hasConstant = op === Op.unlessConstant || op === Op.readUnlessConstant;
    registers[SPARE] = this.operate(operator, registers[register], hasConstant ? argument : registers[argument & 7]);
    if (registers[SPARE] === 0) this.counter = otherwise;
  }

  private call(program: number): void {
    const code = numberedProgram(program);
    if (code === null || this.callers.length === DEEPEST_CALL) {
      this.status = 'failed';
      return;
    }
    this.callers.push({ code: this.code, counter: this.counter });
    this.code = code;
    this.counter = HEADER_SIZE;
  }

  private leave(address: number): void {
    const caller = this.callers.pop();
    if (caller === undefined) {
      this.counter = address;
      this.status = 'ended';
    } else {
      this.code = caller.code;
      this.counter = this.isPastEnd ? caller.code[1] : caller.counter;
    }
  }

  private charIn(charsetRegister: number, codeRegister: number): number {
    const id = this.registers[charsetRegister];
    const code = this.registers[codeRegister];
    if (id === CharsetId.ascii) return code;
    if (id > 0 && id < charsets.value.length) return charsetById(id).decode(code);
    this.status = 'failed';
    return -1;
  }

  private storeChar(char: number, charsetRegister: number, codeRegister: number): void {
    if (!isCharacter(char)) return;
    const charset = charsetAmong(char, this.preferred) ?? charsetOfChar(char);
    this.registers[charsetRegister] = charset.id;
    this.registers[codeRegister] = charset.encode(char);
  }

  /** Most of these take a charset's ID in `first` and a code in `second`. Maps take an index and a key. */
  private extended(op: number, second: number, first: number, third: number, address: number): void {
    const { registers } = this;
    const storeMapped = ([index, value]: Mapped): void => {
      registers[first] = index;
      registers[second] = value;
    };
    if (op === Extended.readChar) {
      if (this.read(second, address)) this.storeChar(registers[second], first, second);
    } else if (op === Extended.writeChar) {
      this.write(this.charIn(first, second));
    } else if (op === Extended.translate || op === Extended.translateByConstant) {
      const table = op === Extended.translate ? registers[third] : this.fetch();
      this.storeChar(translateChar(table, this.charIn(first, second)), first, second);
    } else if (op === Extended.lookUpInteger || op === Extended.lookUpChar) {
      this.lookUp(op === Extended.lookUpChar, first, second);
    } else if (op === Extended.mapSingle) {
      storeMapped(mapFirst(Int32Array.of(this.fetch()), 0, registers[second]));
    } else if (op === Extended.mapFirst || op === Extended.mapInGroups) {
      const count = Math.max(0, this.fetch());
      const mapIds = this.code.subarray(this.counter, (this.counter += count));
      storeMapped((op === Extended.mapFirst ? mapFirst : mapInGroups)(mapIds, registers[first], registers[second]));
    } else {
      this.status = 'failed';
    }
  }

  private lookUp(isByChar: boolean, first: number, second: number): void {
    const { registers } = this;
    const found = lookUpHashed(this.fetch(), isByChar ? this.charIn(first, second) : registers[first]);
    registers[SPARE] = found === undefined ? 0 : 1;
    if (found === undefined) return;
    if (typeof found !== 'number' || (!isByChar && !isCharacter(found))) {
      this.status = 'failed';
    } else {
      registers[first] = isByChar ? found : CharsetId.unicode;
      if (!isByChar) registers[second] = found;
    }
  }
}
