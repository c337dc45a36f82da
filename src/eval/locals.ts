/**
 * Buffer-local bindings. A buffer holds a cell for each variable that is local to it, and a variable
 * remembers the last cell that it found, so switching buffers costs nothing.
 */
import { Cell, type LispSymbol, type LocalScope, Localized, Trap } from '../object/symbol.ts';
import type { Value } from '../object/value.ts';

/** What the evaluator needs to know about buffers, which a higher layer implements. */
export interface ScopeHost {
  /** The buffer that `value` is, or the current one for nil. Signals for anything else. */
  scopeOf(value: Value): LocalScope;
  valueOf(scope: LocalScope): Value;
  /** Records on the binding stack how to make the current buffer current again. */
  saveCurrentBuffer(): void;
  /** Records on the binding stack what `save-excursion` restores. */
  saveExcursion(): void;
  /** Records on the binding stack what `save-restriction` restores. */
  saveRestriction(): void;
}

/** The current buffer, as far as variables are concerned. */
export let currentScope: LocalScope = { locals: new Map() };
export let scopeHost: ScopeHost;

export function setCurrentScope(scope: LocalScope): void {
  currentScope = scope;
}

export function setScopeHost(host: ScopeHost): void {
  scopeHost = host;
}

/** The cell that is in effect in the current buffer. */
export function currentCell(symbol: LispSymbol, localized: Localized): Cell {
  if (localized.scope !== currentScope) {
    localized.cell = currentScope.locals.get(symbol) ?? localized.defaultCell;
    localized.scope = currentScope;
  }
  return localized.cell;
}

/** The cell that is in effect in `scope`. */
export function cellIn(symbol: LispSymbol, localized: Localized, scope: LocalScope): Cell {
  return localized.scope === scope ? localized.cell : (scope.locals.get(symbol) ?? localized.defaultCell);
}

/** Makes `symbol`, which is no alias, able to have local bindings. */
export function localize(symbol: LispSymbol): Localized {
  symbol.loadVariable();
  if (symbol.localized === null) {
    symbol.localized = new Localized(symbol.value);
    symbol.value = undefined;
    symbol.traps |= Trap.local;
  }
  return symbol.localized;
}

/** Gives `scope` a new binding of `symbol`, without telling watchers. */
export function addLocal(symbol: LispSymbol, scope: LocalScope, value: Value | undefined): Cell {
  const cell = new Cell(value);
  localize(symbol).scope = null;
  scope.locals.set(symbol, cell);
  return cell;
}

/** Removes the binding of `symbol` in `scope`, without telling watchers. */
export function removeLocal(symbol: LispSymbol, scope: LocalScope): void {
  if (scope.locals.delete(symbol)) localize(symbol).scope = null;
}
