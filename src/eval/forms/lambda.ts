/**
 * The special form `function`, which makes closures.
 *
 * The library trims a closure's environment to what its body uses, which takes far longer than most
 * calls. So the outcome is kept for each lambda form, and used again while no macro has changed and
 * the environment has the same names. Closures that are made that way share their code.
 */
import { car, carSafe, cdr, cdrSafe, Cons } from '../../object/cons.ts';
import { Closure, type Code } from '../../object/function.ts';
import { listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { eq } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { call } from '../call.ts';
import { makeInterpretedClosure } from '../closure.ts';
import { interactiveSymbol } from '../commands.ts';
import { defun, type Scope } from '../define.ts';
import { indirectFunction, isLambdaList, isMacro, onRedefinition } from '../definitions.ts';
import { defvar } from '../defvar.ts';
import { evaluateInScope } from '../interpreter.ts';
import { findValue } from '../variables.ts';
import { soleArgument } from './control.ts';

export const closureMaker = defvar('internal-make-interpreted-closure-function', nil);
const documentationKeyword = intern(':documentation');
const libraryMaker = intern('cconv-make-interpreted-closure');
const macroEnvironment = intern('macroexpand-all-environment');

interface Template {
  readonly code: Code;
  readonly epoch: number;
  /** The environment that was given: for each entry, its name and whether it is a cell. */
  readonly names: readonly Value[];
  readonly isCell: readonly boolean[];
  /** The entries that were kept, as indices into that, or `null` for the environment itself. */
  readonly kept: readonly number[] | null;
  /** What follows the kept entries. */
  readonly tail: Value;
}

const templates = new WeakMap<Cons, Template>();
let epoch = 0;

onRedefinition((symbol, previous, definition) => {
  if (isMacro(indirectFunction(previous)) || isMacro(indirectFunction(definition)) || symbol === libraryMaker) epoch++;
});

function instantiate(template: Template, environment: Value): Closure | undefined {
  const { names, isCell, kept } = template;
  const entries: Value[] = [];
  for (let tail = environment; tail instanceof Cons; tail = tail.cdr) {
    const entry = tail.car;
    const index = entries.push(entry) - 1;
    const matches = entry instanceof Cons ? isCell[index] && entry.car === names[index] : entry === names[index];
    if (!matches || (isCell[index] && !(entry instanceof Cons))) return undefined;
  }
  if (entries.length !== names.length) return undefined;
  if (kept === null) return new Closure(template.code, environment);
  let trimmed = template.tail;
  for (let at = kept.length - 1; at >= 0; at--) trimmed = new Cons(entries[kept[at]], trimmed);
  return new Closure(template.code, trimmed);
}

function templateOf(closure: Closure, environment: Value): Template {
  const entries = listToArray(environment);
  const kept: number[] = [];
  let tail = closure.environment;
  for (; tail instanceof Cons && tail.car instanceof Cons && entries.includes(tail.car); tail = tail.cdr) {
    kept.push(entries.indexOf(tail.car));
  }
  return {
    code: closure.code,
    epoch,
    names: entries.map((entry) => (entry instanceof Cons ? entry.car : entry)),
    isCell: entries.map((entry) => entry instanceof Cons),
    kept: closure.environment === environment ? null : kept,
    tail: closure.environment === environment ? nil : tail,
  };
}

/** Whether the closures of one lambda form depend on nothing but the names in the environment. */
function canShare(): boolean {
  const maker = closureMaker.value;
  return maker === libraryMaker && (findValue(macroEnvironment) ?? nil) === nil;
}

/** The closure that `(function LAMBDA)` gives in `scope`. */
export function closeOver(lambda: Cons, scope: Scope): Value {
  const { environment } = scope;
  const isShared = environment === nil || canShare();
  const template = isShared ? templates.get(lambda) : undefined;
  const known = template?.epoch === epoch ? instantiate(template, environment) : undefined;
  if (known !== undefined) return known;

  const parameters = car(lambda.cdr);
  let body = cdr(lambda.cdr);
  let doc: Value = nil;
  let interactive: Value = nil;
  const first = carSafe(body);
  const hasComputedDoc = eq(carSafe(first), documentationKeyword);
  if (hasComputedDoc || (first instanceof LispString && cdrSafe(body) !== nil)) {
    doc = hasComputedDoc ? evaluateInScope(car(cdrSafe(first)), scope) : first;
    body = cdrSafe(body);
  }
  if (eq(carSafe(carSafe(body)), interactiveSymbol)) {
    interactive = carSafe(body);
    body = cdrSafe(body);
  }
  body ??= new Cons(nil, nil);
  const closure =
    environment === nil || !closureMaker.isSet
      ? makeInterpretedClosure(parameters, body, environment, doc, interactive)
      : call(closureMaker.value, parameters, body, environment, doc, interactive);
  if (isShared && !hasComputedDoc && closure instanceof Closure)
    templates.set(lambda, templateOf(closure, environment));
  return closure;
}

defun('function', { min: 1, max: 'unevalled' }, (args, scope) => {
  const argument = soleArgument('function', args);
  return argument instanceof Cons && isLambdaList(argument) ? closeOver(argument, scope) : argument;
});
