/**
 * The binding stack: dynamic bindings and clean-ups, undone in reverse order.
 *
 * A non-local exit unwinds this stack before it leaves any call, so code that binds
 * needs no `try`: it takes a mark, binds, and calls `unbindTo` on its normal way out.
 */
import { LispSymbol, type LocalScope, Trap } from '../object/symbol.ts';
import type { Value } from '../object/value.ts';
import { cellIn, currentCell, currentScope, localize } from './locals.ts';
import { assign, resolveVariable } from './variables.ts';

/** Something to do when the stack is unwound past it. */
export interface Cleanup {
  unwind(): void;
}

/** A binding of a variable that can be buffer-local. */
class ScopedBinding implements Cleanup {
  readonly variable: LispSymbol;
  /** The buffer that was current, and whether it was its own binding that was bound. */
  readonly scope: LocalScope;
  readonly isLocal: boolean;
  saved: Value | undefined;

  constructor(variable: LispSymbol, isLocal: boolean, saved: Value | undefined) {
    this.variable = variable;
    this.scope = currentScope;
    this.isLocal = isLocal;
    this.saved = saved;
  }

  unwind(): void {
    const { variable, scope, isLocal, saved } = this;
    const localized = localize(variable);
    const cell = isLocal ? cellIn(variable, localized, scope) : localized.defaultCell;
    // A local binding that has been killed meanwhile stays so.
    if (isLocal && cell === localized.defaultCell) return;
    if (variable.traps === Trap.local) cell.value = saved;
    else assign(variable, isLocal ? scope : null, saved, 'unlet');
  }
}

/** An entry is two slots: a variable and its outer value, or a clean-up and nothing. */
type Subject = LispSymbol | Cleanup | (() => void);
const entries: (Subject | Value | undefined)[] = [null, null];
const GROWTH = 512;

export const bindingStack = { top: 0 };

export function bindingMark(): number {
  return bindingStack.top;
}

/** A store that has ever had to grow an array stays slow. */
function grow(): void {
  for (let count = 0; count < GROWTH; count++) entries.push(undefined);
}

function push(subject: Subject, saved: Value | undefined): void {
  const { top } = bindingStack;
  if (top >= entries.length) grow();
  entries[top] = subject;
  entries[top + 1] = saved;
  bindingStack.top = top + 2;
}

function bindTrapped(symbol: LispSymbol, value: Value): void {
  const variable = resolveVariable(symbol);
  const { localized } = variable;
  if (localized === null) {
    const saved = variable.value;
    assign(variable, null, value, 'let');
    push(variable, saved);
    return;
  }
  const cell = currentCell(variable, localized);
  const binding = new ScopedBinding(variable, cell !== localized.defaultCell, cell.value);
  if (variable.traps === Trap.local) cell.value = value;
  else assign(variable, binding.isLocal ? currentScope : null, value, 'let');
  push(binding, undefined);
}

/** Binds `symbol` dynamically until `unbindTo`. */
export function specbind(symbol: LispSymbol, value: Value): void {
  if (symbol.traps === 0) {
    push(symbol, symbol.value);
    symbol.value = value;
  } else {
    bindTrapped(symbol, value);
  }
}

/** Has `cleanup` run at `unbindTo`, or at a non-local exit. */
export function recordUnwind(cleanup: Cleanup | (() => void)): void {
  push(cleanup, undefined);
}

export function unbindTo(mark: number): void {
  while (bindingStack.top > mark) {
    const top = (bindingStack.top -= 2);
    const subject = entries[top] as Subject;
    const saved = entries[top + 1] as Value | undefined;
    entries[top] = entries[top + 1] = undefined;
    if (subject instanceof LispSymbol) {
      if (subject.traps === 0) subject.value = saved;
      else assign(subject, null, saved, subject.localized === null ? 'unlet' : 'set');
    } else if (typeof subject === 'function') {
      subject();
    } else {
      subject.unwind();
    }
  }
}

/** Keeps the clean-up functions that are waiting from ever running, as the end of the process would. */
export function cancelCleanups(): void {
  for (let at = 0; at < bindingStack.top; at += 2) if (typeof entries[at] === 'function') entries[at] = () => undefined;
}

/** Undoes the last `count` entries. */
export function unbind(count: number): void {
  unbindTo(bindingStack.top - 2 * count);
}

/** Runs `body`, and then undoes whatever it bound or recorded. */
export function withUnwinding<T>(body: () => T): T {
  const mark = bindingStack.top;
  const result = body();
  unbindTo(mark);
  return result;
}

export function withBinding<T>(symbol: LispSymbol, value: Value, body: () => T): T {
  const mark = bindingStack.top;
  specbind(symbol, value);
  const result = body();
  unbindTo(mark);
  return result;
}

/** Whether a `let` in the current buffer has bound the default value, which `set` then writes. */
export function isDefaultBoundHere(variable: LispSymbol): boolean {
  for (let at = bindingStack.top - 2; at >= 0; at -= 2) {
    const entry = entries[at];
    if (entry instanceof ScopedBinding && entry.variable === variable) {
      if (!entry.isLocal && entry.scope === currentScope) return true;
    }
  }
  return false;
}

/** A dynamic binding in effect, with access to the value that it hides. */
export interface Binding {
  readonly variable: LispSymbol;
  /** The buffer whose own binding is bound, or `null` for the default binding. */
  readonly scope: LocalScope | null;
  readonly mark: number;
  saved: Value | undefined;
}

function bindingAt(mark: number): Binding | undefined {
  const entry = entries[mark];
  const scoped = entry instanceof ScopedBinding ? entry : undefined;
  const variable = scoped?.variable ?? entry;
  if (!(variable instanceof LispSymbol)) return undefined;
  return {
    variable,
    scope: scoped?.isLocal === true ? scoped.scope : null,
    mark,
    get saved() {
      return scoped === undefined ? (entries[mark + 1] as Value | undefined) : scoped.saved;
    },
    set saved(value) {
      if (scoped === undefined) entries[mark + 1] = value;
      else scoped.saved = value;
    },
  };
}

/** The bindings of `variable` that are in effect, or those of all variables, outermost first. */
export function activeBindings(variable?: LispSymbol): Binding[] {
  const bindings: Binding[] = [];
  for (let mark = 0; mark < bindingStack.top; mark += 2) {
    const entry = entries[mark];
    const subject = entry instanceof ScopedBinding ? entry.variable : entry;
    const binding = variable === undefined || subject === variable ? bindingAt(mark) : undefined;
    if (binding !== undefined) bindings.push(binding);
  }
  return bindings;
}
