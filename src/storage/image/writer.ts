/** Writing the whole heap as an image. */
import { primitives } from '../../eval/define.ts';
import { builtInVariables } from '../../eval/defvar.ts';
import { Cons } from '../../object/cons.ts';
import { Closure, Code, Subr } from '../../object/function.ts';
import { LispFloat } from '../../object/number.ts';
import { initialObarray } from '../../object/obarray.ts';
import { Opaque } from '../../object/opaque.ts';
import { Lazy, roots } from '../../object/persistence.ts';
import { error } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { LispSymbol, Trap } from '../../object/symbol.ts';
import { LispRecord, LispVector } from '../../object/vector.ts';
import { isPlainObject, storedTypeOf } from '../referents.ts';
import { isCold } from './cold-list.ts';
import { checksumOf } from './checksum.ts';
import { FORMAT_VERSION, hashName, Header, MAGIC, SymbolWord, Tag, TYPED_ARRAYS, VariableBit } from './format.ts';
import { Output } from './output.ts';
import { Snapshot } from './snapshot.ts';

function variableBits(symbol: LispSymbol): number {
  return (
    (symbol.special ? VariableBit.special : 0) |
    ((symbol.traps & Trap.constant) !== 0 ? VariableBit.constant : 0) |
    ((symbol.traps & Trap.watched) !== 0 ? VariableBit.watched : 0) |
    (symbol.localized !== null ? VariableBit.local : 0) |
    (symbol.localized?.automatic === true ? VariableBit.automatic : 0) |
    (symbol.alias !== null ? VariableBit.alias : 0)
  );
}

function containerTag(object: object): Tag | undefined {
  if (object instanceof LispVector) return Tag.vector;
  if (object instanceof LispRecord) return Tag.record;
  if (object instanceof Closure) return Tag.closure;
  if (object instanceof Lazy) return Tag.lazy;
  if (object instanceof Map) return Tag.map;
  if (object instanceof Set) return Tag.set;
  return Array.isArray(object) ? Tag.array : undefined;
}

function refuse(object: object): never {
  const name = object instanceof Opaque ? `#<${object.describe(() => '...', true)}>` : object.constructor.name;
  return error(`An image cannot hold ${name}`);
}

class Writer {
  private readonly output = new Output();
  private readonly snapshot = new Snapshot(roots);
  private readonly symbolIndices = new Map(this.snapshot.symbols.map((symbol, index) => [symbol, index]));
  /** A type's name and the names of its fields are written once, as a shared array. */
  private readonly layouts = new Map<string, string[]>();

  write(): Uint8Array {
    const { output, snapshot } = this;
    const header = new Uint32Array(Header.size);
    output.words(header);
    header[Header.roots] = this.record(roots);
    const symbols = Uint32Array.from(snapshot.symbols.flatMap((symbol) => this.symbolWords(symbol)));
    const shared: number[] = [];
    for (const object of snapshot.shared.keys()) {
      shared.push(output.length);
      this.object(object);
    }
    const buckets = this.buckets();
    header[Header.symbols] = output.words(symbols);
    header[Header.symbolCount] = symbols.length / SymbolWord.size;
    header[Header.buckets] = output.words(buckets);
    header[Header.bucketCount] = buckets.length;
    header[Header.shared] = output.words(Uint32Array.from(shared));
    header[Header.sharedCount] = shared.length;
    header[Header.version] = FORMAT_VERSION;
    header[Header.length] = output.length;
    const bytes = output.finish();
    const words = new Uint32Array(bytes.buffer);
    words.set(header);
    words[Header.checksum] = checksumOf(bytes);
    bytes.set(Array.from(MAGIC, (letter) => letter.charCodeAt(0)));
    return bytes;
  }

  private buckets(): Uint32Array {
    const { symbols } = this.snapshot;
    const buckets = new Uint32Array(2 ** Math.ceil(Math.log2(3 * symbols.length)));
    symbols.forEach((symbol, index) => {
      let at = hashName(symbol.name);
      while (buckets[at % buckets.length] !== 0) at++;
      buckets[at % buckets.length] = index + 1;
    });
    return buckets;
  }

  private record(value: unknown): number {
    const start = this.output.length;
    this.value(value);
    return start;
  }

  private symbolWords(symbol: LispSymbol): number[] {
    const { output } = this;
    const [value, definition, plist] = this.snapshot.partsOf(symbol);
    const name = output.length;
    output.text(symbol.name);
    const bits = variableBits(symbol);
    const hasVariable = !symbol.isKeyword && (bits !== 0 || value !== undefined || builtInVariables.has(symbol));
    const variable = hasVariable ? output.length : 0;
    if (hasVariable) {
      output.byte(bits);
      this.value(value);
    }
    const isUntouched = definition === (primitives.get(symbol.name) ?? null);
    return [name, variable, isUntouched ? 0 : this.record(definition), plist === null ? 0 : this.record(plist)];
  }

