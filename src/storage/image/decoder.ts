/**
 * Decoding the records of an image. An object is made as an empty shell and then filled, so that its
 * parts can refer back to it. One with a record of its own is decoded once, when it is first needed.
 */
import { entryForSlots } from '../../eval/closure.ts';
import { primitives } from '../../eval/define.ts';
import { builtInVariables } from '../../eval/defvar.ts';
import { runSource } from '../../eval/interpreter.ts';
import { unitsToString } from '../../object/character.ts';
import { Cons } from '../../object/cons.ts';
import { Closure, ClosureSlot, Code } from '../../object/function.ts';
import type { IntervalTree } from '../../object/interval/tree.ts';
import { compact, LispFloat } from '../../object/number.ts';
import { initialObarray } from '../../object/obarray.ts';
import { Lazy, type StoredType, storedTypesByName } from '../../object/persistence.ts';
import { error } from '../../object/signal.ts';
import { LispString, makeMultibyteString } from '../../object/string.ts';
import { LispSymbol, Localized, Trap } from '../../object/symbol.ts';
import type { Value } from '../../object/value.ts';
import { filledArray, LispRecord, LispVector } from '../../object/vector.ts';
import type { Fields } from '../referents.ts';
import { coldList } from './cold-list.ts';
import { Tag, TYPED_ARRAYS, VariableBit } from './format.ts';
import { migrations } from './migrations.ts';

/** Shared objects that nest deeper than this are filled later, from a list. */
const DEEPEST_SHARED = 8;

const doubleBytes = new Uint8Array(8);
const doubleView = new Float64Array(doubleBytes.buffer);
const UNFILLED_CODE = new Code([], runSource);

/** Sets the variable cells of `symbol` from the bits of its record and the value that follows them. */
export function restoreVariable(symbol: LispSymbol, bits: number, value: unknown): void {
  const builtIn = builtInVariables.get(symbol);
  symbol.special = (bits & VariableBit.special) !== 0;
  symbol.traps = builtIn?.traps ?? 0;
  if ((bits & VariableBit.constant) !== 0) symbol.traps |= Trap.constant;
  if ((bits & VariableBit.watched) !== 0) symbol.traps |= Trap.watched;
  if ((bits & VariableBit.alias) !== 0) {
    symbol.traps |= Trap.alias;
    symbol.alias = value as LispSymbol;
  } else if ((bits & VariableBit.local) !== 0) {
    symbol.traps |= Trap.local;
    symbol.localized = new Localized(value as Value | undefined);
    symbol.localized.automatic = (bits & VariableBit.automatic) !== 0;
  } else if (builtIn?.options.compute === undefined) {
    symbol.value = value as Value | undefined;
  }
}

/** A shell that is still to be filled, with where its record and its parts start. */
interface Unfilled {
  readonly tag: Tag;
  readonly shell: object;
  readonly start: number;
  readonly parts: number;
}

export class Decoder {
  private readonly bytes: Uint8Array;
  private readonly sharedOffsets: Uint32Array;
  private readonly symbolAt: (index: number) => LispSymbol;
  private readonly shared = new Map<number, unknown>();
  private at = 0;
  private depth = 0;
  private lastDeferred: { readonly code: Code; readonly constants: number } | undefined;
  /** What the running calls of `decode` have begun, have put off, and have to revive. */
  private readonly begun: number[] = [];
  private begunCount = 0;
  private readonly deferred: Unfilled[] = [];
  private readonly unrevived: [StoredType, object][] = [];

  constructor(bytes: Uint8Array, sharedOffsets: Uint32Array, symbolAt: (index: number) => LispSymbol) {
    this.bytes = bytes;
    this.sharedOffsets = sharedOffsets;
    this.symbolAt = symbolAt;
  }

  /** The value of the record at `offset`. If that fails, as when the stack is full, it leaves no trace. */
  decode(offset: number): unknown {
    const { at, depth, begun, deferred, unrevived } = this;
    const firstBegun = this.begunCount;
    const firstDeferred = deferred.length;
    const firstUnrevived = unrevived.length;
    this.at = offset;
    this.depth = 0;
    try {
      const value = this.value();
      while (deferred.length > firstDeferred) this.fillLater(deferred.pop());
      for (let index = firstUnrevived; index < unrevived.length; index++)
        unrevived[index][0].revive?.(unrevived[index][1]);
      return value;
    } catch (thrown) {
      for (const index of begun.slice(firstBegun, this.begunCount)) this.shared.delete(index);
      deferred.length = firstDeferred;
      throw thrown;
    } finally {
      this.at = at;
      this.depth = depth;
      this.begunCount = firstBegun;
      if (unrevived.length > firstUnrevived) unrevived.length = firstUnrevived;
    }
  }

