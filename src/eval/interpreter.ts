/**
 * The interpreter of forms. A lexical environment is a list of `(NAME . VALUE)` cells and of bare
 * names that are locally special, and nil stands for dynamic binding.
 */
import { Cons } from '../object/cons.ts';
import { type Callable, Closure, ClosureSlot, Code, type Entry, type Outcome, Subr } from '../object/function.ts';
import { list, listLength, listToArray } from '../object/list.ts';
import { intern } from '../object/obarray.ts';
import { signal } from '../object/signal.ts';
import { asSymbol, bare, LispSymbol, PositionedSymbol, truth } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { bindingStack, specbind, unbindTo } from './bindings.ts';
import { callWithArray, pushFrame } from './call.ts';
import { debugging, leaveFrame, stepIntoForm } from './debugger.ts';
import type { Scope, SpecialBody } from './define.ts';
import { indirectFunction, isAutoload, isLambdaList, isMacro, loadAutoload } from './definitions.ts';
import { currentArguments, Frame, frames, machine, Shape } from './frames.ts';
import { settled } from './handlers.ts';
import { bindParameters } from './parameters.ts';
import { poll } from './poll.ts';
import { promote, tiering } from './tiering.ts';
import { findValue, symbolValue } from './variables.ts';

const functionSymbol = intern('function');
const lexicalBinding = intern('lexical-binding');
const dynamicVariables = intern('macroexp--dynvars');

/** The last expansion of each macro call that has been interpreted, for the compiler to use. */
export const expansions = new WeakMap<Cons, { readonly macro: Value; readonly expansion: Value }>();

/** The cell of a lexical variable. */
export function findLexical(name: Value, environment: Value): Cons | undefined {
  for (let tail = environment; tail instanceof Cons; tail = tail.cdr) {
    const entry = tail.car;
    if (entry instanceof Cons && entry.car === name) return entry;
  }
  return undefined;
}

function expandMacro(form: Cons, macro: Cons, environment: Value): Value {
  const mark = bindingStack.top;
  specbind(lexicalBinding, truth(environment !== nil));
  const outerNames = findValue(dynamicVariables) ?? nil;
  let names = outerNames;
  for (let tail = environment; tail instanceof Cons; tail = tail.cdr) {
    if (asSymbol(tail.car) !== undefined) names = new Cons(tail.car, names);
  }
  if (names !== outerNames) specbind(dynamicVariables, names);
  const expansion = callWithArray(macro.cdr, listToArray(form.cdr));
  unbindTo(mark);
  expansions.set(form, { macro, expansion });
  return expansion;
}

/** Evaluates the arguments, puts them in the frame at `base`, and makes the call. */
function callWithForms(callee: Callable, forms: Value, count: number, scope: Scope, base: number): Outcome {
  const args: Value[] = [];
  for (let tail = forms; tail instanceof Cons && args.length < count; tail = tail.cdr) {
    args.push(evaluateInScope(tail.car, scope));
  }
  const { length } = args;
  frames[base + Frame.shape] = Shape.interpreted + length;
  if (length > Shape.inlineArguments) frames[base + Frame.firstArgument] = args;
  else for (let index = 0; index < length; index++) frames[base + Frame.firstArgument + index] = args[index];
  switch (length) {
    case 0:
      return callee.run(0);
    case 1:
      return callee.run(1, args[0]);
    case 2:
      return callee.run(2, args[0], args[1]);
    case 3:
      return callee.run(3, args[0], args[1], args[2]);
    default:
      return callee.run(length, args[0], args[1], args[2], args.at(3), args.at(4), args.at(5));
  }
}

