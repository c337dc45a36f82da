/** Bool-vector primitives. */
import { defun } from '../../eval/define.ts';
import { BULK, reserveBulk } from '../../object/allocation.ts';
import { BoolVector } from '../../object/bool-vector.ts';
import { checkWholeNumber } from '../../object/check.ts';
import { outOfRange, signal, wrongType } from '../../object/signal.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { countOnes } from '../number/bits.ts';
import { memoryExhausted } from './items.ts';

const MOST_BITS = 2 ** 32 - 1;

function checkBoolVector(value: Value): BoolVector {
  return value instanceof BoolVector ? value : wrongType('bool-vector-p', value);
}

function checkSameLength(...vectors: BoolVector[]): void {
  const lengths = vectors.map(({ length }) => length);
  if (lengths.some((length) => length !== lengths[0])) signal('wrong-length-argument', ...lengths);
}

defun('make-bool-vector', { min: 2, max: 2 }, (length, initial) => {
  const count = checkWholeNumber(length);
  if (count > MOST_BITS) memoryExhausted(count / 8);
  if (count / 64 > BULK) reserveBulk(count / 8, true);
  return new BoolVector(count).fill(initial !== nil);
});

defun('bool-vector', { min: 0, max: 'many' }, (items) => {
  const bits = new BoolVector(items.length);
  items.forEach((item, at) => bits.set(at, item !== nil));
  return bits;
});

/** Which bits a result has, by which operands have them. Each is a byte of all ones or all zeros. */
interface Combination {
  readonly both: number;
  readonly onlyFirst: number;
  readonly onlySecond: number;
}

/** With a destination, the result is nil unless that has changed. */
function defineCombination(name: string, { both, onlyFirst, onlySecond }: Combination): void {
  defun(name, { min: 2, max: 3 }, (first, second, destination) => {
    const a = checkBoolVector(first);
    const b = checkBoolVector(second);
    if (destination === nil) checkSameLength(a, b);
    const result = destination === nil ? new BoolVector(a.length) : checkBoolVector(destination);
    checkSameLength(a, b, result);
    let hasChanged = destination === nil;
    for (let at = 0; at < result.bytes.length; at++) {
      const x = a.bytes[at];
      const y = b.bytes[at];
      const byte = (x & y & both) | (x & ~y & onlyFirst) | (~x & y & onlySecond);
      hasChanged ||= byte !== result.bytes[at];
      result.bytes[at] = byte;
    }
    return hasChanged ? result : nil;
  });
}

defineCombination('bool-vector-union', { both: 0xff, onlyFirst: 0xff, onlySecond: 0xff });
defineCombination('bool-vector-intersection', { both: 0xff, onlyFirst: 0, onlySecond: 0 });
defineCombination('bool-vector-exclusive-or', { both: 0, onlyFirst: 0xff, onlySecond: 0xff });
defineCombination('bool-vector-set-difference', { both: 0, onlyFirst: 0xff, onlySecond: 0 });

defun('bool-vector-subsetp', { min: 2, max: 2 }, (first, second) => {
  const a = checkBoolVector(first);
  const b = checkBoolVector(second);
  checkSameLength(a, b, b);
  return truth(a.bytes.every((byte, at) => (byte & ~b.bytes[at]) === 0));
});

defun('bool-vector-not', { min: 1, max: 2 }, (value, destination) => {
  const source = checkBoolVector(value);
  const result = destination === nil ? new BoolVector(source.length) : checkBoolVector(destination);
  checkSameLength(source, result);
  source.bytes.forEach((byte, at) => (result.bytes[at] = ~byte));
  result.clearPadding();
  return result;
});

defun('bool-vector-count-population', { min: 1, max: 1 }, (value) => {
  const { bytes } = checkBoolVector(value);
  let count = 0;
  for (let at = 0; at < bytes.length; at++) count += countOnes(bytes[at]);
  return count;
});

defun('bool-vector-count-consecutive', { min: 3, max: 3 }, (value, bitValue, index) => {
  const bits = checkBoolVector(value);
  const start = checkWholeNumber(index);
  if (start > bits.length) outOfRange(bits, index);
  const bit = bitValue !== nil;
  const wholeByte = bit ? 0xff : 0;
  let end = start;
  while (end < bits.length && bits.get(end) === bit) {
    end += (end & 7) === 0 && bits.bytes[end >>> 3] === wholeByte ? 8 : 1;
  }
  return Math.min(end, bits.length) - start;
});
