/** The sequences that the special keys of ANSI terminals send. The library's `term/` files add the rest. */
import { intern } from '../../object/obarray.ts';
import { makeString } from '../../object/string.ts';
import type { Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { invoke } from '../invoke.ts';
import { inputDecodeMap } from './variables.ts';

const CURSOR_KEYS = { A: 'up', B: 'down', C: 'right', D: 'left', H: 'home', F: 'end' };
const FIRST_FUNCTION_KEYS = { P: 'f1', Q: 'f2', R: 'f3', S: 'f4' };
const NUMBERED_KEYS = {
  1: 'home',
  2: 'insertchar',
  3: 'deletechar',
  4: 'end',
  5: 'prior',
  6: 'next',
  15: 'f5',
  17: 'f6',
  18: 'f7',
  19: 'f8',
  20: 'f9',
  21: 'f10',
  23: 'f11',
  24: 'f12',
};

export function defineFunctionKeys(): void {
  const define = (sequence: string, key: string): Value =>
    invoke('define-key', inputDecodeMap.value, makeString(`\x1b${sequence}`), new LispVector([intern(key)]));
  for (const [letter, key] of Object.entries({ ...CURSOR_KEYS, ...FIRST_FUNCTION_KEYS })) define(`O${letter}`, key);
  for (const [letter, key] of Object.entries(CURSOR_KEYS)) define(`[${letter}`, key);
  for (const [number, key] of Object.entries(NUMBERED_KEYS)) define(`[${number}~`, key);
  define('[Z', 'backtab');
}
