/** Primitives on the values of variables: reading, setting, defining and aliasing. */
import { checkSymbol } from '../object/check.ts';
import { onBoot } from '../object/lifecycle.ts';
import { listFrom, putProperty } from '../object/list.ts';
import { intern } from '../object/obarray.ts';
import { error, signal } from '../object/signal.ts';
import { makeString } from '../object/string.ts';
import { asSymbol, type LispSymbol, symbolAsValue, t, Trap, truth } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { activeBindings, type Binding } from './bindings.ts';
import { call } from './call.ts';
import { defun } from './define.ts';
import { recordInLoadHistory } from './definitions.ts';
import { builtInVariables, defvar } from './defvar.ts';
import { requote } from './quoting.ts';
import {
  defaultValue,
  findValue,
  isSpecial,
  makeVoid,
  notifyWatchers,
  resolveVariable,
  setDefaultValue,
  setSpecial,
  setValue,
  symbolValue,
} from './variables.ts';

const booleanVariables = defvar('byte-boolean-vars', nil);

/** Emacs leaves these out of the list, and the byte compiler's output depends on that. */
const UNLISTED_BOOLEANS = `attempt-orderly-shutdown-on-fatal-signal attempt-stack-overflow-recovery
  auto-save-no-message cannot-suspend coding-system-require-warning delete-by-moving-to-trash
  disable-ascii-optimization disable-inhibit-text-conversion echo-keystrokes-help garbage-collection-messages
  inherit-process-coding-system inhibit--record-char inhibit-eol-conversion inhibit-iso-escape-detection
  inhibit-load-charset-map inhibit-null-byte-detection input-pending-p-filter-events menu-prompting
  mwheel-coalesce-scroll-events record-all-keys symbols-with-pos-enabled translate-upper-case-key-bindings
  use-dialog-box use-file-dialog use-short-answers write-region-inhibit-fsync`;

onBoot(() => {
  const unlisted = UNLISTED_BOOLEANS.split(/\s+/);
  const booleans = [...builtInVariables.values()].filter(({ options }) => options.type === 'boolean');
  booleanVariables.value = listFrom(
    booleans.map(({ symbol }) => symbol).filter(({ name }) => !unlisted.includes(name)),
  );
});

defun('boundp', { min: 1, max: 1 }, (name) => truth(findValue(checkSymbol(name)) !== undefined));

defun('symbol-value', { min: 1, max: 1 }, (name) => symbolValue(checkSymbol(name)));

defun('set', { min: 2, max: 2 }, (name, value) => {
  setValue(checkSymbol(name), value);
  return value;
});

defun('makunbound', { min: 1, max: 1 }, (name) => {
  makeVoid(checkSymbol(name));
  return name;
});

export function boundValue(name: Value, value: Value | undefined): Value {
  return value !== undefined ? value : signal('void-variable', name);
}

defun('default-boundp', { min: 1, max: 1 }, (name) => truth(defaultValue(checkSymbol(name)) !== undefined));

defun('default-value', { min: 1, max: 1 }, (name) => boundValue(name, defaultValue(checkSymbol(name))));

defun('set-default', { min: 2, max: 2 }, (name, value) => {
  setDefaultValue(checkSymbol(name), value);
  return value;
});

/** The `let` that hides the top-level default value of `symbol`, if there is one. */
function outermostBinding(symbol: LispSymbol): Binding | undefined {
  return activeBindings(resolveVariable(symbol)).find(({ scope }) => scope === null);
}

function topLevelValue(symbol: LispSymbol): Value | undefined {
  const binding = outermostBinding(symbol);
  return binding === undefined ? defaultValue(symbol) : binding.saved;
}

function setTopLevelValue(symbol: LispSymbol, value: Value): void {
  const binding = outermostBinding(symbol);
  if (binding === undefined) setDefaultValue(symbol, value);
  else binding.saved = value;
}

