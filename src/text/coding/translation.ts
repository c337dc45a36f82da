/** Translation tables, which replace characters or sequences of them after decoding and before encoding. */
import { CharTable } from '../../object/char-table.ts';
import { type CharArray, isCharacter } from '../../object/character.ts';
import { Cons } from '../../object/cons.ts';
import { getProperty, listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { type Annotation, CharSink } from './codec/codec.ts';
import { Relocation } from './line-ends.ts';
import type { CodingSystem } from './system.ts';
import {
  enableCharacterTranslation,
  standardTranslationTableForDecode,
  standardTranslationTableForEncode,
} from './variables.ts';

const translationTable = intern('translation-table');
const NO_TABLES: readonly CharTable[] = [];

/** The tables that apply in turn: the coding system's own, then the standard one. */
export function translationTables(system: CodingSystem, direction: 'decode' | 'encode'): readonly CharTable[] {
  const own = direction === 'decode' ? system.decodeTable : system.encodeTable;
  const standard = (direction === 'decode' ? standardTranslationTableForDecode : standardTranslationTableForEncode)
    .value;
  if ((own === nil && standard === nil) || !enableCharacterTranslation.isSet) return NO_TABLES;
  if (direction === 'encode' && system.type === 'raw-text') return NO_TABLES;
  return [...(own instanceof Cons ? listToArray(own) : [own]), standard]
    .map((table) => (table instanceof LispSymbol ? getProperty(table, translationTable) : table))
    .filter((table) => table instanceof CharTable);
}

/** What the tables make of `char`: a character, a vector of them, or a list of (SEQUENCE . REPLACEMENT). */
export function lookUpTranslation(tables: readonly CharTable[], char: number): Value {
  let current = char;
  for (const table of tables) {
    const entry = table.get(current);
    if (isCharacter(entry)) current = entry;
    else if (entry !== nil) return entry;
  }
  return current;
}

/** The replacement that `entry` gives for the text at `at`, and how many characters it stands for. */
function replacementAt(chars: CharArray, at: number, entry: Value): [replacement: Value, length: number] {
  if (!(entry instanceof Cons)) return [entry, 1];
  for (const rule of listToArray(entry)) {
    if (!(rule instanceof Cons) || !(rule.car instanceof LispVector)) continue;
    const { items } = rule.car;
    if (items.length > 0 && items.every((char, index) => chars[at + index] === char)) return [rule.cdr, items.length];
  }
  return [chars[at], 1];
}

export function translate(
  chars: CharArray,
  tables: readonly CharTable[],
  annotations: readonly Annotation[] = [],
): CharArray {
  if (tables.length === 0) return chars;
  const output = new CharSink(chars.length);
  const relocation = new Relocation(annotations);
  for (let at = 0; at < chars.length;) {
    relocation.reach(at, output.length);
    const [replacement, length] = replacementAt(chars, at, lookUpTranslation(tables, chars[at]));
    if (replacement instanceof LispVector) for (const char of replacement.items.filter(isCharacter)) output.push(char);
    else output.push(isCharacter(replacement) ? replacement : chars[at]);
    at += length;
  }
  relocation.finish(output.length);
  return output.finish();
}
