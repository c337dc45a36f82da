/** The first pass of a dump: finding every object, its parts, and which objects need a record of their own. */
import { activeBindings } from '../../eval/bindings.ts';
import { builtInVariables } from '../../eval/defvar.ts';
import { Cons } from '../../object/cons.ts';
import { Closure, Subr } from '../../object/function.ts';
import { HashTable } from '../../object/hash-table.ts';
import { initialObarray } from '../../object/obarray.ts';
import { Lazy } from '../../object/persistence.ts';
import { LispSymbol } from '../../object/symbol.ts';
import { referentsOf } from '../referents.ts';
import { isCold } from './cold-list.ts';

/** Nesting beyond this gets records of its own, which keeps writer and reader off the stack's limit. */
const DEEPEST_INLINE = 60;

export class Snapshot {
  readonly symbols: LispSymbol[] = [];
  /** The objects with a record of their own, and the index of each. */
  readonly shared = new Map<object, number>();
  /** A getter may make its value anew at each call, so the parts of an object are asked for once. */
  private readonly parts = new Map<object, readonly unknown[]>();
  /** A `let` around the dump of a built-in variable, as of `load-file-name`, ends with this run. */
  private readonly topLevelValues = new Map<LispSymbol, unknown>();

  constructor(roots: object) {
    for (const { variable, scope, saved } of activeBindings().reverse()) {
      if (scope === null && builtInVariables.has(variable)) this.topLevelValues.set(variable, saved);
    }
    this.visit(roots);
    // Reading a function that was put off interns more symbols, which this loop then comes to.
    for (const symbol of initialObarray.all().values()) {
      this.symbols.push(symbol);
      for (const part of this.partsOf(symbol)) this.visit(part);
    }
  }

  partsOf(object: object): readonly unknown[] {
    let parts = this.parts.get(object);
    if (parts === undefined) this.parts.set(object, (parts = this.decodedParts(object)));
    return parts;
  }

  private decodedParts(object: object): readonly unknown[] {
    if (object instanceof Lazy) return [object.value];
    if (object instanceof Cons) return [object.car, object.cdr];
    if (object instanceof Closure) return [object.code, object.environment];
    // The entries are a table's last field.
    if (object instanceof HashTable) return referentsOf(object).with(-1, object.storedInImage());
    if (!(object instanceof LispSymbol)) return referentsOf(object);
    object.loadVariable();
    const value = this.topLevelValues.has(object) ? this.topLevelValues.get(object) : referentsOf(object)[0];
    return [value, object.definition, object.plist];
  }

  private visit(start: unknown): void {
    const pending: [unknown, number][] = [[start, 0]];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const [object, depth] = next;
      if (!isWrittenOut(object)) continue;
      const isKnown = this.parts.has(object);
      const isDeep = depth > DEEPEST_INLINE;
      if (
        (isKnown || isDeep || object instanceof Lazy || (object instanceof Cons && isCold(object))) &&
        !this.shared.has(object)
      ) {
        this.shared.set(object, this.shared.size);
      }
      if (isKnown) continue;
      const inner = isDeep ? 1 : depth + 1;
      // The cells of a list are written in a row, so following a cdr is no nesting.
      this.partsOf(object).forEach((part, index) => {
        const isRest = object instanceof Cons && index === 1 && part instanceof Cons;
        if (typeof part === 'object') pending.push([part, isRest ? inner - 1 : inner]);
      });
    }
  }
}

/** Whether the image holds `value` itself, rather than a number or a name for it. */
export function isWrittenOut(value: unknown): value is object {
  if (typeof value !== 'object' || value === null || value === initialObarray || value instanceof Subr) return false;
  return !(value instanceof LispSymbol && value.home === 'initial');
}