defun('default-toplevel-value', { min: 1, max: 1 }, (name) => boundValue(name, topLevelValue(checkSymbol(name))));

defun('set-default-toplevel-value', { min: 2, max: 2 }, (name, value) => {
  setTopLevelValue(checkSymbol(name), value);
  return nil;
});

defun('special-variable-p', { min: 1, max: 1 }, (name) => truth(isSpecial(checkSymbol(name))));

defun('internal-make-var-non-special', { min: 1, max: 1 }, (name) => {
  setSpecial(checkSymbol(name), false);
  return nil;
});

const variableDocumentation = intern('variable-documentation');

const declareVariable = defun('internal--define-uninitialized-variable', { min: 1, max: 2 }, (name, doc) => {
  const symbol = checkSymbol(name);
  setSpecial(symbol, true);
  if (doc !== nil) putProperty(symbol, variableDocumentation, doc);
  recordInLoadHistory(symbolAsValue(symbol));
  return nil;
});

/** `defvar` with a value, which `initial` is asked for only if it is needed. */
export function defineVariable(name: Value, initial: () => Value, doc: Value): Value {
  const symbol = checkSymbol(name);
  declareVariable(name, doc);
  if (defaultValue(symbol) === undefined) setDefaultValue(symbol, initial());
  else if (topLevelValue(symbol) === undefined) setTopLevelValue(symbol, initial());
  return name;
}

defun('defvar-1', { min: 2, max: 3 }, (name, value, doc) => defineVariable(name, () => value, doc));

export const defineConstant = defun('defconst-1', { min: 2, max: 3 }, (name, value, doc) => {
  const symbol = checkSymbol(name);
  declareVariable(name, doc);
  setDefaultValue(symbol, value);
  putProperty(symbol, intern('risky-local-variable'), t);
  return name;
});

defun('indirect-variable', { min: 1, max: 1 }, (object) => {
  const symbol = asSymbol(object);
  return symbol === undefined ? object : symbolAsValue(resolveVariable(symbol));
});

function checkCanBeAlias(alias: LispSymbol, base: LispSymbol): void {
  alias.loadVariable();
  if ((alias.traps & Trap.constant) !== 0) error(`Cannot make a constant an alias: ${alias.name}`);
  for (let link: LispSymbol | null = base; link !== null; link = link.alias) {
    if (link === alias) signal('cyclic-variable-indirection', base);
    link.loadVariable();
  }
  if (builtInVariables.has(alias)) error(`Cannot make a built-in variable an alias: ${alias.name}`);
  const kind = alias.localized !== null ? 'buffer-local' : activeBindings(alias).length > 0 ? 'let-bound' : undefined;
  if (kind !== undefined) error(`${requote("Don't")} know how to make a ${kind} variable an alias: ${alias.name}`);
}

function warnOfLostValue(alias: LispSymbol, base: LispSymbol): void {
  const format = makeString("Overwriting value of `%s' by aliasing to `%s'");
  const type = listFrom([intern('defvaralias'), intern('losing-value'), alias]);
  call(intern('display-warning'), type, call(intern('format-message'), format, alias, base));
}

defun('defvaralias', { min: 2, max: 3 }, (aliasName, baseName, doc) => {
  const alias = checkSymbol(aliasName);
  const base = checkSymbol(baseName);
  checkCanBeAlias(alias, base);
  const aliasValue = findValue(alias);
  const baseValue = findValue(base);
  if (aliasValue !== undefined && baseValue === undefined) setValue(base, aliasValue);
  else if (aliasValue !== undefined && aliasValue !== baseValue) warnOfLostValue(alias, base);
  notifyWatchers(alias, baseName, 'defvaralias', null);
  setSpecial(alias, true);
  setSpecial(base, true);
  alias.alias = base;
  alias.value = undefined;
  alias.traps = Trap.alias;
  recordInLoadHistory(alias);
  putProperty(alias, variableDocumentation, doc);
  return baseName;
});
