/** Counting the Lisp objects on the heap that symbols, roots and frames reach. */
import { frames, machine } from '../eval/frames.ts';
import { Cons } from '../object/cons.ts';
import { Closure } from '../object/function.ts';
import { LispFloat } from '../object/number.ts';
import { initialObarray } from '../object/obarray.ts';
import { Opaque } from '../object/opaque.ts';
import { roots } from '../object/persistence.ts';
import { LispString } from '../object/string.ts';
import { LispSymbol } from '../object/symbol.ts';
import { LispRecord, LispVector } from '../object/vector.ts';
import { IntervalTree } from '../object/interval/tree.ts';
import { referentsOf } from './referents.ts';

export class Census {
  conses = 0;
  symbols = 0;
  strings = 0;
  stringBytes = 0;
  vectors = 0;
  vectorSlots = 0;
  floats = 0;
  intervals = 0;
  buffers = 0;

  count(object: object, partCount: number): void {
    if (object instanceof Cons) {
      this.conses++;
    } else if (object instanceof LispSymbol) {
      this.symbols++;
    } else if (object instanceof LispString) {
      this.strings++;
      this.stringBytes += object.length;
    } else if (object instanceof LispFloat) {
      this.floats++;
    } else if (object instanceof IntervalTree) {
      this.intervals++;
    } else if (object instanceof Opaque && object.typeName === 'buffer') {
      this.buffers++;
    } else if ([LispVector, LispRecord, Closure, Opaque].some((kind) => object instanceof kind)) {
      this.vectors++;
      this.vectorSlots += partCount;
    }
  }
}

export function takeCensus(): Census {
  const census = new Census();
  const seen = new Set<object>();
  const pending: unknown[] = [initialObarray, roots, frames.slice(0, machine.top)];
  while (pending.length > 0) {
    const object = pending.pop();
    if (typeof object !== 'object' || object === null || seen.has(object)) continue;
    seen.add(object);
    const parts = referentsOf(object);
    census.count(object, parts.length);
    for (const part of parts) pending.push(part);
  }
  return census;
}
