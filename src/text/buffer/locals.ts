/** A buffer's set of local variables as a whole: the first ones, copying, listing and killing them. */
import { defun } from '../../eval/define.ts';
import { builtInVariables, type Variable } from '../../eval/defvar.ts';
import { runHook } from '../../eval/hooks.ts';
import { addLocal, removeLocal } from '../../eval/locals.ts';
import { findValue, notifyWatchers } from '../../eval/variables.ts';
import { Cons } from '../../object/cons.ts';
import { getProperty, listFrom, listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { makeString } from '../../object/string.ts';
import { asSymbol, Cell, type LispSymbol, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from './buffer.ts';
import { bufferOrCurrent, currentBuffer } from './current.ts';
import { bufferObservers } from './observer.ts';
import {
  bufferAutoSaveFileFormat,
  bufferDisplayCount,
  bufferFileCodingSystem,
  bufferInvisibilitySpec,
  bufferReadOnly,
  bufferSavedSize,
  bufferUndoList,
  changeMajorModeHook,
  enableMultibyteCharacters,
  fundamentalMode,
  intrinsicVariables,
  majorMode,
  modeName,
  permanentLocal,
  truncateLines,
} from './variables.ts';

const permanentLocalHook = intern('permanent-local-hook');
const FUNDAMENTAL = makeString('Fundamental');

const FIRST_VALUES = new Map<Variable, Value>([
  [bufferSavedSize, 0],
  [majorMode, fundamentalMode],
  [modeName, FUNDAMENTAL],
  [enableMultibyteCharacters, t],
  [bufferAutoSaveFileFormat, t],
  [bufferInvisibilitySpec, t],
  [bufferDisplayCount, 0],
]);

/** The variables that every buffer has a binding of, with their first values. */
const ALWAYS_LOCAL = [...intrinsicVariables.values()]
  .filter(({ options }) => options.local === 'always')
  .map((variable) => ({ symbol: variable.symbol, value: FIRST_VALUES.get(variable) ?? nil }));

/** No variable can have cached a cell for a new buffer, so this fills its map directly. */
export function addFirstLocals(buffer: LispBuffer): void {
  const { locals } = buffer;
  for (const { symbol, value } of ALWAYS_LOCAL) {
    if (symbol === bufferReadOnly.symbol) locals.set(symbol, buffer.readOnlyCell);
    else locals.set(symbol, symbol === bufferUndoList.symbol ? buffer.undoCell : new Cell(value));
  }
}

export function copyLocals(source: LispBuffer, target: LispBuffer): void {
  for (const [symbol, { value }] of source.locals) {
    const cell = target.locals.get(symbol);
    if (cell === undefined) addLocal(symbol, target, value);
    else cell.value = value;
  }
}

/** What is left of a hook that is only permanent in part. */
function permanentFunctions(functions: Value): Value {
  if (!(functions instanceof Cons)) return functions;
  const kept = listToArray(functions).filter((fn) => {
    const symbol = asSymbol(fn);
    return symbol === t || (symbol !== undefined && getProperty(symbol, permanentLocalHook) !== nil);
  });
  return listFrom(kept);
}

/** Whether the binding outlasts a change of major mode. A partly permanent hook is pruned on the way. */
function survives(symbol: LispSymbol, buffer: LispBuffer): boolean {
  if (intrinsicVariables.has(symbol))
    return symbol === truncateLines.symbol || symbol === bufferFileCodingSystem.symbol;
  const permanence = getProperty(symbol, permanentLocal);
  const cell = permanence === permanentLocalHook ? buffer.locals.get(symbol) : undefined;
  if (cell?.value !== undefined) cell.value = permanentFunctions(cell.value);
  return permanence !== nil;
}

/** Puts `buffer` back in Fundamental mode. */
export function resetLocals(buffer: LispBuffer, killsPermanent: boolean): void {
  buffer.keymap = buffer.syntaxTable = buffer.categoryTable = buffer.caseTable = null;
  for (const variable of [majorMode, modeName, bufferInvisibilitySpec]) {
    const cell = buffer.locals.get(variable.symbol);
    if (cell !== undefined) cell.value = FIRST_VALUES.get(variable);
  }
  if (buffer.locals.size === ALWAYS_LOCAL.length) return;
  // The bindings that cannot be killed were made first.
  for (const symbol of Array.from(buffer.locals.keys()).slice(ALWAYS_LOCAL.length).reverse()) {
    if (!killsPermanent && survives(symbol, buffer)) continue;
    symbol.loadVariable();
    if (buffer.isLive && !intrinsicVariables.has(symbol)) notifyWatchers(symbol, nil, 'makunbound', buffer);
    removeLocal(symbol, buffer);
    if (buffer === currentBuffer) builtInVariables.get(symbol)?.options.onChange?.(findValue(symbol) ?? nil);
  }
}

defun('kill-all-local-variables', { min: 0, max: 1 }, (killsPermanent) => {
  runHook(changeMajorModeHook.symbol);
  resetLocals(currentBuffer, killsPermanent !== nil);
  for (const observer of bufferObservers) observer.modeLineChanged?.(currentBuffer);
  return nil;
});

defun('buffer-local-variables', { min: 0, max: 1 }, (buffer) => {
  const { locals } = bufferOrCurrent(buffer);
  const intrinsic = [...intrinsicVariables.keys()].filter((symbol) => locals.has(symbol)).reverse();
  const others = [...locals.keys()].filter((symbol) => !intrinsicVariables.has(symbol));
  const entries = [...intrinsic, ...others].map((symbol) => {
    const value = locals.get(symbol)?.value;
    return value === undefined ? symbol : new Cons(symbol, value);
  });
  return listFrom(entries);
});
