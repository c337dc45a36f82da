/** Between numbers and Lisp strings. */
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { findValue } from '../../eval/variables.ts';
import { checkFixnum, checkNumber, checkString } from '../../object/check.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { outOfRange } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { nil } from '../../object/value.ts';
import { integerResult } from './operand.ts';
import { numberToText, scanNumber } from './text.ts';

const floatOutputFormat = intern('float-output-format');
const SPACE = 0x20;
const TAB = 0x09;

defun('number-to-string', { min: 1, max: 1 }, (value) => {
  const number = checkNumber(value);
  if (number instanceof LispFloat && findValue(floatOutputFormat) instanceof LispString) {
    return call1(intern('prin1-to-string'), number);
  }
  return new LispString(numberToText(number), false);
});

defun('string-to-number', { min: 1, max: 2 }, (value, base) => {
  const string = checkString(value);
  const radix = base === nil ? 10 : checkFixnum(base);
  if (radix < 2 || radix > 16) outOfRange(base);
  const text = string.narrow() ?? string.text;
  let start = 0;
  while (start < text.length && (text.charCodeAt(start) === SPACE || text.charCodeAt(start) === TAB)) start++;
  const number = scanNumber(text, start, radix) ?? 0;
  return typeof number === 'bigint' ? integerResult(number) : number;
});

defun('byteorder', { min: 0, max: 0 }, () => {
  const isLittleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  return (isLittleEndian ? 'l' : 'B').charCodeAt(0);
});
