/** The instructions of CCL that look things up in translation tables, hash tables and code conversion maps. */
import type { Variable } from '../../eval/defvar.ts';
import { CharTable } from '../../object/char-table.ts';
import { isCharacter } from '../../object/character.ts';
import { cdrSafe, Cons } from '../../object/cons.ts';
import { HashTable } from '../../object/hash-table.ts';
import { intern } from '../../object/obarray.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { translationTableVector } from '../character/variables.ts';
import { codeConversionMapVector, translationHashTableVector } from './registry.ts';

const lambda = intern('lambda');

/** Each of these variables holds a vector of (NAME . TABLE). */
function numberedTable(variable: Variable, id: number): Value {
  const { value } = variable;
  return value instanceof LispVector ? cdrSafe(value.items[id] ?? nil) : nil;
}

export function translateChar(tableId: number, char: number): number {
  const table = numberedTable(translationTableVector, tableId);
  const translated = table instanceof CharTable && isCharacter(char) ? table.get(char) : nil;
  return isCharacter(translated) ? translated : char;
}

export function lookUpHashed(tableId: number, key: number): Value | undefined {
  const table = numberedTable(translationHashTableVector, tableId);
  return table instanceof HashTable ? table.get(key) : undefined;
}

/** A map is [START VALUE...], or [t VALUE START END] for one value throughout. */
function mapEntry(mapId: number, key: number): Value {
  const map = numberedTable(codeConversionMapVector, mapId);
  if (!(map instanceof LispVector)) return nil;
  const [start, value, from, to] = map.items;
  if (start === t) return map.items.length === 4 && key >= Number(from) && key < Number(to) ? value : nil;
  return typeof start === 'number' && key >= start ? (map.items[key - start + 1] ?? nil) : nil;
}

/** The index of the map that decided, or -1, and the value that the key has become. */
export type Mapped = [index: number, value: number];

/** What a map makes of `key`: a number, 'stop' for `lambda`, or `null` if it has nothing. t keeps the key. */
function applyMap(mapId: number, key: number): number | 'stop' | null {
  const entry = mapEntry(mapId, key);
  const value = entry instanceof Cons ? entry.cdr : entry;
  if (typeof value === 'number') return value;
  if (entry === t) return key;
  return entry === lambda ? 'stop' : null;
}

/** The first of the maps from `first` on that has `key`. */
export function mapFirst(mapIds: Int32Array, first: number, key: number): Mapped {
  for (let index = first; index >= 0 && index < mapIds.length; index++) {
    const value = applyMap(mapIds[index], key);
    if (value !== null) return [index, value === 'stop' ? key : value];
  }
  return [-1, key];
}

/**
 * Like `mapFirst`, where a negative ID opens a group of that many maps. A map that has the key ends
 * its group, and the maps after the group go on with its value. t passes the key on, and `lambda` ends everything.
 */
export function mapInGroups(mapIds: Int32Array, first: number, key: number): Mapped {
  let result: Mapped = [-1, key];
  const groupEnds: number[] = [];
  for (let index = 0; first >= 0 && index < mapIds.length;) {
    while ((groupEnds.at(-1) ?? Infinity) <= index) groupEnds.pop();
    if (mapIds[index] < 0) groupEnds.push(index + 1 - mapIds[index]);
    const isSkipped = mapIds[index] < 0 || index < first || mapEntry(mapIds[index], result[1]) === t;
    const value = isSkipped ? null : applyMap(mapIds[index], result[1]);
    if (value === 'stop') return [index, result[1]];
    if (value !== null) result = [index, value];
    index = value === null ? index + 1 : (groupEnds.pop() ?? mapIds.length);
  }
  return result;
}
