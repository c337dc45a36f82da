/** The keyword arguments and the error symbols of the JSON primitives. */
import { defineError } from '../../eval/conditions.ts';
import { listFrom } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error, wrongType } from '../../object/signal.ts';
import { asSymbol } from '../../object/symbol.ts';
import type { Value } from '../../object/value.ts';

defineError('json-error', 'generic JSON error');

export const JsonError = {
  syntax: defineError('json-parse-error', 'could not parse JSON stream', 'json-error'),
  endOfFile: defineError('json-end-of-file', 'end of JSON stream', 'json-parse-error'),
  trailingContent: defineError('json-trailing-content', 'trailing content after JSON stream', 'json-parse-error'),
  escape: defineError('json-escape-sequence-error', 'invalid escape sequence', 'json-parse-error'),
  tooDeep: defineError('json-object-too-deep', 'object cyclic or Lisp evaluation too deep', 'json-error'),
  encoding: defineError('json-utf8-decode-error', 'invalid utf-8 encoding', 'json-error'),
  surrogate: defineError('json-invalid-surrogate-error', 'invalid surrogate pair', 'json-error'),
  range: defineError('json-number-out-of-range-error', 'number out of range', 'json-error'),
  memory: defineError('json-out-of-memory', 'not enough memory for creating JSON object', 'json-error'),
};

const OBJECT_TYPES = ['hash-table', 'alist', 'plist'] as const;
const ARRAY_TYPES = ['array', 'list'] as const;

export interface JsonOptions {
  objectType: (typeof OBJECT_TYPES)[number];
  arrayType: (typeof ARRAY_TYPES)[number];
  nullObject: Value;
  falseObject: Value;
}

const nullKeyword = intern(':null');
const falseKeyword = intern(':false');

function refuse(choices: readonly string[], value: Value): never {
  return error(
    `One of ${choices.slice(0, -1).join(', ')} or ${choices[choices.length - 1]} should be specified`,
    value,
  );
}

function choose<Choice extends string>(choices: readonly Choice[], value: Value): Choice {
  return choices.find((choice) => choice === asSymbol(value)?.name) ?? refuse(choices, value);
}

/** Of a keyword that is given twice, the first counts. */
export function parseJsonOptions(args: readonly Value[], purpose: 'parse' | 'serialize'): JsonOptions {
  if (args.length % 2 !== 0) wrongType('plistp', listFrom(args));
  const keywords = [...(purpose === 'parse' ? [':object-type', ':array-type'] : []), ':null-object', ':false-object'];
  const options: JsonOptions = {
    objectType: 'hash-table',
    arrayType: 'array',
    nullObject: nullKeyword,
    falseObject: falseKeyword,
  };
  for (let at = args.length - 2; at >= 0; at -= 2) {
    const keyword = asSymbol(args[at])?.name ?? '';
    const value = args[at + 1];
    if (!keywords.includes(keyword)) refuse(keywords, value);
    if (keyword === ':object-type') options.objectType = choose(OBJECT_TYPES, value);
    else if (keyword === ':array-type') options.arrayType = choose(ARRAY_TYPES, value);
    else if (keyword === ':null-object') options.nullObject = value;
    else options.falseObject = value;
  }
  return options;
}
