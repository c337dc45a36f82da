/** The primitives that read, and the streams that they accept. */
import { bindingMark, recordUnwind, unbindTo } from '../../eval/bindings.ts';
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { checkFixnum, checkString } from '../../object/check.ts';
import { cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { outOfRange } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { streams } from '../streams.ts';
import { obarrayOrCurrent } from '../symbol/obarray.ts';
import { substitute } from './labels.ts';
import { parse } from './parser.ts';
import { functionSource, type Source, stringSource } from './source.ts';
import { standardInput } from './variables.ts';

const readChar = intern('read-char');

/** Reads one form from `source`, and leaves it just after that. */
export function readFrom(source: Source, positions = false): Value {
  return parse(source, obarrayOrCurrent(nil), positions);
}

function readStream(given: Value, positions: boolean): Value {
  const stream = given === nil ? standardInput.value : given;
  if (stream instanceof LispString) return readFrom(stringSource(stream, 0, stream.length), positions);
  if (stream === t || stream === readChar) return call1(intern('read-minibuffer'), makeString('Lisp expression: '));
  const source = streams.openSource(stream) ?? functionSource(stream);
  const mark = bindingMark();
  recordUnwind(source);
  const form = readFrom(source, positions);
  unbindTo(mark);
  return form;
}

export const read = defun('read', { min: 0, max: 1 }, (stream) => readStream(stream, false));

defun('read-positioning-symbols', { min: 0, max: 1 }, (stream) => readStream(stream, true));

function boundOf(string: LispString, bound: Value, fallback: number): number {
  if (bound === nil) return fallback;
  const index = checkFixnum(bound, 'integerp');
  return index < 0 ? index + string.length : index;
}

export const readFromString = defun('read-from-string', { min: 1, max: 3 }, (text, start, end) => {
  const string = checkString(text);
  const from = boundOf(string, start, 0);
  const to = boundOf(string, end, string.length);
  if (from < 0 || from > to || to > string.length) outOfRange(string, start, end);
  const source = stringSource(string, from, to);
  return cons(readFrom(source), source.position);
});

defun('lread--substitute-object-in-subtree', { min: 3, max: 3 }, (object, placeholder) => {
  substitute(object, placeholder);
  return nil;
});
