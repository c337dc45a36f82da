/**
 * Symbols. `nil` is `null` wherever it is a value; `nilSymbol` only holds its cells.
 *
 * A cell that is `undefined` sends its reader to a slow path. That is how a symbol of the image
 * stays undecoded until it is used.
 */
import { allocated } from './allocation.ts';
import { type Callable, Subr } from './function.ts';
import { type LispString, makeString } from './string.ts';
import type { Value } from './value.ts';

/** Reasons why a variable cannot simply be stored in `value`. */
export const Trap = {
  constant: 1,
  watched: 2,
  local: 4,
  alias: 8,
  builtIn: 16,
  /** The value, `special` and the other traps are still in the image. */
  pending: 32,
} as const;

/** One binding of a variable that can be buffer-local. `undefined` is void. */
export class Cell {
  value: Value | undefined;

  constructor(value: Value | undefined) {
    this.value = value;
  }
}

/** What can have local bindings: a buffer. Only `eval/locals.ts` changes `locals`. */
export interface LocalScope {
  readonly locals: Map<LispSymbol, Cell>;
}

/** The state of a variable that is, or has been, local to some buffer. */
export class Localized {
  readonly defaultCell: Cell;
  /** Whether setting the variable makes it local. */
  automatic = false;
  /** The scope that last looked the variable up, and the cell that it found. */
  scope: LocalScope | null = null;
  cell: Cell;

  constructor(defaultValue: Value | undefined) {
    this.defaultCell = new Cell(defaultValue);
    this.cell = this.defaultCell;
  }
}

/** What the core has declared about one of its own variables. */
export interface Declaration {
  /** What is stored when Lisp stores `value`. */
  admit(value: Value, isDefault: boolean): Value;
  readonly onChange: ((value: Value) => void) | undefined;
  readonly compute: (() => Value) | undefined;
}

/** Fills the cells that are still in the image. */
export interface CellSource {
  loadVariable(symbol: LispSymbol): void;
  loadFunction(symbol: LispSymbol): Value;
  loadPlist(symbol: LispSymbol): Value;
  /** Whether `loadFunction` would give a closure or a primitive. */
  holdsFunctionObject?(symbol: LispSymbol): boolean;
}

let cellSource: CellSource | undefined;

export function setCellSource(source: CellSource): void {
  cellSource = source;
}

/** The callee of a symbol whose definition has to be looked up. The evaluator supplies `run`. */
export const unresolvedCallee = new Subr(
  'funcall',
  { min: 0, max: 'many' },
  () => null,
  () => null,
);

const COLON = 0x3a;

export class LispSymbol {
  /** The name as lossless text. */
  readonly name: string;
  /** The value of a plain variable. Use `eval/variables.ts` rather than this. */
  value: Value | undefined = undefined;
  traps = 0;
  special = false;
  localized: Localized | null = null;
  alias: LispSymbol | null = null;
  declaration: Declaration | null = null;
  /** Whether a `PositionedSymbol` has been made of it. Until then, nothing else can be `eq` to it. */
  hasPositions = false;
  /** What a call runs: the function object that the definition leads to, once it has been called. */
  callee: Callable = unresolvedCallee;
  functionCell: Value | undefined = null;
  plistCell: Value | undefined = null;
  /** The obarray that holds the symbol: none, the initial one, or another. */
  home: 'none' | 'initial' | 'other' = 'none';
  /** Where the image has the symbol, or -1 if that has not been looked up. */
  imageIndex = -1;
  private nameObject: LispString | null;

  constructor(name: string, nameObject: LispString | null = null) {
    this.name = name;
    this.nameObject = nameObject;
    allocated.symbols++;
  }

  /** What `symbol-name` returns: the same string each time. */
  get nameString(): LispString {
    return (this.nameObject ??= makeString(this.name));
  }

  /** The function cell. `setFunction` in `eval/definitions.ts` writes it. */
  get definition(): Value {
    if (this.functionCell === undefined) this.functionCell = cellSource?.loadFunction(this) ?? null;
    return this.functionCell;
  }

  /** Whether the definition is still in the image, and is known without decoding it to be a function object. */
  get isStoredFunction(): boolean {
    return this.functionCell === undefined && cellSource?.holdsFunctionObject?.(this) === true;
  }

  get plist(): Value {
    if (this.plistCell === undefined) this.plistCell = cellSource?.loadPlist(this) ?? null;
    return this.plistCell;
  }

  set plist(plist: Value) {
    this.plistCell = plist;
  }

  get isKeyword(): boolean {
    return this.home === 'initial' && this.name.charCodeAt(0) === COLON;
  }

  /** Makes `value`, `traps`, `special`, `localized` and `alias` valid. */
  loadVariable(): void {
    if ((this.traps & Trap.pending) !== 0) cellSource?.loadVariable(this);
  }

  /** Makes the symbol evaluate to `value` for good. */
  makeConstant(value: Value): void {
    this.value = value;
    this.special = true;
    this.traps = Trap.constant;
  }
}

/** A symbol with the place where it was read, as the byte compiler uses. */
export class PositionedSymbol {
  readonly symbol: LispSymbol | null;
  readonly position: number;

  constructor(symbol: LispSymbol | null, position: number) {
    this.symbol = symbol;
    this.position = position;
    (symbol ?? nilSymbol).hasPositions = true;
  }
}

/** Mirrors `symbols-with-pos-enabled`, under which a positioned symbol passes for its symbol. */
export const symbolPositions = { enabled: false };

export const nilSymbol = new LispSymbol('nil');
export const t = new LispSymbol('t');
nilSymbol.makeConstant(null);
t.makeConstant(t);

export function truth(condition: boolean): LispSymbol | null {
  return condition ? t : null;
}

/** `value` without its position, if positions are enabled and it has one. */
export function bare(value: Value): Value {
  return symbolPositions.enabled && value instanceof PositionedSymbol ? value.symbol : value;
}

function withoutPosition(value: Value): Value {
  return value instanceof PositionedSymbol ? value.symbol : value;
}

/** `eq` for two objects that are not identical, while positions are enabled. */
export function isSameSymbol(a: Value, b: Value): boolean {
  if (a instanceof LispSymbol) return a.hasPositions && b instanceof PositionedSymbol && b.symbol === a;
  if (b instanceof LispSymbol) return b.hasPositions && a instanceof PositionedSymbol && a.symbol === b;
  return withoutPosition(a) === withoutPosition(b);
}

/** Comparisons that only ever see objects are a single instruction, where others call into V8. */
export function eq(a: Value, b: Value): boolean {
  if (typeof a !== 'object') return a === b;
  if (typeof b !== 'object') return false;
  return a === b || (symbolPositions.enabled && isSameSymbol(a, b));
}

/** The holder of the cells of `value` if that satisfies `symbolp`, else `undefined`. */
export function asSymbol(value: Value): LispSymbol | undefined {
  if (value instanceof LispSymbol) return value;
  if (value === null) return nilSymbol;
  if (symbolPositions.enabled && value instanceof PositionedSymbol) return value.symbol ?? nilSymbol;
  return undefined;
}

/** The inverse of `asSymbol`: `nilSymbol` must never get out as a value. */
export function symbolAsValue(symbol: LispSymbol): LispSymbol | null {
  return symbol === nilSymbol ? null : symbol;
}
