/**
 * The byte-code interpreter. Each call has a value stack of its own, with `top` the index of the last
 * value. Byte code is trusted as far as JavaScript is safe: bad code ends in a Lisp error.
 */
import { checkSymbol } from '../../object/check.ts';
import { Cons } from '../../object/cons.ts';
import type { Code, Program } from '../../object/function.ts';
import type { HashTable } from '../../object/hash-table.ts';
import { memq } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { asSymbol, eq, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispRecord, LispVector } from '../../object/vector.ts';
import { specbind, unbind } from '../bindings.ts';
import { call0, call1, call2, call3, callWithSlice } from '../call.ts';
import { machine } from '../frames.ts';
import { HandlerKind, popHandler, pushHandler } from '../handlers.ts';
import { scopeHost } from '../locals.ts';
import { poll } from '../poll.ts';
import { tiering } from '../tiering.ts';
import { setValue, symbolValue } from '../variables.ts';
import { landingOf, throwWithinCall } from './landing.ts';
import { KEEP_TOP, Op } from './opcodes.ts';
import { callInFrame, findOperation, operations, protectWith } from './operations.ts';

const throwSymbol = intern('throw');
const LARGEST = Number.MAX_SAFE_INTEGER;

/** Runs code that has pushed a handler. Only such calls pay for catching what passes through them. */
function executeGuarded(code: Code, constants: Value[], stack: Value[], start: number, startTop: number): Value {
  const frameTop = machine.top;
  let offset = start;
  let top = startTop;
  for (;;) {
    try {
      return execute(code, constants, stack, offset, top, true);
    } catch (thrown) {
      const handler = landingOf(thrown, frameTop);
      offset = handler.target;
      top = handler.stackSize;
      stack[top] = handler.value;
    }
  }
}

