/** Function cells: following aliases, autoloading, and what counts as a function. */
import { checkString, checkSymbol } from '../object/check.ts';
import { carSafe, cdrSafe, Cons, cons } from '../object/cons.ts';
import { type Callable, Closure, Subr } from '../object/function.ts';
import { intern } from '../object/obarray.ts';
import { error } from '../object/signal.ts';
import { asSymbol, bare, eq, LispSymbol, t, unresolvedCallee } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { bindingMark, recordUnwind, unbindTo } from './bindings.ts';
import { call } from './call.ts';
import { defvar } from './defvar.ts';

export const lambdaSymbol = intern('lambda');
export const macroSymbol = intern('macro');
export const autoloadSymbol = intern('autoload');

export const currentLoadList = defvar('current-load-list', nil);

export function recordInLoadHistory(entry: Value): void {
  currentLoadList.value = cons(entry, currentLoadList.value);
}

export function isLambdaList(value: Value): boolean {
  return value instanceof Cons && eq(value.car, lambdaSymbol);
}

export function isAutoload(definition: Value): boolean {
  return definition instanceof Cons && eq(definition.car, autoloadSymbol);
}

export function isMacro(definition: Value): boolean {
  return definition instanceof Cons && eq(definition.car, macroSymbol);
}

/** The last element of `(autoload FILE DOC INTERACTIVE TYPE)`. */
export function autoloadType(definition: Value): Value {
  return carSafe(cdrSafe(cdrSafe(cdrSafe(cdrSafe(definition)))));
}

export function isAutoloadedMacro(definition: Value): boolean {
  return isAutoload(definition) && (autoloadType(definition) === t || eq(autoloadType(definition), macroSymbol));
}

/** The end of the chain of function cells from `value`. `fset` keeps that chain from looping. */
export function indirectFunction(value: Value): Value {
  let definition = bare(value);
  while (definition instanceof LispSymbol) definition = bare(definition.definition);
  return definition;
}

/** `functionp`. */
export function isFunction(value: Value): boolean {
  const definition = indirectFunction(value);
  if (definition instanceof Closure) return true;
  if (definition instanceof Subr) return definition.max !== 'unevalled';
  if (isAutoload(definition)) return asSymbol(value) !== undefined && autoloadType(definition) === nil;
  return isLambdaList(definition);
}

type RedefinitionListener = (symbol: LispSymbol, previous: Value, definition: Value) => void;

const redefinitionListeners: RedefinitionListener[] = [];

/** Has `listener` told of each change of a function cell, so that it can drop what assumed the old one. */
export function onRedefinition(listener: RedefinitionListener): void {
  redefinitionListeners.push(listener);
}

/** For each symbol, the aliases of it that have a `callee`. */
const callingAliases = new WeakMap<LispSymbol, Set<LispSymbol>>();

function forgetCallee(symbol: LispSymbol): void {
  symbol.callee = unresolvedCallee;
}

/** Has calls of `symbol` go straight to `callee`, which is at the end of its chain of function cells. */
export function rememberCallee(symbol: LispSymbol, callee: Callable): void {
  let link = symbol.definition;
  for (; link instanceof LispSymbol; link = link.definition) {
    callingAliases.set(link, (callingAliases.get(link) ?? new Set<LispSymbol>()).add(symbol));
  }
  if (link === callee) symbol.callee = callee;
}

export function setFunction(symbol: LispSymbol, definition: Value): void {
  const previous = symbol.definition;
  if (previous === definition) return;
  symbol.functionCell = definition;
  forgetCallee(symbol);
  callingAliases.get(symbol)?.forEach(forgetCallee);
  for (const listener of redefinitionListeners) listener(symbol, previous, definition);
}

/** How to take back what the library that is being autoloaded or required has defined so far. */
let autoloadQueue: (() => void)[] | null = null;

export function recordAutoloadUndo(undo: () => void): void {
  autoloadQueue?.push(undo);
}

/** Runs `body`, and takes back the definitions and features that it made if it exits non-locally. */
export function withAutoloadQueue<T>(body: () => T): T {
  const outer = autoloadQueue;
  const queue: (() => void)[] = [];
  const mark = bindingMark();
  recordUnwind(() => {
    autoloadQueue = outer;
    for (const undo of queue.reverse()) undo();
  });
  autoloadQueue = queue;
  const result = body();
  queue.length = 0;
  unbindTo(mark);
  return result;
}

function loadKeepingMatchData(file: Value, noError: Value): void {
  const mark = bindingMark();
  const matchData = call(intern('match-data'));
  recordUnwind(() => call(intern('set-match-data'), matchData, t));
  withAutoloadQueue(() => call(intern('load'), file, noError, t, nil, t));
  unbindTo(mark);
}

/** `autoload-do-load`. */
export function loadAutoload(definition: Value, name: Value, macroOnly: Value): Value {
  if (!isAutoload(definition)) return definition;
  const definesMacro = isAutoloadedMacro(definition);
  if (eq(macroOnly, macroSymbol) && !definesMacro) return definition;
  const symbol = checkSymbol(name);
  const file = checkString(carSafe(cdrSafe(definition)));
  const noError = definesMacro ? nil : macroOnly;
  loadKeepingMatchData(file, noError);
  if (name === nil || noError !== nil) return nil;
  const loaded = indirectFunction(name);
  if (!isAutoload(loaded) || call(intern('equal'), loaded, definition) === nil) return loaded;
  const loadedFile = checkString(carSafe(carSafe(intern('load-history').value ?? nil)) ?? file);
  return error(`Autoloading file ${loadedFile.text} failed to define function ${symbol.name}`);
}
