/** `random`, by a small fast generator with a counter (SFC32). Each run starts from a new seed. */
import { defun } from '../../eval/define.ts';
import { mixHash } from '../../object/hashing.ts';
import { type Integer, isInteger, normalizeInteger } from '../../object/number.ts';
import { outOfRange } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { eq, t } from '../../object/symbol.ts';
import { bitLength } from './operand.ts';

const WORD = 2 ** 32;
const FIXNUM_BITS = 62;
const WARM_UP_ROUNDS = 16;

const state = new Int32Array(4);
let isSeeded = false;

function nextWord(): number {
  const word = (state[0] + state[1] + state[3]++) | 0;
  state[0] = state[1] ^ (state[1] >>> 9);
  state[1] = state[2] + (state[2] << 3);
  state[2] = ((state[2] << 21) | (state[2] >>> 11)) + word;
  return word >>> 0;
}

function seed(wordAt: (index: number) => number): void {
  state.set([wordAt(0), wordAt(1), wordAt(2), 1]);
  for (let round = 0; round < WARM_UP_ROUNDS; round++) nextWord();
  isSeeded = true;
}

function randomBits(count: number): bigint {
  let digits = '0x';
  for (let bits = 0; bits < count; bits += 32) digits += nextWord().toString(16).padStart(8, '0');
  return BigInt.asUintN(count, BigInt(digits));
}

/** Draws again rather than favour the low values. */
function randomBelow(limit: Integer): Integer {
  if (typeof limit === 'number' && limit <= WORD) {
    for (;;) {
      const word = nextWord();
      const value = word % limit;
      if (word - value + limit <= WORD) return value;
    }
  }
  const count = bitLength(BigInt(limit));
  for (;;) {
    const value = randomBits(count);
    if (value < limit) return normalizeInteger(value);
  }
}

defun('random', { min: 0, max: 1 }, (limit) => {
  if (limit instanceof LispString) seed((index) => limit.elements().reduce(mixHash, index + 1));
  else if (!isSeeded || eq(limit, t)) seed(() => Math.random() * WORD);
  if (isInteger(limit)) return limit > 0 ? randomBelow(limit) : outOfRange(limit);
  return normalizeInteger(BigInt.asIntN(FIXNUM_BITS, randomBits(FIXNUM_BITS)));
});
