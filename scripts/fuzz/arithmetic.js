/** Numbers around the edges of 32, 53 and 62 bits, where an integer changes its representation. */
import { choices, recursive, words } from './notation.js';

export const rules = {
  'arithmetic-form': choices`
    (funcall (lambda (i j x) (list <try-number*>)) <integer-literal> <integer-literal> <float-literal>)
  `,
  // The sign of a NaN that an operation makes depends on the processor.
  'try-number': choices`
    (condition-case e (let ((r <result>)) (if (and (floatp r) (isnan r)) 'nan r)) (error (car e)))
  `,
  result: choices`
    <integer> | <integer> | <number> | <number> | (<comparison> <number> <number>) | (<comparison> <operand*>)
    (<number-test> <number>) | (eql <operand> <operand>) | (frexp <float-literal>)
    (format "%<flags><width><precision><integer-directive>" <integer>)
    (format "%<flags><width><precision><number-directive>" <operand>)
    (string-to-number (number-to-string <operand>)) | (string-to-number <numeral> <base>) | (read <numeral>)
    (time-add <time> <time>) | (time-subtract <time> <time>) | (time-convert <time> <clock>) | (float-time <time>)
    (time-less-p <time> <time>) | (decode-time (mod <integer> 99999999999) <zone>)
    (format-time-string "%<time-flags><width><time-directive>" (mod <integer> 99999999999) <zone>)
    (encode-time (list <small> <small> <small> <small> <small> (+ 1990 <small>) nil -1 <zone>))
  `,
  small: words`0 0 1 1 2 2 3 4 5 7 10 -1 -2 -3`,
  'integer-literal': words`
    <small> <small> <small> 255 -256 65536 1073741823 2147483647 2147483648 -2147483648 -2147483649 4294967295
    4294967296 94906267 9007199254740991 9007199254740992 9007199254740993 -9007199254740991 -9007199254740992
    2305843009213693951 2305843009213693952 -2305843009213693952 -2305843009213693953 18446744073709551616
    -123456789012345678901234567890
  `,
  'float-literal': words`
    0.0 -0.0 1.0 -1.0 0.5 -0.5 1.5 2.5 -2.5 0.1 0.045 3.14159 99.995 1e-7 1e15 1e21 123456789.125 5e-324
    1.7976931348623157e308 9007199254740992.0 2305843009213693952.0 1.0e+INF -1.0e+INF 0.0e+NaN
  `,
  'integer-operand': words`i j <integer-literal>`,
  operand: words`i j x <integer-literal> <float-literal>`,
  integer: recursive`
    <integer-operand> | (<integer-operator> <integer*>) | (<integer-operator> <integer> <integer>)
    (% <integer> <integer>) | (mod <integer> <integer>) | (<integer-function> <integer>)
    (ash <integer> <shift>) | (expt <integer-operand> (abs <small>))
    (<rounding> <number>) | (<rounding> <number> <number>)
  `,
  number: recursive`
    <operand> | <integer> | (<operator> <number*>) | (<operator> <number> <number>) | (mod <number> <number>)
    (<function> <number>) | (<float-rounding> (float <number>)) | (ldexp x <shift>) | (logb <operand>)
  `,
  operator: words`+ - * / min max`,
  'integer-operator': words`<operator> <operator> logand logior logxor`,
  function: words`1+ 1- - abs float sqrt`,
  'integer-function': words`1+ 1- - abs lognot logcount`,
  rounding: words`floor ceiling round truncate`,
  'float-rounding': words`ffloor fceiling fround ftruncate`,
  shift: words`<small> 31 32 33 52 53 61 64 -31 -32 -53 -64 100`,
  comparison: words`= < > <= >=`,
  'number-test': words`zerop fixnump bignump natnump integerp characterp`,
  flags: ['', '', '-', '+', ' ', '#', '0', '+0', '-#', '#0'],
  width: ['', '', '1', '6', '25'],
  precision: ['', '', '.0', '.1', '.2', '.7', '.20'],
  'integer-directive': words`d d o x X`,
  'number-directive': words`d e f g s S`,
  numeral: ({ below, expand }) => `"${Array.from({ length: 1 + below(5) }, () => expand('numeral-piece')).join('')}"`,
  'numeral-piece': words`0 1 7 19 4294967296 . . - + e e+ f INF`,
  base: words`nil nil 2 8 16`,
  time: choices`<operand> | (cons <integer-operand> <tick-rate>) | (list <small> 65535) | (list 1 2 <small> 400)`,
  'tick-rate': words`1 3 1000 1000000000 1000000000000`,
  clock: words`<tick-rate> t 'integer 'list`,
  zone: words`t 3600 -12345 "EST5EDT,M3.2.0,M11.1.0" "NZST-12"`,
  'time-flags': ['', '', '', '-', '_', '0', '^', '#'],
  'time-directive': [...'aAbBCdDeFgGHIjklmMNpPqrRsSTuUVwWyYzZ', ':z'],
};