/** The definition that the head of `form` stands for, when that is not simply in its function cell. */
function resolveHead(head: Value, scope: Scope): Value {
  if (asSymbol(head) === undefined) {
    return head instanceof Cons && !isLambdaList(head) ? head : evaluateInScope(list(functionSymbol, head), scope);
  }
  let definition = indirectFunction(head);
  while (isAutoload(definition)) {
    loadAutoload(definition, head, nil);
    definition = indirectFunction(head);
  }
  if (definition === nil) signal('void-function', head);
  return definition instanceof Cons && isLambdaList(definition) ? lambdaCallee(definition) : definition;
}

export function evaluateInScope(form: Value, scope: Scope): Value {
  if (!(form instanceof Cons)) {
    const name = form instanceof PositionedSymbol ? bare(form) : form;
    if (!(name instanceof LispSymbol)) return name;
    const cell = findLexical(name, scope.environment);
    return cell === undefined ? symbolValue(name) : cell.cdr;
  }
  if (--machine.fuel < 0) poll();
  const { car: head, cdr: args } = form;
  const base = pushFrame(head, Shape.unevaluated);
  frames[base + Frame.firstArgument] = args;
  frames[base + Frame.scope] = scope;
  frames[base + Frame.bindingMark] = bindingStack.top;
  if (debugging.isStepping) stepIntoForm(base);
  let definition = head instanceof LispSymbol ? head.definition : nil;
  if (!(definition instanceof Subr || definition instanceof Closure)) definition = resolveHead(head, scope);

  let result: Value;
  if (definition instanceof Subr) {
    const { min, max } = definition;
    const count = listLength(args);
    if (count < min || (typeof max === 'number' && count > max)) signal('wrong-number-of-arguments', head, count);
    result =
      max === 'unevalled'
        ? (definition.body as SpecialBody)(args, scope)
        : settled(callWithForms(definition, args, count, scope, base));
  } else if (definition instanceof Closure) {
    result = settled(callWithForms(definition, args, listLength(args), scope, base));
  } else if (definition instanceof Cons && isMacro(definition)) {
    result = evaluateInScope(expandMacro(form, definition, scope.environment), scope);
  } else {
    signal('invalid-function', head);
  }
  if (debugging.hasMarkedFrames) result = leaveFrame(base, result);
  machine.top = base;
  return result;
}

export function evaluate(form: Value, environment: Value): Value {
  return evaluateInScope(form, { environment });
}

export function evaluateBody(body: Value, scope: Scope): Value {
  if (!(body instanceof Cons)) return nil;
  let tail = body;
  // A variable for the last value would keep that from being collected while the next form runs.
  for (let next = tail.cdr; next instanceof Cons; next = tail.cdr) {
    evaluateInScope(tail.car, scope);
    tail = next;
  }
  return evaluateInScope(tail.car, scope);
}

/** Runs the body of a closure whose frame is on top. */
export function interpretClosure(closure: Closure, count: number): Value {
  const { slots } = closure.code;
  const mark = bindingStack.top;
  const environment = bindParameters(
    closure,
    slots[ClosureSlot.arguments],
    currentArguments(count),
    closure.environment,
  );
  const result = evaluateBody(slots[ClosureSlot.code], { environment });
  if (bindingStack.top !== mark) unbindTo(mark);
  return result;
}

export const runSource: Entry<Closure> = function (count, a, b, c, d, e, f) {
  if (++this.code.heat > tiering.sourceThreshold && promote(this, runSource)) return this.run(count, a, b, c, d, e, f);
  return interpretClosure(this, count);
};

/** What runs a list `(lambda ARGS . BODY)` that is called as a function. */
export function lambdaCallee(lambda: Cons): Closure {
  const closure = new Closure(new Code([], runSource), nil);
  closure.run = (count) => {
    if (!(lambda.cdr instanceof Cons)) signal('invalid-function', lambda);
    const mark = bindingStack.top;
    bindParameters(lambda, lambda.cdr.car, currentArguments(count), nil);
    const result = evaluateBody(lambda.cdr.cdr, { environment: nil });
    unbindTo(mark);
    return result;
  };
  return closure;
}