  private fillLater(unfilled: Unfilled | undefined): void {
    if (unfilled === undefined) return;
    this.at = unfilled.parts;
    this.fill(unfilled.tag, unfilled.shell, unfilled.start);
  }

  textAt(offset: number): string {
    const { at } = this;
    this.at = offset;
    const text = this.text();
    this.at = at;
    return text;
  }

  private count(): number {
    let byte = this.bytes[this.at++];
    let count = byte & 0x7f;
    for (let shift = 7; byte >= 0x80; shift += 7) {
      byte = this.bytes[this.at++];
      count |= (byte & 0x7f) << shift;
    }
    return count;
  }

  private text(): string {
    const header = this.count();
    const length = header >> 1;
    if ((header & 1) === 0) return unitsToString(this.bytes, this.at, (this.at += length));
    const units: number[] = [];
    while (units.length < length) units.push(this.count());
    return unitsToString(units, 0, length);
  }

  private double(): number {
    doubleBytes.set(this.bytes.subarray(this.at, (this.at += 8)));
    return doubleView[0];
  }

  private value(): unknown {
    const tag: Tag = this.bytes[this.at++];
    switch (tag) {
      case Tag.list: {
        const list = new Cons(null, null);
        this.fillList(list);
        return list;
      }
      case Tag.unibyteString: {
        const string = new LispString(this.text(), false);
        string.intervals = this.value() as IntervalTree | null;
        return string;
      }
      case Tag.symbol:
        return this.symbolAt(this.count());
      case Tag.nil:
        return null;
      case Tag.natural:
        return this.count();
      case Tag.shared:
        return this.sharedValue(this.count());
      case Tag.undefined:
        return undefined;
      case Tag.true:
        return true;
      case Tag.false:
        return false;
      case Tag.double:
        return compact(this.double());
      case Tag.bigint:
        return BigInt(this.text());
      case Tag.text:
        return this.text();
      case Tag.initialObarray:
        return initialObarray;
      case Tag.primitive: {
        const name = this.text();
        return primitives.get(name) ?? error(`The image needs the primitive ${name}, which is not defined`);
      }
      default: {
        const start = this.at;
        const shell = this.shell(tag);
        this.fill(tag, shell, start);
        return shell;
      }
    }
  }

  private sharedValue(index: number): unknown {
    const known = this.shared.get(index);
    if (known !== undefined) return known;
    const resume = this.at;
    const tag: Tag = this.bytes[this.sharedOffsets[index]];
    const start = (this.at = this.sharedOffsets[index] + 1);
    const shell = this.shell(tag);
    this.shared.set(index, shell);
    this.begun[this.begunCount++] = index;
    if (this.depth < DEEPEST_SHARED || tag === Tag.array || tag === Tag.code) {
      this.depth++;
      this.fill(tag, shell, start);
      this.depth--;
    } else {
      this.deferred.push({ tag, shell, start, parts: this.at });
    }
    this.at = resume;
    return shell;
  }

  /** A method that makes a closure allocates at every call, so those that run often leave it to this one. */
  private later(offset: number): () => unknown {
    return () => this.decode(offset);
  }

  private layout(): string[] {
    return this.value() as string[];
  }

  private storedType(name: string): StoredType {
    return (
      storedTypesByName.get(name) ??
      storedTypesByName.get(migrations.types.get(name) ?? '') ??
      error(`The image holds a ${name}, which this Eland does not know`)
    );
  }

  /** Makes an object without its parts. `fill` goes on from where this stops, or again from the start. */
  private shell(tag: Tag): object {
    switch (tag) {
      case Tag.list:
        return new Cons(null, null);
      case Tag.unibyteString:
        return new LispString(this.text(), false);
      case Tag.multibyteString:
        return makeMultibyteString(this.text());
      case Tag.vector:
        return new LispVector(filledArray(this.count(), null));
      case Tag.record:
        return new LispRecord(filledArray(this.count(), null));
      case Tag.array:
        return [];
      case Tag.closure:
        return new Closure(UNFILLED_CODE, null);
      case Tag.code:
        return new Code(filledArray(this.count(), null), runSource);
      case Tag.float:
        return new LispFloat(this.double());
      case Tag.otherSymbol:
        return new LispSymbol(this.text());
      case Tag.lazy:
        this.count();
        return new Lazy(this.later(this.at));
      case Tag.coldList:
        return coldList(this.later(this.at) as () => Cons);
      case Tag.map:
        return new Map();
      case Tag.set:
        return new Set();
      case Tag.plainObject:
        return {};
      case Tag.stored:
        return this.storedType(this.layout()[0]).blank();
      case Tag.typedArray: {
        const length = this.count();
        const kind = TYPED_ARRAYS[this.bytes[this.at++]];
        return new kind(new Uint8Array(this.bytes.subarray(this.at, (this.at += length))).buffer);
      }
      default:
        return error('The image is damaged');
    }
  }

