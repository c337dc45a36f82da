/**
 * Bitwise operations on safe integers. One beyond 32 bits is taken in two halves, which saves making `bigint`s in hash
 * functions and the like.
 */
import type { Integer } from './number.ts';
import type { Value } from './value.ts';

const WORD = 2 ** 32;

export function highWord(integer: number): number {
  return Math.floor(integer * (1 / WORD));
}

function fromWords(high: number, low: number): Integer {
  const integer = high * WORD + (low >>> 0);
  return integer >= -Number.MAX_SAFE_INTEGER ? integer : BigInt(integer);
}

export function safeAnd(a: number, b: number): Integer {
  return (a | 0) === a && (b | 0) === b ? a & b : fromWords(highWord(a) & highWord(b), a & b);
}

export function safeOr(a: number, b: number): Integer {
  return (a | 0) === a && (b | 0) === b ? a | b : fromWords(highWord(a) | highWord(b), a | b);
}

export function safeXor(a: number, b: number): Integer {
  return (a | 0) === a && (b | 0) === b ? a ^ b : fromWords(highWord(a) ^ highWord(b), a ^ b);
}

/** Exact up to 60, and faster than `**`. */
function powerOfTwo(exponent: number): number {
  return exponent <= 30 ? 1 << exponent : 0x40000000 * (1 << (exponent - 30));
}

/** `ash` where the operands and the result are safe integers, and else `undefined`. */
export function shiftSafely(integer: Value, count: Value): number | undefined {
  if (typeof integer !== 'number' || typeof count !== 'number') return undefined;
  if (count <= 0) return Math.floor(integer / powerOfTwo(Math.min(0 - count, 60)));
  const shifted = integer * powerOfTwo(Math.min(count, 60));
  return Math.abs(shifted) <= Number.MAX_SAFE_INTEGER ? shifted : undefined;
}
