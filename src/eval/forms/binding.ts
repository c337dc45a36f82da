/** The special forms that bind, set and define variables. */
import { checkSymbol } from '../../object/check.ts';
import { car, cdr, Cons } from '../../object/cons.ts';
import { listLength, listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error, signal, signalWith } from '../../object/signal.ts';
import { makeString } from '../../object/string.ts';
import { asSymbol, type LispSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { bindingStack, specbind, unbindTo } from '../bindings.ts';
import { defun, type Scope } from '../define.ts';
import { evaluateBody, evaluateInScope, findLexical } from '../interpreter.ts';
import { defineConstant, defineVariable } from '../values.ts';
import { isSpecial, setValue } from '../variables.ts';

defun('setq', { min: 0, max: 'unevalled' }, (args, scope) => {
  let value: Value = nil;
  let count = 0;
  for (let tail = args; tail instanceof Cons; tail = cdr(tail.cdr), count += 2) {
    if (tail.cdr === nil) signal('wrong-number-of-arguments', intern('setq'), count + 1);
    value = evaluateInScope(car(tail.cdr), scope);
    const symbol = checkSymbol(tail.car);
    const cell = findLexical(symbol, scope.environment);
    if (cell === undefined) setValue(symbol, value);
    else cell.cdr = value;
  }
  return value;
});

/** Whether `let` binds `symbol` lexically in `environment`. */
export function bindsLexically(symbol: LispSymbol, environment: Value): boolean {
  if (environment === nil || isSpecial(symbol)) return false;
  for (let tail: Value = environment; tail instanceof Cons; tail = tail.cdr) if (tail.car === symbol) return false;
  return true;
}

function initialValue(binding: Value, scope: Scope): Value {
  if (asSymbol(binding) !== undefined) return nil;
  const rest = cdr(binding);
  if (cdr(rest) !== nil) {
    signalWith(intern('error'), new Cons(makeString("`let' bindings can have only one value-form"), binding));
  }
  return evaluateInScope(car(rest), scope);
}

/** Makes one binding of a `let`, and returns the environment that follows `environment` with it. */
function bind(binding: Value, value: Value, environment: Value): Value {
  const symbol = checkSymbol(binding instanceof Cons ? binding.car : binding);
  if (bindsLexically(symbol, environment)) return new Cons(new Cons(symbol, value), environment);
  specbind(symbol, value);
  return environment;
}

defun('let', { min: 1, max: 'unevalled' }, (args, scope) => {
  const bindings = listToArray(car(args));
  const values: Value[] = [];
  for (const binding of bindings) values.push(initialValue(binding, scope));
  const mark = bindingStack.top;
  let { environment } = scope;
  for (let index = 0; index < values.length; index++) environment = bind(bindings[index], values[index], environment);
  const result = evaluateBody(cdr(args), environment === scope.environment ? scope : { environment });
  if (bindingStack.top !== mark) unbindTo(mark);
  return result;
});

defun('let*', { min: 1, max: 'unevalled' }, (args, scope) => {
  const mark = bindingStack.top;
  let inner = scope;
  for (const binding of listToArray(car(args))) {
    const value = initialValue(binding, inner);
    const environment = bind(binding, value, inner.environment);
    if (environment !== inner.environment) inner = { environment };
  }
  const result = evaluateBody(cdr(args), inner);
  if (bindingStack.top !== mark) unbindTo(mark);
  return result;
});

function definitionParts(args: Value): Value[] {
  checkSymbol(car(args));
  return listLength(args) > 3 ? error('Too many arguments') : listToArray(args);
}

defun('defvar', { min: 1, max: 'unevalled' }, (args, scope) => {
  const [name, form, doc = nil] = definitionParts(args);
  if (cdr(args) !== nil) return defineVariable(name, () => evaluateInScope(form, scope), doc);
  const symbol = checkSymbol(name);
  if (scope.environment !== nil && !isSpecial(symbol)) scope.environment = new Cons(symbol, scope.environment);
  return name;
});

defun('defconst', { min: 2, max: 'unevalled' }, (args, scope) => {
  const [name, form, doc = nil] = definitionParts(args);
  return defineConstant(name, evaluateInScope(form, scope), doc);
});
