/** The operators of CCL, in the order of `ccl-arith-table`. Registers hold 32 bits. */
import { jisToShiftJis, shiftJisToJis } from '../coding/codec/double-byte.ts';

/** Three operators leave a second result in this register, and so do conditions and look-ups. */
export const SPARE = 7;

type Operator = (a: number, b: number, registers: Int32Array) => number | undefined;

function split(code: number, registers: Int32Array): number {
  registers[SPARE] = code & 0xff;
  return code >> 8;
}

/** An operator gives `undefined` where it has no result. */
export const OPERATORS: readonly (Operator | undefined)[] = [
  (a, b) => a + b,
  (a, b) => a - b,
  (a, b) => Math.imul(a, b),
  (a, b) => (b === 0 ? undefined : a / b),
  (a, b) => (b === 0 ? undefined : a % b),
  (a, b) => a & b,
  (a, b) => a | b,
  (a, b) => a ^ b,
  (a, b) => (b < 0 ? undefined : b < 32 ? a << b : 0),
  (a, b) => (b < 0 ? undefined : a >> Math.min(b, 31)),
  (a, b) => (a << 8) | b,
  (a, _, registers) => split(a, registers),
  (a, b, registers) => {
    if (b === 0) return undefined;
    registers[SPARE] = a % b;
    return a / b;
  },
  undefined,
  undefined,
  undefined,
  (a, b) => Number(a < b),
  (a, b) => Number(a > b),
  (a, b) => Number(a === b),
  (a, b) => Number(a <= b),
  (a, b) => Number(a >= b),
  (a, b) => Number(a !== b),
  (a, b, registers) => split(shiftJisToJis(a, b), registers),
  (a, b, registers) => split(jisToShiftJis((a << 8) | b), registers),
];
