/** Obarrays. The initial one falls back on the image for names that it has not been asked yet. */
import { Opaque } from './opaque.ts';
import { defineStoredType } from './persistence.ts';
import type { LispString } from './string.ts';
import { LispSymbol, nilSymbol, t } from './symbol.ts';

/** Symbols that exist, but have not been made yet. Making one adds it to the initial obarray. */
export interface SymbolSource {
  find(name: string): LispSymbol | undefined;
  /** Makes all the rest. */
  exhaust(): void;
}

/** Methods deal in holders of cells, so `nilSymbol` stands for nil: see `symbolAsValue`. */
export class Obarray extends Opaque {
  /** The symbols that have been made. */
  made = new Map<string, LispSymbol>();
  source: SymbolSource | null = null;

  override get typeName(): string {
    return 'obarray';
  }

  override describe(): string {
    return `obarray n=${this.all().size}`;
  }

  find(name: string): LispSymbol | undefined {
    return this.made.get(name) ?? this.source?.find(name);
  }

  /** `nameObject` becomes the name of a new symbol, and must not be changed afterwards. */
  intern(name: string, nameObject: LispString | null = null): LispSymbol {
    return this.find(name) ?? this.add(new LispSymbol(name, nameObject));
  }

  add(symbol: LispSymbol): LispSymbol {
    symbol.home = this === initialObarray ? 'initial' : 'other';
    if (symbol.isKeyword) symbol.makeConstant(symbol);
    this.made.set(symbol.name, symbol);
    return symbol;
  }

  remove(symbol: LispSymbol): void {
    // Once the source has met the symbol, it will not make another of that name.
    this.source?.find(symbol.name);
    this.made.delete(symbol.name);
    symbol.home = 'none';
  }

  all(): ReadonlyMap<string, LispSymbol> {
    this.source?.exhaust();
    this.source = null;
    return this.made;
  }
}

defineStoredType('obarray', Obarray, { blank: () => new Obarray(), fields: ['made'] });

export const initialObarray = new Obarray();
initialObarray.add(nilSymbol);
initialObarray.add(t);

/** The symbol called `name`, which must not be "nil". On a hot path, keep it in a constant. */
export function intern(name: string): LispSymbol {
  return initialObarray.intern(name);
}
