/** Primitives on function cells, and those that call, evaluate and expand. */
import { checkString, checkSymbol } from '../object/check.ts';
import { carSafe, cdrSafe, Cons, cons } from '../object/cons.ts';
import { type Outcome, Subr } from '../object/function.ts';
import { assq, getProperty, list, listLength, listToArray, plistGet, putProperty } from '../object/list.ts';
import { intern } from '../object/obarray.ts';
import { signal, wrongType } from '../object/signal.ts';
import { makeString } from '../object/string.ts';
import { asSymbol, bare, eq, LispSymbol, nilSymbol, symbolAsValue, t, truth } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { call, calleeOf, callWithArray, leavingFrame, pushFrame, runWithSlice } from './call.ts';
import { defun, defunLeaving } from './define.ts';
import {
  autoloadSymbol,
  currentLoadList,
  indirectFunction,
  isAutoload,
  isFunction,
  isMacro,
  loadAutoload,
  macroSymbol,
  recordAutoloadUndo,
  recordInLoadHistory,
  setFunction,
} from './definitions.ts';
import { Frame, frames, Shape } from './frames.ts';
import { evaluate } from './interpreter.ts';
import { purifyFlag } from './mode.ts';

defun('symbol-function', { min: 1, max: 1 }, (symbol) => checkSymbol(symbol).definition);

defun('fboundp', { min: 1, max: 1 }, (name) => {
  const symbol = checkSymbol(name);
  return truth(symbol.isStoredFunction || symbol.definition !== nil);
});

defun('indirect-function', { min: 1, max: 2 }, (object) =>
  asSymbol(object) === undefined ? object : indirectFunction(object),
);

defun('functionp', { min: 1, max: 1 }, (object) => truth(isFunction(object)));

const fset = defun('fset', { min: 2, max: 2 }, (name, definition) => {
  const symbol = checkSymbol(name);
  if (symbol === nilSymbol && definition !== nil) signal('setting-constant', nil);
  for (let link = bare(definition); link instanceof LispSymbol; link = bare(link.definition)) {
    if (link === symbol) signal('cyclic-function-indirection', name);
  }
  setFunction(symbol, definition);
  return definition;
});

defun('fmakunbound', { min: 1, max: 1 }, (name) => {
  const symbol = checkSymbol(name);
  if (symbol === nilSymbol || symbol === t) signal('setting-constant', name);
  setFunction(symbol, nil);
  return name;
});

const functionHistory = intern('function-history');

/** Notes in `function-history` that the file being loaded replaces `previous`, once for each file. */
function rememberDefinition(symbol: LispSymbol, previous: Value): void {
  let file: Value = nil;
  for (let tail = currentLoadList.value; tail instanceof Cons; tail = tail.cdr) {
    if (tail.cdr === nil && !(tail.car instanceof Cons) && asSymbol(tail.car) === undefined) file = tail.car;
  }
  const history = listToArray(getProperty(symbol, functionHistory));
  const earlier = history.findIndex((item, at) => at % 2 === 0 && call(intern('equal'), item, file) !== nil);
  if (earlier === 0) return;
  if (earlier > 0) history.splice(earlier - 1, 2);
  putProperty(symbol, functionHistory, list(file, previous, ...history));
  recordAutoloadUndo(() => {
    const current = getProperty(symbol, functionHistory);
    setFunction(symbol, carSafe(cdrSafe(current)));
    putProperty(symbol, functionHistory, cdrSafe(cdrSafe(current)));
  });
}

const defunSymbol = intern('defun');
const fsetFunction = intern('defalias-fset-function');

function defineFunction(symbol: LispSymbol, definition: Value): void {
  // The autoloads of the preloaded files would only make the history longer.
  if (!(purifyFlag.isSet && isAutoload(definition))) recordInLoadHistory(cons(defunSymbol, symbolAsValue(symbol)));
  if (symbol.definition !== nil) rememberDefinition(symbol, symbol.definition);
  const setter = plistGet(symbol.plist, fsetFunction);
  if (setter === nil) fset(symbolAsValue(symbol), definition);
  else call(setter, symbol, definition);
}

