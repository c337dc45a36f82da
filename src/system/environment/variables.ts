/** The environment variables that Lisp sees and children get. Their strings stay encoded. */
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { host } from '../../host/host.ts';
import { checkString } from '../../object/check.ts';
import { Cons } from '../../object/cons.ts';
import { onStart } from '../../object/lifecycle.ts';
import { listFrom, listToArray } from '../../object/list.ts';
import { LispString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { encodeFileName, nameString } from '../file/encoding.ts';

const processEnvironment = defvar('process-environment', nil);
const initialEnvironment = defvar('initial-environment', nil);

onStart(() => {
  const entries = host.environment.variables().map((entry) => nameString(entry, false));
  processEnvironment.value = listFrom(entries);
  initialEnvironment.value = listFrom(entries);
});

/** The value of `name` in `entries`, t for an entry that has none, and nil if there is no entry. */
function lookUp(name: string, entries: Value): Value {
  for (let tail = entries; tail instanceof Cons; tail = tail.cdr) {
    const entry = tail.car;
    if (!(entry instanceof LispString) || entry.length < name.length) continue;
    if (entry.length > name.length && entry.at(name.length) !== 0x3d) continue;
    const { text } = entry;
    if (text.startsWith(name))
      return text.length === name.length ? t : nameString(text.slice(name.length + 1), entry.multibyte);
  }
  return nil;
}

/** The value of `name` in `process-environment`, as host text. */
export function environmentValue(name: string): string | undefined {
  const value = lookUp(name, processEnvironment.value);
  return value instanceof LispString ? encodeFileName(value) : undefined;
}

defun('getenv-internal', { min: 1, max: 2 }, (variable, entries) => {
  const name = checkString(variable).text;
  if (entries instanceof Cons) return lookUp(name, entries);
  const value = lookUp(name, processEnvironment.value);
  return value === t ? nil : value;
});

/** The environment of a child that runs in `directory`. The first entry of a name decides. */
export function childEnvironment(directory: string): string[] {
  const entries = new Map<string, string>();
  if (environmentValue('PWD') !== undefined) entries.set('PWD', `PWD=${directory}`);
  for (const entry of listToArray(processEnvironment.value)) {
    if (!(entry instanceof LispString)) break;
    const text = encodeFileName(entry);
    const [name] = text.split('=', 1);
    if (!entries.has(name)) entries.set(name, text);
  }
  return [...entries.values()].filter((entry) => entry.includes('='));
}
