/** Primitives that make, kill and inspect buffer-local bindings. */
import { checkSymbol } from '../object/check.ts';
import { signal, wrongType } from '../object/signal.ts';
import { type LispSymbol, Trap, truth } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { defun } from './define.ts';
import { builtInVariables } from './defvar.ts';
import { addLocal, currentScope, localize, removeLocal, scopeHost } from './locals.ts';
import { boundValue } from './values.ts';
import { findValue, notifyWatchers, resolveVariable, valueIn } from './variables.ts';

function checkVariable(name: Value): LispSymbol {
  return resolveVariable(checkSymbol(name));
}

function checkSettable(name: Value): LispSymbol {
  const variable = checkVariable(name);
  return (variable.traps & Trap.constant) === 0 ? variable : signal('setting-constant', name);
}

defun('make-variable-buffer-local', { min: 1, max: 1, interactive: 'vMake Variable Buffer Local: ' }, (name) => {
  const variable = checkSettable(name);
  const wasPlain = variable.localized === null;
  const localized = localize(variable);
  if (wasPlain) localized.defaultCell.value ??= nil;
  localized.automatic = true;
  return name;
});

defun('make-local-variable', { min: 1, max: 1, interactive: 'vMake Local Variable: ' }, (name) => {
  const variable = checkSettable(name);
  if (!currentScope.locals.has(variable)) addLocal(variable, currentScope, findValue(variable));
  return name;
});

defun('kill-local-variable', { min: 1, max: 1, interactive: 'vKill Local Variable: ' }, (name) => {
  const variable = checkVariable(name);
  const options = builtInVariables.get(variable)?.options;
  if (variable.localized === null || options?.local === 'always') return name;
  notifyWatchers(variable, nil, 'makunbound', currentScope);
  removeLocal(variable, currentScope);
  options?.onChange?.(findValue(variable) ?? nil);
  return name;
});

defun('local-variable-p', { min: 1, max: 2 }, (name, buffer) =>
  truth(scopeHost.scopeOf(buffer).locals.has(checkVariable(name))),
);

defun('local-variable-if-set-p', { min: 1, max: 2 }, (name, buffer) => {
  const variable = checkVariable(name);
  const { localized } = variable;
  return truth(localized !== null && (localized.automatic || scopeHost.scopeOf(buffer).locals.has(variable)));
});

defun('variable-binding-locus', { min: 1, max: 1 }, (name) =>
  currentScope.locals.has(checkVariable(name)) ? scopeHost.valueOf(currentScope) : nil,
);

defun('buffer-local-value', { min: 2, max: 2 }, (name, buffer) => {
  const symbol = checkSymbol(name);
  return boundValue(name, valueIn(symbol, buffer === nil ? wrongType('bufferp', nil) : scopeHost.scopeOf(buffer)));
});
