/** The JSON primitives for strings. */
import { defun } from '../../eval/define.ts';
import { checkString } from '../../object/check.ts';
import { LispString } from '../../object/string.ts';
import { encodeUtf8, unicodeText } from '../string/utf8.ts';
import { parseJsonOptions } from './json-options.ts';
import { JsonParser } from './json-parser.ts';
import { jsonText } from './json-writer.ts';

defun('json-serialize', { min: 1, max: 'many' }, ([value, ...args]) => {
  const text = jsonText(value, parseJsonOptions(args, 'serialize'));
  return new LispString(encodeUtf8(text), false);
});

defun('json-parse-string', { min: 1, max: 'many' }, ([string, ...args]) => {
  const parser = new JsonParser(unicodeText(checkString(string)), parseJsonOptions(args, 'parse'));
  const value = parser.readValue();
  parser.checkEnd();
  return value;
});