  private fillItems(items: unknown[]): void {
    for (let index = 0; index < items.length; index++) items[index] = this.value();
  }

  private fillList(first: Cons): void {
    let cell = first;
    for (let left = this.count(); left > 1; left--) {
      cell.car = this.value() as Value;
      cell = cell.cdr = new Cons(null, null);
    }
    cell.car = this.value() as Value;
    cell.cdr = this.value() as Value;
  }

  /** Passes over a reference to a shared object that has not been decoded, and returns its index. */
  private skipUndecoded(): number | undefined {
    const start = this.at;
    const index = this.bytes[this.at++] === Tag.shared ? this.count() : undefined;
    if (index !== undefined && !this.shared.has(index)) return index;
    this.at = start;
    return undefined;
  }

  /** The constants of byte code stay in the image until they are needed, since most functions that are met never run. */
  private fillCode(code: Code): void {
    const { slots } = code;
    let constants: number | undefined;
    let reference = 0;
    code.captured = this.count();
    for (let index = 0; index < slots.length; index++) {
      if (index === ClosureSlot.environment && code.entry !== runSource) {
        reference = this.at;
        constants = this.skipUndecoded();
        if (constants !== undefined) continue;
      }
      slots[index] = this.value() as Value;
      // The kind of entry is settled before the constants, which may hold a closure of this code.
      if (index === ClosureSlot.code) code.entry = entryForSlots(slots);
    }
    if (constants === undefined) return;
    this.lastDeferred = { code, constants };
    this.deferConstants(code, reference);
  }

  private deferConstants(code: Code, reference: number): void {
    const { slots } = code;
    code.defer(() => {
      slots[ClosureSlot.environment] = this.decode(reference) as Value;
      return slots;
    });
  }

  private fillClosure(closure: Closure): void {
    this.count();
    const code = this.value() as Code;
    closure.code = code;
    closure.run = code.entry;
    const start = this.at;
    if (this.lastDeferred?.code === code && this.skipUndecoded() === this.lastDeferred.constants) {
      closure.environment = undefined;
      return;
    }
    this.at = start;
    closure.environment = this.value() as Value;
  }

  private fillSymbol(symbol: LispSymbol): void {
    symbol.home = this.bytes[this.at++] === 0 ? 'none' : 'other';
    restoreVariable(symbol, this.bytes[this.at++], this.value());
    symbol.functionCell = this.value() as Value;
    symbol.plistCell = this.value() as Value;
  }

  private migrateField(object: Fields, typeName: string, field: string, value: unknown): void {
    const successor = migrations.fields.get(`${migrations.types.get(typeName) ?? typeName}.${field}`);
    if (typeof successor === 'string') object[successor] = value;
  }

  /** A field that the type has lost is skipped, and one that it has gained keeps its blank value. */
  private fillFields(object: object): void {
    const layout = this.layout();
    const type = layout[0] === '' ? undefined : this.storedType(layout[0]);
    for (let index = 1; index < layout.length; index++) {
      const value = this.value();
      if (type === undefined || type.fields.includes(layout[index])) (object as Fields)[layout[index]] = value;
      else this.migrateField(object as Fields, layout[0], layout[index], value);
    }
    if (type?.revive !== undefined) this.unrevived.push([type, object]);
  }

  /** `shell` is what `shell` has made for `tag`. Going by the tag saves asking its class, which is slow in cold code. */
  private fill(tag: Tag, shell: object, start: number): void {
    switch (tag) {
      case Tag.list:
        return this.fillList(shell as Cons);
      case Tag.unibyteString:
      case Tag.multibyteString:
        (shell as LispString).intervals = this.value() as IntervalTree | null;
        return;
      case Tag.vector:
        return this.fillItems((shell as LispVector).items);
      case Tag.record:
        return this.fillItems((shell as LispRecord).slots);
      case Tag.code:
        return this.fillCode(shell as Code);
      case Tag.closure:
        return this.fillClosure(shell as Closure);
      case Tag.otherSymbol:
        return this.fillSymbol(shell as LispSymbol);
      case Tag.stored:
      case Tag.plainObject:
        this.at = start;
        return this.fillFields(shell);
      default:
        this.fillCollection(shell);
    }
  }

  private fillCollection(shell: object): void {
    if (Array.isArray(shell)) {
      for (let left = this.count(); left > 0; left--) shell.push(this.value());
    } else if (shell instanceof Map) {
      for (let left = this.count(); left > 0; left -= 2) shell.set(this.value(), this.value());
    } else if (shell instanceof Set) {
      for (let left = this.count(); left > 0; left--) shell.add(this.value());
    }
  }
}