defun('defalias', { min: 2, max: 3 }, (name, definition, doc) => {
  const symbol = checkSymbol(name);
  defineFunction(symbol, definition);
  if (doc !== nil) putProperty(symbol, intern('function-documentation'), doc);
  return name;
});

defun('autoload', { min: 2, max: 5 }, (name, file, doc, interactive, type) => {
  const symbol = checkSymbol(name);
  checkString(file);
  if (symbol.definition !== nil && !isAutoload(symbol.definition)) return nil;
  defineFunction(symbol, list(autoloadSymbol, file, doc, interactive, type));
  return name;
});

defun('autoload-do-load', { min: 1, max: 3 }, loadAutoload);

function checkSubr(value: Value): Subr {
  return value instanceof Subr ? value : wrongType('subrp', value);
}

defun('subr-name', { min: 1, max: 1 }, (subr) => makeString(checkSubr(subr).name));

// Only a natively compiled function has a declared type or a lambda list.
defun('subr-type', { min: 1, max: 1 }, (subr) => {
  checkSubr(subr);
  return nil;
});

defun('subr-native-lambda-list', { min: 1, max: 1 }, (subr) => {
  checkSubr(subr);
  return t;
});

defunLeaving('funcall', { min: 1, max: 'many' }, (args: Value[]) => runWithSlice(args[0], args, 1, args.length - 1));

/** A short `apply`, whose arguments go straight into the frame. Generic functions and advice live on it. */
function callSpreading(args: readonly Value[], spread: Value, count: number): Outcome {
  const base = pushFrame(args[0], count);
  const first = base + Frame.firstArgument;
  let at = first;
  for (let index = 1; index < args.length - 1; index++) frames[at++] = args[index];
  for (let tail = spread; tail instanceof Cons; tail = tail.cdr) frames[at++] = tail.car;
  while (at < first + Shape.inlineArguments) frames[at++] = undefined;
  const slots = frames as (Value | undefined)[];
  const result = calleeOf(args[0]).run(
    count,
    slots[first],
    slots[first + 1],
    slots[first + 2],
    slots[first + 3],
    slots[first + 4],
    slots[first + 5],
  );
  return leavingFrame(base, result);
}

defunLeaving('apply', { min: 1, max: 'many' }, (args: Value[]) => {
  const last = args.length - 1;
  const spread = args[last];
  const count = Math.max(0, last - 1) + listLength(spread);
  if (last > 0 && count <= Shape.inlineArguments) return callSpreading(args, spread, count);
  const items = listToArray(spread);
  if (last === 0) return runWithSlice(items.at(0) ?? nil, items, 1, Math.max(0, items.length - 1));
  return runWithSlice(args[0], last === 1 ? items : args.slice(1, last).concat(items), 0, count);
});

const EMPTY_LEXICAL_ENVIRONMENT = list(t);

defun('eval', { min: 1, max: 2 }, (form, lexical) =>
  evaluate(form, lexical === nil || lexical instanceof Cons ? lexical : EMPTY_LEXICAL_ENVIRONMENT),
);

/** The expander of the macro `name`, or nil. An entry of `environment` overrides a definition. */
function findExpander(name: Value, environment: Value): Value {
  let last = name;
  let definition = name;
  for (let symbol = asSymbol(name); symbol !== undefined; symbol = asSymbol(definition)) {
    const override = assq(definition, environment);
    if (override !== nil) return override.cdr;
    last = definition;
    definition = symbol.definition;
    if (definition === nil) return nil;
  }
  const loaded = loadAutoload(definition, last, macroSymbol);
  return isMacro(loaded) ? cdrSafe(loaded) : nil;
}

defun('macroexpand', { min: 1, max: 2 }, (form, environment) => {
  let current = form;
  while (current instanceof Cons) {
    const expander = findExpander(current.car, environment);
    if (expander === nil) break;
    const expansion = callWithArray(expander, listToArray(current.cdr));
    if (eq(expansion, current)) break;
    current = expansion;
  }
  return current;
});
