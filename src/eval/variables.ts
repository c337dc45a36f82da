/**
 * Reading and writing dynamic variables. A plain variable is its symbol's `value`; any trap, or an
 * `undefined` there, leads to the general functions here. `undefined` as a value means void.
 */
import { signal } from '../object/signal.ts';
import { type Cell, type LispSymbol, type LocalScope, symbolAsValue, Trap } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { isDefaultBoundHere } from './bindings.ts';
import { addLocal, cellIn, currentCell, currentScope } from './locals.ts';

/** How watchers are told of a write. */
export type Operation = 'set' | 'let' | 'unlet' | 'makunbound' | 'defvaralias';

/** The variable at the end of the chain of aliases, with its cells loaded. */
export function resolveVariable(symbol: LispSymbol): LispSymbol {
  if ((symbol.traps & (Trap.pending | Trap.alias)) === 0) return symbol;
  let variable = symbol;
  variable.loadVariable();
  while (variable.alias !== null) {
    variable = variable.alias;
    variable.loadVariable();
  }
  return variable;
}

export function isSpecial(symbol: LispSymbol): boolean {
  symbol.loadVariable();
  return symbol.special;
}

let specialnessListener: ((symbol: LispSymbol) => void) | undefined;

/** Has `listener` told when `let` starts or stops binding a name dynamically. */
export function onSpecialnessChange(listener: (symbol: LispSymbol) => void): void {
  specialnessListener = listener;
}

export function setSpecial(symbol: LispSymbol, special: boolean): void {
  if (isSpecial(symbol) === special) return;
  symbol.special = special;
  specialnessListener?.(symbol);
}

function plainValue(variable: LispSymbol): Value | undefined {
  if (variable.value !== undefined || (variable.traps & Trap.builtIn) === 0) return variable.value;
  return variable.declaration?.compute?.();
}

/** The value in the current buffer. */
export function findValue(symbol: LispSymbol): Value | undefined {
  if (symbol.localized !== null) return currentCell(symbol, symbol.localized).value;
  const variable = resolveVariable(symbol);
  return variable.localized === null ? plainValue(variable) : currentCell(variable, variable.localized).value;
}

/** The value in the current buffer, or a `void-variable` error. */
export function symbolValue(symbol: LispSymbol): Value {
  if (symbol.value !== undefined) return symbol.value;
  const value = findValue(symbol);
  return value !== undefined ? value : signal('void-variable', symbol);
}

export function defaultValue(symbol: LispSymbol): Value | undefined {
  const variable = resolveVariable(symbol);
  return variable.localized === null ? plainValue(variable) : variable.localized.defaultCell.value;
}

export function valueIn(symbol: LispSymbol, scope: LocalScope): Value | undefined {
  const variable = resolveVariable(symbol);
  const { localized } = variable;
  if (localized === null) return plainValue(variable);
  return cellIn(variable, localized, scope).value;
}

type Notifier = (variable: LispSymbol, value: Value, operation: Operation, scope: LocalScope | null) => void;

let notifier: Notifier | undefined;

export function setWatcherNotifier(notify: Notifier): void {
  notifier = notify;
}

/** Calls the watchers of `variable`. `scope` is the buffer whose binding changes, if any. */
export function notifyWatchers(
  variable: LispSymbol,
  value: Value | undefined,
  operation: Operation,
  scope: LocalScope | null,
): void {
  if ((variable.traps & Trap.watched) !== 0) notifier?.(variable, value ?? nil, operation, scope);
}

/** Writes the binding in `scope`, or with `null` the default one, and asks nobody. */
export function writeBinding(variable: LispSymbol, scope: LocalScope | null, value: Value | undefined): void {
  const { localized } = variable;
  const declaration = (variable.traps & Trap.builtIn) === 0 ? null : variable.declaration;
  if (localized === null) {
    if (declaration?.compute === undefined) variable.value = value;
  } else if (scope === null) {
    localized.defaultCell.value = value;
  } else {
    const cell = cellIn(variable, localized, scope);
    if (cell === localized.defaultCell) addLocal(variable, scope, value);
    else cell.value = value;
  }
  declaration?.onChange?.(value ?? nil);
}

/** The buffer whose binding `set` would write, or `null` for the default binding. */
function scopeToSet(variable: LispSymbol): LocalScope | null {
  const { localized } = variable;
  if (localized === null) return null;
  if (currentCell(variable, localized) !== localized.defaultCell) return currentScope;
  return localized.automatic && !isDefaultBoundHere(variable) ? currentScope : null;
}

/** A write by Lisp: it refuses constants, tells watchers and checks the type. */
export function assign(
  variable: LispSymbol,
  scope: LocalScope | null,
  value: Value | undefined,
  operation: Operation,
): void {
  if ((variable.traps & Trap.constant) !== 0) {
    if (variable.isKeyword && value === variable) return;
    signal('setting-constant', symbolAsValue(variable));
  }
  if (value === undefined) notifyWatchers(variable, value, 'makunbound', null);
  else notifyWatchers(variable, value, operation, scope);
  const isChecked = (variable.traps & Trap.builtIn) !== 0 && value !== undefined;
  const { declaration } = variable;
  writeBinding(variable, scope, isChecked && declaration !== null ? declaration.admit(value, scope === null) : value);
}

/** The current buffer's own binding of a variable that has no other trap, and can thus simply be written. */
function ownCell(symbol: LispSymbol): Cell | null {
  const { localized } = symbol;
  if (localized === null || symbol.traps !== Trap.local) return null;
  const cell = currentCell(symbol, localized);
  return cell === localized.defaultCell ? null : cell;
}

/** `set`. */
export function setValue(symbol: LispSymbol, value: Value): void {
  if (symbol.traps === 0) {
    symbol.value = value;
    return;
  }
  const cell = ownCell(symbol);
  if (cell !== null) {
    cell.value = value;
    return;
  }
  const variable = resolveVariable(symbol);
  assign(variable, scopeToSet(variable), value, 'set');
}

export function makeVoid(symbol: LispSymbol): void {
  const variable = resolveVariable(symbol);
  assign(variable, scopeToSet(variable), undefined, 'makunbound');
}

/** `set-default`. */
export function setDefaultValue(symbol: LispSymbol, value: Value): void {
  assign(resolveVariable(symbol), null, value, 'set');
}

/** The core's own `set`, which runs no watcher and no check. */
export function storeValue(symbol: LispSymbol, value: Value): void {
  const variable = resolveVariable(symbol);
  writeBinding(variable, scopeToSet(variable), value);
}

/** The core's own `setq-local` in any buffer. */
export function storeValueIn(symbol: LispSymbol, scope: LocalScope, value: Value): void {
  const variable = resolveVariable(symbol);
  if (variable.localized === null) addLocal(variable, scope, value);
  writeBinding(variable, scope, value);
}
