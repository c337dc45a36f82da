/** Counting the Lisp objects that symbols, roots, frames and bindings reach. What is still in the image stays there. */
import { stringByteLength } from '../data/string/construction.ts';
import { activeBindings } from '../eval/bindings.ts';
import { frames, machine } from '../eval/frames.ts';
import { WORD } from '../object/allocation.ts';
import { BoolVector } from '../object/bool-vector.ts';
import { Cons } from '../object/cons.ts';
import { Closure, Code } from '../object/function.ts';
import { HashTable, weakTables } from '../object/hash-table.ts';
import { IntervalTree } from '../object/interval/tree.ts';
import { LispFloat } from '../object/number.ts';
import { initialObarray } from '../object/obarray.ts';
import { Opaque } from '../object/opaque.ts';
import { roots } from '../object/persistence.ts';
import { LispString } from '../object/string.ts';
import { LispSymbol } from '../object/symbol.ts';
import { LispRecord, LispVector } from '../object/vector.ts';
import { SubCharTable } from '../object/char-block.ts';
import { LispBuffer } from '../text/buffer/buffer.ts';
import { referentsOf } from './referents.ts';
import { objectSizes } from './sizes.ts';

/** The words that `object` has beyond its head, if Emacs counts it as a vector. */
function slotCount(object: object, parts: readonly unknown[]): number | undefined {
  if (object instanceof LispVector || object instanceof LispRecord || object instanceof Closure) return parts.length;
  if (object instanceof BoolVector) return Math.ceil(object.bytes.length / WORD);
  if (object instanceof HashTable) return 4 * object.decodedCount;
  if (object instanceof SubCharTable) return object.stored.isMade ? object.entries.length : 0;
  return object instanceof Opaque ? parts.length : undefined;
}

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

  count(object: object, parts: readonly unknown[]): void {
    if (object instanceof Cons) {
      this.conses++;
    } else if (object instanceof LispSymbol) {
      this.symbols++;
    } else if (object instanceof LispString) {
      this.strings++;
      this.stringBytes += stringByteLength(object);
    } else if (object instanceof LispFloat) {
      this.floats++;
    } else if (object instanceof IntervalTree) {
      object.forEach(0, object.length, () => this.intervals++);
    } else if (object instanceof LispBuffer) {
      this.buffers++;
    } else if (object instanceof Code) {
      this.vectorSlots += parts.length;
    } else {
      const slots = slotCount(object, parts);
      if (slots !== undefined) this.vectors++;
      this.vectorSlots += slots ?? 0;
    }
  }

  /** The bytes of all that was counted, except buffers. */
  get bytes(): number {
    const sizes = objectSizes();
    return (
      this.conses * sizes.cons +
      this.symbols * sizes.symbol +
      this.strings * sizes.string +
      this.stringBytes +
      this.vectors * sizes.vector +
      this.vectorSlots * WORD +
      this.floats * sizes.float +
      this.intervals * sizes.interval
    );
  }
}

/** V8 refuses to grow a `Set` much beyond this. */
const LARGEST_SET = 2 ** 23;

/** A set of objects that can be as large as the heap. */
export class ObjectSet {
  private readonly full: Set<object>[] = [];
  private last = new Set<object>();

  get size(): number {
    return this.full.length * LARGEST_SET + this.last.size;
  }

  has(object: object): boolean {
    return this.last.has(object) || this.full.some((set) => set.has(object));
  }

  /** The engine's compiler may hold on to a set that is no longer in use, which must then keep nothing alive. */
  clear(): void {
    for (const set of [...this.full.splice(0), this.last]) set.clear();
  }

  /** Returns whether `object` is new. */
  add(object: object): boolean {
    if (this.full.length > 0 && this.has(object)) return false;
    const { last } = this;
    const { size } = last;
    if (last.add(object).size === size) return false;
    if (last.size === LARGEST_SET) {
      this.full.push(last);
      this.last = new Set();
    }
    return true;
  }
}

/** A weak table that a collection has left is in use, even if only compiled code holds it. */
export function censusRoots(): unknown[] {
  return [
    initialObarray,
    ...roots.values(),
    frames.slice(0, machine.top),
    activeBindings().map((binding) => binding.saved),
    Array.from(weakTables, (reference) => reference.deref()),
  ];
}

/** Visits what `pending` reaches, but not through `known`, and returns those objects. It empties `pending`. */
export function trace(
  pending: unknown[],
  known: ObjectSet | undefined,
  visit: (object: object, parts: readonly unknown[]) => void,
): ObjectSet {
  const seen = new ObjectSet();
  while (pending.length > 0) {
    const object = pending.pop();
    if (typeof object !== 'object' || object === null || known?.has(object) === true || !seen.add(object)) continue;
    const parts = referentsOf(object);
    visit(object, parts);
    for (let at = parts.length - 1; at >= 0; at--) if (typeof parts[at] === 'object') pending.push(parts[at]);
  }
  return seen;
}
