/** Byte code as a list of instructions, each with the height of the stack before it. */
import { KEEP_TOP, Op, type PrimitiveInstruction, primitiveInstruction } from '../../eval/bytecode/opcodes.ts';
import { HashTable } from '../../object/hash-table.ts';
import type { Value } from '../../object/value.ts';
import { Unsupported } from '../emitter.ts';

export interface Instruction {
  readonly offset: number;
  readonly next: number;
  /** The first opcode of a group stands for all of it, and `constant2` and `stackSet2` for the short forms. */
  readonly op: Op;
  readonly operand: number;
  readonly primitive: PrimitiveInstruction | undefined;
  readonly height: number;
  /** Where it may jump to. The target of a handler is not among them. */
  readonly targets: readonly number[];
}

const primitivesByOp = new Map<number, PrimitiveInstruction | undefined>();

function primitiveOf(op: number): PrimitiveInstruction | undefined {
  if (!primitivesByOp.has(op)) primitivesByOp.set(op, primitiveInstruction(op));
  return primitivesByOp.get(op);
}

function operandSize(byte: Op): number {
  if (byte < Op.popHandler) return Math.max(0, (byte & 7) - 5);
  if (byte === Op.pushConditionCase || byte === Op.pushCatch || byte === Op.stackSet2) return 2;
  if (byte >= Op.constant2 && byte <= Op.gotoIfNotNilElsePop) return 2;
  return (byte >= Op.listN && byte <= Op.stackSet) || byte === Op.discardN ? 1 : 0;
}

function read(bytes: Uint8Array, offset: number): { op: Op; operand: number; next: number } {
  const byte: Op = bytes[offset];
  const size = operandSize(byte);
  const next = offset + 1 + size;
  if (next > bytes.length) throw new Unsupported('the code is cut short');
  const operand = size === 0 ? 0 : size === 1 ? bytes[offset + 1] : bytes[offset + 1] | (bytes[offset + 2] << 8);
  if (byte >= Op.constant) return { op: Op.constant2, operand: byte - Op.constant, next };
  if (byte < Op.popHandler) return { op: byte & ~7, operand: size === 0 ? byte & 7 : operand, next };
  return { op: byte === Op.stackSet ? Op.stackSet2 : byte, operand, next };
}

/** How the height changes on going on to the next instruction. */
function effectOf(op: Op, operand: number, primitive: PrimitiveInstruction | undefined): number {
  if (primitive !== undefined) return 1 - (primitive.count ?? operand);
  switch (op) {
    case Op.stackRef:
    case Op.varRef:
    case Op.constant2:
    case Op.dup:
      return 1;
    case Op.unbind:
    case Op.popHandler:
    case Op.goto:
    case Op.saveCurrentBuffer:
    case Op.saveCurrentBufferOld:
    case Op.saveExcursion:
    case Op.saveRestriction:
      return 0;
    case Op.varSet:
    case Op.varBind:
    case Op.pushConditionCase:
    case Op.pushCatch:
    case Op.gotoIfNil:
    case Op.gotoIfNotNil:
    case Op.gotoIfNilElsePop:
    case Op.gotoIfNotNilElsePop:
    case Op.return:
    case Op.discard:
    case Op.unwindProtect:
    case Op.stackSet2:
      return -1;
    case Op.switch:
      return -2;
    case Op.call:
      return -operand;
    case Op.discardN:
      return -(operand & ~KEEP_TOP);
    default:
      throw new Unsupported('an opcode is not known');
  }
}

export function pushesHandler(op: Op): boolean {
  return op === Op.pushCatch || op === Op.pushConditionCase;
}

function switchTargets(table: Value | undefined): number[] {
  const targets = table instanceof HashTable ? table.entries().filter((_, index) => index % 2 === 1) : [null];
  if (!targets.every((target) => typeof target === 'number')) throw new Unsupported('a jump table is not constant');
  return [...new Set(targets)];
}

/** The instructions that can be reached, in order. `constantAt` gives the constants that are fixed. */
export function decode(
  bytes: Uint8Array,
  startHeight: number,
  constantAt: (index: number) => Value | undefined,
): Instruction[] {
  const found = new Map<number, Instruction>();
  const pending = [[0, startHeight]];
  for (let path = pending.pop(); path !== undefined; path = pending.pop()) {
    let [offset, height] = path;
    let pushed: Value | undefined;
    while (!found.has(offset)) {
      const { op, operand, next } = read(bytes, offset);
      const primitive = primitiveOf(op);
      const after = height + effectOf(op, operand, primitive);
      const reach = op === Op.stackRef || op === Op.stackSet2 ? operand + 1 : 0;
      if (after < 0 || height < reach) throw new Unsupported('the stack runs out');
      let targets: number[] = op >= Op.goto && op <= Op.gotoIfNotNilElsePop ? [operand] : [];
      if (op === Op.switch) targets = switchTargets(pushed);
      const keepsTest = op === Op.gotoIfNilElsePop || op === Op.gotoIfNotNilElsePop;
      for (const target of targets) pending.push([target, keepsTest ? height : after]);
      if (pushesHandler(op)) pending.push([operand, height]);
      found.set(offset, { offset, next, op, operand, primitive, height, targets });
      if (op === Op.goto || op === Op.return) break;
      pushed = op === Op.constant2 ? constantAt(operand) : undefined;
      offset = next;
      height = after;
    }
    if (found.get(offset)?.height !== height) throw new Unsupported('two paths disagree about the stack');
  }
  const instructions = [...found.values()].sort((a, b) => a.offset - b.offset);
  if (instructions.some(({ offset }, index) => index > 0 && offset < instructions[index - 1].next)) {
    throw new Unsupported('a jump goes into an instruction');
  }
  return instructions;
}
