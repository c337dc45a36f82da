/**
 * The byte-code interpreter. Each call has a value stack of its own, with `top` the index of the last
 * value. Byte code is trusted as far as JavaScript is safe: bad code ends in a Lisp error.
 *
 * V8 takes long to optimise `execute`, and starts again whenever it meets a path that had not run. So it does
 * only the usual cases itself, and `rehearsal.ts` takes each of its paths beforehand.
 */
import { checkSymbol } from '../../object/check.ts';
import { Cons, type Link } from '../../object/cons.ts';
import type { Code, Outcome, Program } from '../../object/function.ts';
import type { HashTable } from '../../object/hash-table.ts';
import { memq } from '../../object/list.ts';
import { LispString } from '../../object/string.ts';
import { asSymbol, isSameSymbol, LispSymbol, symbolPositions, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { specbind, unbind } from '../bindings.ts';
import { calleeOf, runWithSlice } from '../call.ts';
import { checkDepth } from '../depth.ts';
import { Frame, frames, machine } from '../frames.ts';
import { HandlerKind, landingAt, popHandler, pushHandler } from '../handlers.ts';
import { poll } from '../poll.ts';
import { tiering } from '../tiering.ts';
import { setValue, symbolValue } from '../variables.ts';
import { noteException } from './landing.ts';
import { KEEP_TOP, Op } from './opcodes.ts';
import { findOperation, operations, runSeldom } from './operations.ts';

const LARGEST = Number.MAX_SAFE_INTEGER;

/** Runs code that has pushed a handler. Only such calls pay for catching what passes through them. */
function executeGuarded(code: Code, constants: Value[], stack: Value[], start: number, startTop: number): Outcome {
  const frameTop = machine.top;
  let offset = start;
  let top = startTop;
  for (;;) {
    try {
      const outcome = execute(code, constants, stack, offset, top, true);
      if (outcome !== undefined) return outcome;
    } catch (thrown) {
      noteException(thrown, frameTop);
    }
    const handler = landingAt(frameTop);
    if (handler === null) return undefined;
    offset = handler.target;
    top = handler.stackSize;
    stack[top] = handler.value;
  }
}

/** Counts a jump backwards to `pc`. If the loop is hot, this finishes the call in compiled code, and else gives false. */
function turn(code: Code, constants: Value[], stack: Value[], pc: number): Outcome | false {
  if (machine.fuel < 0) poll();
  const { compiler, byteLoopThreshold } = tiering;
  return compiler !== undefined && code.heat > byteLoopThreshold && compiler.resumeByteCode(code, constants, pc, stack);
}

export function execute(
  code: Code,
  constants: Value[],
  stack: Value[],
  start: number,
  startTop: number,
  isGuarded: boolean,
): Outcome {
  const { bytes } = code.program as Program;
  // Everything that is put in these two is cut to 32 bits, so that V8 keeps them as plain integers.
  let pc = start | 0;
  let top = startTop | 0;
  for (;;) {
    let op = bytes[pc++];
    if (op >= Op.constant) {
      stack[++top] = constants[op - Op.constant];
      continue;
    }
    if (op < Op.stackRefLong) {
      stack[top + 1] = stack[top - op];
      top++;
      continue;
    }
    let operand = 0;
    if (op < Op.popHandler) {
      operand = op & 7;
      op -= operand;
      if (operand >= 6) operand = bytes[pc++] | (operand === 6 ? 0 : bytes[pc++] << 8);
    }
    // An instruction ends with `continue`. A test leaves `holds` instead, and a jump breaks to its own end.
    // Whatever does not handle its case falls to its primitive.
    let holds: boolean;
    jump: {
      test: {
        switch (op) {
          case Op.stackRef:
            stack[top + 1] = stack[top - operand];
            top++;
            continue;
          case Op.varRef: {
            const name = constants[operand];
            const value = name instanceof LispSymbol ? name.value : undefined;
            stack[++top] = value !== undefined ? value : symbolValue(checkSymbol(name));
            continue;
          }
          case Op.varSet:
            setValue(checkSymbol(constants[operand]), stack[top--]);
            continue;
          case Op.varBind:
            specbind(checkSymbol(constants[operand]), stack[top--]);
            continue;
          case Op.call: {
            top -= operand;
            const fn = stack[top];
            if (operand > 3) {
              const outcome = runWithSlice(fn, stack, top + 1, operand);
              if (outcome === undefined) return outcome;
              stack[top] = outcome;
              continue;
            }
            const base = machine.top;
            if (base >= machine.limit) checkDepth();
            const a = operand > 0 ? (frames[base + Frame.firstArgument] = stack[top + 1]) : undefined;
            const b = operand > 1 ? (frames[base + Frame.firstArgument + 1] = stack[top + 2]) : undefined;
            const c = operand > 2 ? (frames[base + Frame.firstArgument + 2] = stack[top + 3]) : undefined;
            frames[base] = fn;
            frames[base + Frame.shape] = operand;
            machine.top = base + Frame.size;
            const outcome = calleeOf(fn).run(operand, a, b, c);
            if (outcome === undefined) return outcome;
            stack[top] = outcome;
            machine.top = base;
            continue;
          }
          case Op.unbind:
            unbind(operand);
            continue;
          case Op.popHandler:
            popHandler();
            continue;
          case Op.pushConditionCase:
          case Op.pushCatch: {
            const kind = op === Op.pushCatch ? HandlerKind.catch : HandlerKind.conditionCase;
            const handler = pushHandler(kind, stack[top]);
            handler.target = bytes[pc++] | (bytes[pc++] << 8);
            handler.stackSize = top--;
            if (!isGuarded) return executeGuarded(code, constants, stack, pc, top);
            continue;
          }
          case Op.symbolp:
            holds = asSymbol(stack[top]) !== undefined;
            break test;
          case Op.consp:
            holds = stack[top] instanceof Cons;
            break test;
          case Op.stringp:
            holds = stack[top] instanceof LispString;
            break test;
          case Op.not:
            holds = stack[top] === nil;
            break test;
          case Op.eq: {
            const right = stack[top--];
            const left = stack[top];
            if (typeof left !== 'object' || typeof right !== 'object') holds = left === right;
            else holds = left === right || (symbolPositions.enabled && isSameSymbol(left, right));
            break test;
          }
          case Op.memq:
            top--;
            stack[top] = memq(stack[top], stack[top + 1]);
            continue;
          case Op.car: {
            const list = stack[top];
            if (list === nil) continue;
            const { car } = list as Link;
            if (car === undefined) break;
            stack[top] = car;
            continue;
          }
          case Op.cdr: {
            const list = stack[top];
            if (list === nil) continue;
            const { cdr } = list as Link;
            if (cdr === undefined) break;
            stack[top] = cdr;
            continue;
          }
          case Op.carSafe: {
            const list = stack[top];
            stack[top] = list instanceof Cons ? list.car : nil;
            continue;
          }
          case Op.cons:
            top--;
            stack[top] = new Cons(stack[top], stack[top + 1]);
            continue;
          case Op.sub1:
          case Op.add1: {
            const number = stack[top];
            if (typeof number !== 'number' || number >= LARGEST || number <= -LARGEST) break;
            stack[top] = number + (op === Op.add1 ? 1 : -1);
            continue;
          }
          case Op.plus:
          case Op.minus: {
            const left = stack[top - 1];
            const right = stack[top];
            if (typeof left !== 'number' || typeof right !== 'number') break;
            const result = op === Op.plus ? left + right : left - right;
            if (result > LARGEST || result < -LARGEST) break;
            stack[--top] = result;
            continue;
          }
          case Op.numberEqual:
          case Op.greater:
          case Op.less:
          case Op.lessOrEqual:
          case Op.greaterOrEqual: {
            const left = stack[top - 1];
            const right = stack[top];
            if (typeof left !== 'number' || typeof right !== 'number') break;
            if (left < right) holds = op === Op.less || op === Op.lessOrEqual;
            else if (left > right) holds = op === Op.greater || op === Op.greaterOrEqual;
            else holds = op !== Op.greater && op !== Op.less;
            top--;
            break test;
          }
          case Op.constant2:
            stack[++top] = constants[bytes[pc++] | (bytes[pc++] << 8)];
            continue;
          case Op.goto:
            break jump;
          case Op.gotoIfNil:
            if (stack[top--] === nil) break jump;
            pc += 2;
            continue;
          case Op.gotoIfNotNil:
            if (stack[top--] !== nil) break jump;
            pc += 2;
            continue;
          case Op.gotoIfNilElsePop:
          case Op.gotoIfNotNilElsePop:
            if ((stack[top] === nil) === (op === Op.gotoIfNilElsePop)) break jump;
            top--;
            pc += 2;
            continue;
          case Op.return:
            return stack[top];
          case Op.discard:
            top--;
            continue;
          case Op.dup:
            stack[top + 1] = stack[top];
            top++;
            continue;
          case Op.stackSet:
            stack[top - bytes[pc++]] = stack[top];
            top--;
            continue;
          case Op.discardN: {
            const count = bytes[pc] & ~KEEP_TOP;
            if (bytes[pc++] >= KEEP_TOP) stack[top - count] = stack[top];
            top -= count;
            continue;
          }
          case Op.switch: {
            const target = (stack[top] as HashTable).get(stack[top - 1]);
            top -= 2;
            if (typeof target === 'number') pc = target | 0;
            continue;
          }
        }
        const operation = operations[op] ?? findOperation(op, pc - 1);
        const { count, body } = operation;
        if (body === null) {
          top = runSeldom(op, stack, top, bytes, pc) | 0;
          pc += count;
          continue;
        }
        top -= count - 1;
        const a = count > 0 ? stack[top] : nil;
        stack[top] = body(a, count > 1 ? stack[top + 1] : nil, count > 2 ? stack[top + 2] : nil);
        continue;
      }
      // Most tests are followed by a branch, which then needs neither a value nor a dispatch of its own.
      const next = bytes[pc];
      if (next !== Op.gotoIfNil && next !== Op.gotoIfNotNil) {
        stack[top] = holds ? t : nil;
        continue;
      }
      top--;
      pc++;
      if (holds === (next === Op.gotoIfNil)) {
        pc += 2;
        continue;
      }
    }
    const target = bytes[pc] | (bytes[pc + 1] << 8);
    const isBackward = target < pc;
    pc = target;
    if (isBackward && (--machine.fuel < 0 || ++code.heat > tiering.byteLoopThreshold)) {
      const result = turn(code, constants, stack, pc);
      if (result !== false) return result;
    }
  }
}
