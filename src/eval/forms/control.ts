/** The special forms that sequence, choose and repeat. */
import { checkCons } from '../../object/check.ts';
import { car, carSafe, cdr, cdrSafe, Cons } from '../../object/cons.ts';
import { listLength } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { signal } from '../../object/signal.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { defun, type Scope } from '../define.ts';
import { machine } from '../frames.ts';
import { evaluateBody, evaluateInScope } from '../interpreter.ts';
import { poll } from '../poll.ts';
import { COLD_FOR_GOOD, type CompiledLoop, tiering } from '../tiering.ts';

/** The one argument of `quote` or `function`. */
export function soleArgument(name: string, args: Value): Value {
  if (cdrSafe(args) !== nil) signal('wrong-number-of-arguments', intern(name), listLength(args));
  return carSafe(args);
}

defun('quote', { min: 1, max: 'unevalled' }, (args) => soleArgument('quote', args));

defun('interactive', { min: 0, max: 'unevalled' }, () => nil);

defun('progn', { min: 0, max: 'unevalled' }, evaluateBody);

defun('prog1', { min: 1, max: 'unevalled' }, (args, scope) => {
  const result = evaluateInScope(car(args), scope);
  evaluateBody(cdr(args), scope);
  return result;
});

defun('and', { min: 0, max: 'unevalled' }, (args, scope) => {
  let result: Value = t;
  for (let tail = args; tail instanceof Cons && result !== nil; tail = tail.cdr)
    result = evaluateInScope(tail.car, scope);
  return result;
});

defun('or', { min: 0, max: 'unevalled' }, (args, scope) => {
  let result: Value = nil;
  for (let tail = args; tail instanceof Cons && result === nil; tail = tail.cdr)
    result = evaluateInScope(tail.car, scope);
  return result;
});

defun('if', { min: 2, max: 'unevalled' }, (args, scope) => {
  const branches = cdr(args);
  if (evaluateInScope(car(args), scope) !== nil) return evaluateInScope(car(branches), scope);
  return evaluateBody(cdr(branches), scope);
});

defun('cond', { min: 0, max: 'unevalled' }, (args, scope) => {
  for (let tail = args; tail instanceof Cons; tail = tail.cdr) {
    const clause = tail.car;
    const test = evaluateInScope(car(clause), scope);
    if (test !== nil) return cdr(clause) === nil ? test : evaluateBody(cdr(clause), scope);
  }
  return nil;
});

interface Loop {
  heat: number;
  compiled: CompiledLoop | undefined;
}

const loops = new WeakMap<Cons, Loop>();

/** A loop is looked up once in this many turns, which spares the many short ones the cost. */
const TURNS_BETWEEN_CHECKS = 16;

/** Notes that a loop has turned, and finishes it in compiled code if it is hot enough. */
function finishHotLoop(args: Cons, scope: Scope): boolean {
  let loop = loops.get(args);
  if (loop === undefined) loops.set(args, (loop = { heat: 0, compiled: undefined }));
  if (loop.compiled?.(scope) === true) return true;
  loop.heat += TURNS_BETWEEN_CHECKS;
  if (loop.heat <= tiering.loopThreshold) return false;
  loop.compiled = tiering.compiler?.compileLoop(args, scope);
  loop.heat = loop.compiled === undefined ? COLD_FOR_GOOD : -tiering.loopThreshold;
  return loop.compiled?.(scope) ?? false;
}

defun('while', { min: 1, max: 'unevalled' }, (args, scope) => {
  const form = checkCons(args);
  let untilCheck = Math.min(TURNS_BETWEEN_CHECKS, tiering.loopThreshold + 1);
  while (evaluateInScope(form.car, scope) !== nil) {
    evaluateBody(form.cdr, scope);
    if (--machine.fuel < 0) poll();
    if (--untilCheck > 0) continue;
    if (finishHotLoop(form, scope)) break;
    untilCheck = TURNS_BETWEEN_CHECKS;
  }
  return nil;
});