export function execute(
  code: Code,
  constants: Value[],
  stack: Value[],
  start: number,
  startTop: number,
  isGuarded: boolean,
): Value {
  const { bytes } = code.program as Program;
  let pc = start;
  let top = startTop;
  for (;;) {
    let op = bytes[pc++];
    let operand = 0;
    if (op >= Op.constant) {
      stack[++top] = constants[op - Op.constant];
      continue;
    }
    if (op < Op.popHandler) {
      operand = op & 7;
      op -= operand;
      if (operand === 6) operand = bytes[pc++];
      else if (operand === 7) operand = bytes[pc++] | (bytes[pc++] << 8);
    }
    // An instruction ends with `continue`. One that does not handle its case falls to its primitive.
    switch (op) {
      case Op.stackRef:
        stack[top + 1] = stack[top - operand];
        top++;
        continue;
      case Op.varRef:
        stack[++top] = symbolValue(checkSymbol(constants[operand]));
        continue;
      case Op.varSet:
        setValue(checkSymbol(constants[operand]), stack[top--]);
        continue;
      case Op.varBind:
        specbind(checkSymbol(constants[operand]), stack[top--]);
        continue;
      case Op.call: {
        top -= operand;
        const fn = stack[top];
        if (operand === 1) {
          stack[top] = call1(fn, stack[top + 1]);
        } else if (operand === 2) {
          const handler = fn === throwSymbol ? throwWithinCall(stack[top + 1], stack[top + 2]) : null;
          if (handler === null) {
            stack[top] = call2(fn, stack[top + 1], stack[top + 2]);
          } else {
            pc = handler.target;
            top = handler.stackSize;
            stack[top] = handler.value;
          }
        } else if (operand === 0) {
          stack[top] = call0(fn);
        } else if (operand === 3) {
          stack[top] = call3(fn, stack[top + 1], stack[top + 2], stack[top + 3]);
        } else {
          stack[top] = callWithSlice(fn, stack, top + 1, operand);
        }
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
        const handler = pushHandler(op === Op.pushCatch ? HandlerKind.catch : HandlerKind.conditionCase, stack[top]);
        handler.target = bytes[pc++] | (bytes[pc++] << 8);
        handler.stackSize = top--;
        if (!isGuarded) return executeGuarded(code, constants, stack, pc, top);
        continue;
      }
      case Op.symbolp:
        stack[top] = asSymbol(stack[top]) === undefined ? nil : t;
        continue;
      case Op.consp:
        stack[top] = stack[top] instanceof Cons ? t : nil;
        continue;
      case Op.stringp:
        stack[top] = stack[top] instanceof LispString ? t : nil;
        continue;
      case Op.eq:
        top--;
        stack[top] = eq(stack[top], stack[top + 1]) ? t : nil;
        continue;
      case Op.memq:
        top--;
        stack[top] = memq(stack[top], stack[top + 1]);
        continue;
      case Op.not:
        stack[top] = stack[top] === nil ? t : nil;
        continue;
      case Op.car: {
        const list = stack[top];
        if (list instanceof Cons) stack[top] = list.car;
        else if (list !== nil) callInFrame('car', list);
        continue;
      }
      case Op.cdr: {
        const list = stack[top];
        if (list instanceof Cons) stack[top] = list.cdr;
        else if (list !== nil) callInFrame('cdr', list);
        continue;
      }
      case Op.carSafe: {
        const list = stack[top];
        stack[top] = list instanceof Cons ? list.car : nil;
        continue;
      }
      case Op.cdrSafe: {
        const list = stack[top];
        stack[top] = list instanceof Cons ? list.cdr : nil;
        continue;
      }
      case Op.cons:
        top--;
        stack[top] = new Cons(stack[top], stack[top + 1]);
        continue;
      case Op.list1:
        stack[top] = new Cons(stack[top], nil);
        continue;
      case Op.list2:
        top--;
        stack[top] = new Cons(stack[top], new Cons(stack[top + 1], nil));
        continue;
      case Op.aref: {
        const array = stack[top - 1];
        const index = stack[top];
        const items = array instanceof LispRecord ? array.slots : array instanceof LispVector ? array.items : null;
        if (items === null || typeof index !== 'number' || index < 0 || index >= items.length) break;
        stack[--top] = items[index];
        continue;
      }
      case Op.sub1:
      case Op.add1: {
        const number = stack[top];
        if (typeof number !== 'number' || number >= LARGEST || number <= -LARGEST) break;
        stack[top] = op === Op.add1 ? number + 1 : number - 1;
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
        let holds: boolean;
        if (left === right) holds = op !== Op.greater && op !== Op.less;
        else if (left < right) holds = op === Op.less || op === Op.lessOrEqual;
        else holds = op === Op.greater || op === Op.greaterOrEqual;
        stack[--top] = holds ? t : nil;
        continue;
      }
      case Op.constant2:
        stack[++top] = constants[bytes[pc++] | (bytes[pc++] << 8)];
        continue;
      case Op.goto:
      case Op.gotoIfNil:
      case Op.gotoIfNotNil:
      case Op.gotoIfNilElsePop:
      case Op.gotoIfNotNilElsePop: {
        if (op !== Op.goto) {
          const isTaken = (stack[top] === nil) === (op === Op.gotoIfNil || op === Op.gotoIfNilElsePop);
          if (!isTaken || op <= Op.gotoIfNotNil) top--;
          if (!isTaken) {
            pc += 2;
            continue;
          }
        }
        const target = bytes[pc] | (bytes[pc + 1] << 8);
        const isBackward = target < pc;
        pc = target;
        if (!isBackward) continue;
        if (--machine.fuel < 0) poll();
        if (++code.heat <= tiering.byteLoopThreshold) continue;
        const result = tiering.compiler?.resumeByteCode(code, constants, pc, stack);
        if (result !== undefined) return result;
        continue;
      }
      case Op.return:
        return stack[top];
      case Op.discard:
        top--;
        continue;
      case Op.dup:
        stack[top + 1] = stack[top];
        top++;
        continue;
      case Op.saveCurrentBuffer:
      case Op.saveCurrentBufferOld:
        scopeHost.saveCurrentBuffer();
        continue;
      case Op.saveExcursion:
        scopeHost.saveExcursion();
        continue;
      case Op.saveRestriction:
        scopeHost.saveRestriction();
        continue;
      case Op.unwindProtect:
        protectWith(stack[top--]);
        continue;
      case Op.stackSet:
        stack[top - bytes[pc++]] = stack[top];
        top--;
        continue;
      case Op.stackSet2:
        stack[top - (bytes[pc++] | (bytes[pc++] << 8))] = stack[top];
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
        if (typeof target === 'number') pc = target;
        continue;
      }
    }
    const operation = operations[op] ?? findOperation(op, pc - 1);
    const count = operation.count < 0 ? bytes[pc++] : operation.count;
    const { fixed } = operation;
    top -= count - 1;
    if (fixed === null) stack[top] = operation.many(stack.slice(top, top + count));
    else if (count === 0) stack[top] = fixed();
    else stack[top] = fixed(stack[top], count > 1 ? stack[top + 1] : nil, count > 2 ? stack[top + 2] : nil);
  }
}
