/**
 * Taking each path of the interpreter once, before V8 optimises it. V8 leaves out what has not run, and would
 * start again each time that a program first used another instruction: in a job of a second, about six times.
 * Nothing here signals, or changes what Lisp can see.
 */
import { Cons } from '../../object/cons.ts';
import { Closure, Code } from '../../object/function.ts';
import { HashTable } from '../../object/hash-table.ts';
import { LispSymbol, symbolPositions, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { machine } from '../frames.ts';
import { onEvaluatorPoll } from '../poll.ts';
import { COLD_FOR_GOOD } from '../tiering.ts';
import { runByteCode } from './entry.ts';
import { execute } from './interpreter.ts';
import { KEEP_TOP, Op } from './opcodes.ts';
import { operations, primitiveNamed } from './operations.ts';

/** The poll at which to rehearse. A run that ends before it is not worth optimising. */
const DUE_POLL = 2;
const SPARE: Value[] = [nil, nil, nil, nil];

/** Runs `instructions` with `values` on the stack, which are also its constants. */
function run(values: Value[], ...instructions: number[]): void {
  const code = new Code([], runByteCode);
  code.heat = COLD_FOR_GOOD;
  code.program = { bytes: Uint8Array.of(...instructions, Op.return), blankStack: [], arity: 0 };
  execute(code, [...values, nil], [nil, ...values, ...SPARE], 0, values.length, false);
}

function rehearseBranches(value: Value): void {
  for (let op: number = Op.goto; op <= Op.gotoIfNotNilElsePop; op++) {
    run([value], op, 3, 0);
    run([value], Op.not, op, 4, 0);
  }
  for (const op of [Op.symbolp, Op.consp, Op.stringp, Op.carSafe, Op.cons, Op.eq]) run([value, value], op);
}

function rehearseCalls(): void {
  const symbol = new LispSymbol('rehearsal');
  const callee = new Closure(new Code([], () => nil), nil);
  symbol.callee = callee;
  for (const fn of [symbol, callee, primitiveNamed('list')]) {
    for (let count = 0; count <= 4; count++) run([fn, ...SPARE.slice(0, count)], Op.call + count);
  }
  run([symbol], Op.varBind, Op.varRef, Op.varSet + 7, 0, 0, Op.unbind + 1);
  run([t], Op.pushConditionCase, 0, 0, Op.constant, Op.pushCatch, 0, 0, Op.popHandler, Op.popHandler);
}

function rehearse(): void {
  const list = new Cons(t, nil);
  for (const value of [nil, t, list, 0]) rehearseBranches(value);
  for (const op of [Op.car, Op.cdr, Op.memq, Op.list1]) run([t, list], op);
  for (let op: number = Op.sub1; op <= Op.plus; op++) for (const value of [0, 1, 2]) run([1, value], op);
  const { enabled } = symbolPositions;
  symbolPositions.enabled = true;
  run([t, list], Op.eq);
  symbolPositions.enabled = enabled;
  // Looking an operation up is a path too.
  operations[Op.list4] = null;
  run([t, t, t], Op.constant2, 0, 0, Op.stackRefLong, 1, Op.stackSet, 1, Op.list4);
  run([t, t, t], Op.list4 - 1, Op.dup, Op.discardN, KEEP_TOP | 1, Op.discard);
  const table = new HashTable('eq');
  table.put(t, 1);
  run([t, table], Op.switch);
  machine.fuel = 1;
  run([0, 3], Op.sub1, Op.dup, Op.constant, Op.greater, Op.gotoIfNotNil, 0, 0);
  machine.limit = 0;
  rehearseCalls();
}

let polls = 0;

onEvaluatorPoll(() => {
  if (polls < DUE_POLL && machine.top < machine.limit && ++polls === DUE_POLL) rehearse();
});
