/**
 * The buffer object. Positions count from 1, and `1 <= begin <= point <= end <= limit` always holds.
 * A killed buffer has no name and no text.
 */
import type { CharTable } from '../../object/char-table.ts';
import { byteToChar } from '../../object/character.ts';
import { Opaque } from '../../object/opaque.ts';
import { defineStoredType } from '../../object/persistence.ts';
import type { LispString } from '../../object/string.ts';
import { Cell, type LispSymbol, type LocalScope } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { Marker } from '../marker/marker.ts';
import type { OverlayTree } from '../overlay/tree.ts';
import { BufferText } from './text.ts';

/** Bounds that `widen` and `narrow-to-region` stay within, as `with-restriction` makes them. */
export interface LabeledRestriction {
  readonly label: Value;
  readonly begin: Marker;
  readonly end: Marker;
  readonly outer: LabeledRestriction | null;
}

export class LispBuffer extends Opaque implements LocalScope {
  text: BufferText;
  /** Assign it only a position from `begin` to `end`. Motion that Lisp asked for uses `setPoint`. */
  point = 1;
  /** The accessible part. */
  begin = 1;
  end = 1;
  multibyte = true;
  readonly locals = new Map<LispSymbol, Cell>();
  /** The bindings in `locals` that every edit reads. Buffers that share text share the undo list's. */
  readonly readOnlyCell = new Cell(nil);
  undoCell = new Cell(nil);
  overlays: OverlayTree | null = null;

  name: LispString | null;
  lastName: LispString | null = null;
  /** The buffer whose text an indirect buffer shows. */
  base: LispBuffer | null = null;
  /** All the buffers that share this text, base first, in one array; `null` if there is only this one. */
  family: LispBuffer[] | null = null;
  mark = new Marker();
  restriction: LabeledRestriction | null = null;
  /** Whether the hooks about killing and about the buffer list stay silent for this buffer. */
  inhibitsHooks = false;

  /** `null` stands for the standard table. */
  syntaxTable: CharTable | null = null;
  categoryTable: CharTable | null = null;
  caseTable: CharTable | null = null;
  keymap: Value = nil;

  /** What `visited-file-modtime` gives, and the file's size then, or -1. */
  visitedModtime: Value = 0;
  visitedSize = -1;
  /** The text's `modifiedTick` as of the last auto-save. */
  autoSavedTick = 0;
  /** Where the last window to show the buffer started, and the last one that was selected on it. */
  lastWindowStart = 1;
  lastSelectedWindow: Value = nil;

  constructor(name: LispString | null, text = new BufferText()) {
    super();
    this.name = name;
    this.text = text;
  }

  override get typeName(): string {
    return 'buffer';
  }

  override describe(): string {
    return this.name === null ? 'killed buffer' : `buffer ${this.name.text}`;
  }

  /** By name, with killed buffers first. */
  override compare(other: this): number {
    const [mine, theirs] = [this.name, other.name];
    if (mine === null || theirs === null) return Number(mine !== null) - Number(theirs !== null);
    for (let at = 0; at < mine.length && at < theirs.length; at++) {
      if (mine.at(at) !== theirs.at(at)) return mine.at(at) - theirs.at(at);
    }
    return mine.length - theirs.length;
  }

  get isLive(): boolean {
    return this.name !== null;
  }

  /** The position after the last character, whatever the narrowing. */
  get limit(): number {
    return this.text.length + 1;
  }

  get isNarrowed(): boolean {
    return this.begin > 1 || this.end <= this.text.length;
  }

  /** The element after `position`, which must be below `limit`: a byte if the buffer is unibyte. */
  charAt(position: number): number {
    return this.text.at(position - 1);
  }

  /** Like `charAt`, but a unibyte buffer's high byte comes back as a raw-byte character. */
  multibyteCharAt(position: number): number {
    const element = this.text.at(position - 1);
    return this.multibyte ? element : byteToChar(element);
  }

  /** The accessible position that is nearest to `position`. */
  clip(position: number): number {
    return position < this.begin ? this.begin : position > this.end ? this.end : position;
  }

  /** Makes the range accessible, and moves point into it. It ignores labeled restrictions. */
  restrict(begin: number, end: number): void {
    this.begin = begin;
    this.end = end;
    this.point = this.clip(this.point);
  }

  positionToByte(position: number): number {
    return this.multibyte && !this.text.isAscii ? this.text.bytes.before(position - 1) + 1 : position;
  }

  /** The position of the character that the byte at `bytePosition` is part of. */
  byteToPosition(bytePosition: number): number {
    return this.multibyte && !this.text.isAscii ? this.text.bytes.lastIndexWithin(bytePosition - 1) + 1 : bytePosition;
  }
}

defineStoredType('buffer', LispBuffer, {
  blank: () => new LispBuffer(null),
  fields: [
    'text',
    'point',
    'begin',
    'end',
    'multibyte',
    'locals',
    'readOnlyCell',
    'undoCell',
    'overlays',
    'name',
    'lastName',
    'base',
    'family',
    'mark',
    'restriction',
    'inhibitsHooks',
    'syntaxTable',
    'categoryTable',
    'caseTable',
    'keymap',
    'visitedModtime',
    'visitedSize',
    'autoSavedTick',
    'lastWindowStart',
    'lastSelectedWindow',
  ],
});
