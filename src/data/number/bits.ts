/** Bitwise operations, in two's complement of unlimited width. */
import { defun } from '../../eval/define.ts';
import { highWord, safeAnd, safeOr, safeXor, shiftSafely } from '../../object/bits.ts';
import { checkInteger } from '../../object/check.ts';
import { type Integer, normalizeInteger } from '../../object/number.ts';
import type { Value } from '../../object/value.ts';
import { allowedWidth, integerOperand, integerResult, numberOperand, overflow } from './operand.ts';

/** An operand after the first must be a number before it must be an integer. */
function laterOperand(value: Value): bigint {
  return BigInt(integerOperand(numberOperand(value)));
}

export function bitAnd(a: Value, b: Value): Integer {
  if (typeof a !== 'number' || typeof b !== 'number') return integerResult(BigInt(integerOperand(a)) & laterOperand(b));
  return safeAnd(a, b);
}

export function bitOr(a: Value, b: Value): Integer {
  if (typeof a !== 'number' || typeof b !== 'number') return integerResult(BigInt(integerOperand(a)) | laterOperand(b));
  return safeOr(a, b);
}

export function bitXor(a: Value, b: Value): Integer {
  if (typeof a !== 'number' || typeof b !== 'number') return integerResult(BigInt(integerOperand(a)) ^ laterOperand(b));
  return safeXor(a, b);
}

function fold(operands: Value[], neutral: number, operation: (a: Value, b: Value) => Integer): Integer {
  if (operands.length === 0) return neutral;
  let result = integerOperand(operands[0]);
  for (let at = 1; at < operands.length; at++) result = operation(result, operands[at]);
  return result;
}

defun('logand', { min: 0, max: 'many' }, (operands) => fold(operands, -1, bitAnd));
defun('logior', { min: 0, max: 'many' }, (operands) => fold(operands, 0, bitOr));
defun('logxor', { min: 0, max: 'many' }, (operands) => fold(operands, 0, bitXor));

export const bitNot = defun('lognot', { min: 1, max: 1 }, (value) => bitXor(checkInteger(value), -1));

/** The number of ones in a 32-bit word. */
export function countOnes(word: number): number {
  const inPairs = (word | 0) - ((word >>> 1) & 0x55555555);
  const inFours = (inPairs & 0x33333333) + ((inPairs >>> 2) & 0x33333333);
  return Math.imul((inFours + (inFours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

defun('logcount', { min: 1, max: 1 }, (value) => {
  const signed = checkInteger(value);
  const integer = signed < 0 ? bitNot(signed) : signed;
  if (typeof integer === 'number') return countOnes(integer) + countOnes(highWord(integer));
  let count = 0;
  for (const digit of integer.toString(16)) count += countOnes(parseInt(digit, 16));
  return count;
});

defun('ash', { min: 2, max: 2 }, (value, countValue): Integer => {
  const integer = checkInteger(value);
  const count = checkInteger(countValue);
  const shifted = shiftSafely(integer, count);
  if (shifted !== undefined) return shifted;
  if (integer === 0) return 0;
  if (count <= 0) return normalizeInteger(BigInt(integer) >> BigInt(-count));
  return count >= allowedWidth() ? overflow() : integerResult(BigInt(integer) << BigInt(count));
});
