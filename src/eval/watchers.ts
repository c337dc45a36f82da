/** Variable watchers. A variable's watchers are on its plist, and its trap says that it has some. */
import { checkSymbol } from '../object/check.ts';
import { Cons, cons } from '../object/cons.ts';
import { getProperty, putProperty } from '../object/list.ts';
import { intern } from '../object/obarray.ts';
import { signal } from '../object/signal.ts';
import { type LispSymbol, Trap } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { recordUnwind, unbind } from './bindings.ts';
import { call } from './call.ts';
import { defun } from './define.ts';
import { scopeHost } from './locals.ts';
import { resolveVariable, setWatcherNotifier } from './variables.ts';

const watchersProperty = intern('watchers');

function watchersOf(variable: LispSymbol): Value {
  return getProperty(variable, watchersProperty);
}

function updateTrap(variable: LispSymbol): void {
  if (watchersOf(variable) === nil) variable.traps &= ~Trap.watched;
  else variable.traps |= Trap.watched;
}

function setWatchers(variable: LispSymbol, watchers: Value): null {
  putProperty(variable, watchersProperty, watchers);
  updateTrap(variable);
  return nil;
}

setWatcherNotifier((variable, value, operation, scope) => {
  // A watcher may set its own variable without being called again.
  variable.traps &= ~Trap.watched;
  recordUnwind(() => {
    updateTrap(variable);
  });
  const where = scope === null ? nil : scopeHost.valueOf(scope);
  for (let tail = watchersOf(variable); tail instanceof Cons; tail = tail.cdr) {
    call(tail.car, variable, value, intern(operation), where);
  }
  unbind(1);
});

defun('add-variable-watcher', { min: 2, max: 2 }, (name, watcher) => {
  const variable = resolveVariable(checkSymbol(name));
  if ((variable.traps & Trap.constant) !== 0) signal('trapping-constant', name);
  const watchers = watchersOf(variable);
  return setWatchers(variable, call(intern('member'), watcher, watchers) === nil ? cons(watcher, watchers) : watchers);
});

defun('remove-variable-watcher', { min: 2, max: 2 }, (name, watcher) => {
  const variable = resolveVariable(checkSymbol(name));
  return setWatchers(variable, call(intern('delete'), watcher, watchersOf(variable)));
});

defun('get-variable-watchers', { min: 1, max: 1 }, (name) => watchersOf(resolveVariable(checkSymbol(name))));
