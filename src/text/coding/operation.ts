/** Which coding systems the user's alists ask for, for a file, a process or a connection. */
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import type { Variable } from '../../eval/defvar.ts';
import { quoted } from '../../eval/quoting.ts';
import { Cons, cons } from '../../object/cons.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { listFrom, listToArray, putProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { asSymbol, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispBuffer } from '../buffer/buffer.ts';
import { stringMatches } from '../search/string.ts';
import { isCodingSystem } from './registry.ts';
import { fileCodingSystemAlist, networkCodingSystemAlist, processCodingSystemAlist } from './variables.ts';

/** For each operation, which of its arguments is looked up, and where. */
const OPERATIONS = new Map<string, [index: number, alist: Variable]>([
  ['insert-file-contents', [0, fileCodingSystemAlist]],
  ['write-region', [2, fileCodingSystemAlist]],
  ['call-process', [0, processCodingSystemAlist]],
  ['call-process-region', [2, processCodingSystemAlist]],
  ['start-process', [2, processCodingSystemAlist]],
  ['open-network-stream', [3, networkCodingSystemAlist]],
]);

/** The name or port that `argument` gives, or `undefined` if `operation` does not take such a one. */
function targetOf(operation: string, argument: Value): Value | undefined {
  if (argument instanceof LispString) return argument;
  if (operation === 'open-network-stream') return typeof argument === 'number' || argument === t ? argument : undefined;
  const isUndecodedFile =
    argument instanceof Cons && argument.car instanceof LispString && argument.cdr instanceof LispBuffer;
  return operation === 'insert-file-contents' && isUndecodedFile ? argument.car : undefined;
}

function matches(key: Value, target: Value): boolean {
  if (typeof target === 'number') return key === target;
  return key instanceof LispString && target instanceof LispString && stringMatches(key, target, false);
}

function asPair(choice: Value): Value {
  if (choice instanceof Cons) return choice;
  return isCodingSystem(choice) ? cons(choice, choice) : nil;
}

export const findOperationCodingSystem = defun('find-operation-coding-system', { min: 1, max: 'many' }, (args) => {
  if (args.length < 2) error('Too few arguments');
  const operation = asSymbol(args[0])?.name ?? '';
  const [index, alist] = OPERATIONS.get(operation) ?? error('Invalid first argument');
  if (args.length <= index + 1) error(`Too few arguments for operation ${quoted(operation)}`);
  const target = targetOf(operation, args[index + 1]);
  if (target === undefined) error(`Invalid argument ${index + 1} of operation ${quoted(operation)}`);
  const entry = listToArray(alist.value).find((item) => item instanceof Cons && matches(item.car, target));
  if (!(entry instanceof Cons)) return nil;
  const isFunction = !isCodingSystem(entry.cdr) && (asSymbol(entry.cdr)?.definition ?? nil) !== nil;
  return asPair(isFunction ? call1(entry.cdr, listFrom(args)) : entry.cdr);
});

onBoot(() => {
  for (const [operation, [index]] of OPERATIONS) putProperty(intern(operation), intern('target-idx'), index);
});
