/** Key sequences. In a unibyte string, the high bit of a byte stands for the meta modifier. */
import { META_BIT } from '../../object/character.ts';
import { wrongType } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import type { Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';

/** The events of a string or a vector, for reading only. */
export function keyEvents(key: Value): readonly Value[] {
  if (key instanceof LispVector) return key.items;
  if (!(key instanceof LispString)) return wrongType('arrayp', key);
  const events: Value[] = [];
  for (let at = 0; at < key.length; at++) {
    const char = key.at(at);
    events.push(key.multibyte || char < 0x80 ? char : (char & 0x7f) | META_BIT);
  }
  return events;
}

export function isMetaChar(event: Value): event is number {
  return typeof event === 'number' && (event & META_BIT) !== 0;
}