  private tagged(tag: Tag, count: number): void {
    this.output.byte(tag);
    this.output.count(count);
  }

  private taggedText(tag: Tag, text: string): void {
    this.output.byte(tag);
    this.output.text(text);
  }

  private taggedDouble(tag: Tag, number: number): void {
    this.output.byte(tag);
    this.output.double(number);
  }

  private value(value: unknown): void {
    if (value === null) this.output.byte(Tag.nil);
    else if (value === undefined) this.output.byte(Tag.undefined);
    else if (typeof value === 'boolean') this.output.byte(value ? Tag.true : Tag.false);
    else if (typeof value === 'bigint') this.taggedText(Tag.bigint, value.toString());
    else if (typeof value === 'string') this.taggedText(Tag.text, value);
    else if (typeof value === 'object') this.reference(value);
    else if (typeof value !== 'number') error(`An image cannot hold a JavaScript ${typeof value}`);
    else if (Object.is(value, value & 0x7fffffff)) this.tagged(Tag.natural, value);
    else this.taggedDouble(Tag.double, value);
  }

  private reference(object: object): void {
    const symbolIndex = object instanceof LispSymbol ? this.symbolIndices.get(object) : undefined;
    const sharedIndex = this.snapshot.shared.get(object);
    if (symbolIndex !== undefined) this.tagged(Tag.symbol, symbolIndex);
    else if (sharedIndex !== undefined) this.tagged(Tag.shared, sharedIndex);
    else if (object instanceof Subr) this.primitive(object);
    else if (object === initialObarray) this.output.byte(Tag.initialObarray);
    else this.object(object);
  }

  /** The image has only the name, so the function has to be one that a later run can find by it. */
  private primitive(subr: Subr): void {
    if (primitives.get(subr.name) !== subr) error(`An image cannot hold the JavaScript function ${subr.name}`);
    this.taggedText(Tag.primitive, subr.name);
  }

  private list(first: Cons): void {
    if (isCold(first)) this.output.byte(Tag.coldList);
    const items = [first.car];
    let tail = first.cdr;
    for (; tail instanceof Cons && !this.snapshot.shared.has(tail); tail = tail.cdr) items.push(tail.car);
    this.tagged(Tag.list, items.length);
    for (const item of items) this.value(item);
    this.value(tail);
  }

  private layout(names: string[]): void {
    const key = names.join(' ');
    const layout = this.layouts.get(key) ?? names;
    if (layout === names) this.snapshot.shared.set(names, this.snapshot.shared.size);
    this.layouts.set(key, layout);
    this.value(layout);
  }

  /** Writes all of `object` that comes before its parts. */
  private head(object: object, partCount: number): void {
    const { output } = this;
    const tag = containerTag(object);
    const arrayKind = TYPED_ARRAYS.findIndex((kind) => object instanceof kind);
    if (tag !== undefined) {
      this.tagged(tag, partCount);
    } else if (object instanceof LispString) {
      if (object.multibyte) this.taggedText(Tag.multibyteString, object.text);
      else this.taggedText(Tag.unibyteString, object.narrow() ?? '');
    } else if (object instanceof LispFloat) {
      this.taggedDouble(Tag.float, object.value);
    } else if (object instanceof Code) {
      this.tagged(Tag.code, partCount);
      output.count(object.captured);
    } else if (object instanceof LispSymbol) {
      this.taggedText(Tag.otherSymbol, object.name);
      output.byte(object.home === 'none' ? 0 : 1);
      output.byte(variableBits(object));
    } else if (ArrayBuffer.isView(object) && arrayKind >= 0) {
      this.tagged(Tag.typedArray, object.byteLength);
      output.byte(arrayKind);
      output.raw(object);
    } else if (isPlainObject(object)) {
      output.byte(Tag.plainObject);
      this.layout(['', ...Object.keys(object)]);
    } else {
      const { name, type } = storedTypeOf(object) ?? refuse(object);
      output.byte(Tag.stored);
      this.layout([name, ...type.fields]);
    }
  }

  private object(object: object): void {
    if (object instanceof Cons) {
      this.list(object);
      return;
    }
    const parts = this.snapshot.partsOf(object);
    this.head(object, parts.length);
    for (const part of parts) this.value(part);
  }
}

/** The bytes of an image of everything that symbols and roots reach. */
export function writeImage(): Uint8Array {
  return new Writer().write();
}
