/**
 * The window object. A live window has a buffer, an internal one has two or more children, and a
 * deleted one has neither. A window configuration can bring a deleted window back.
 */
import { LispFloat } from '../../object/number.ts';
import { Opaque } from '../../object/opaque.ts';
import { defineStoredType } from '../../object/persistence.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { Marker } from '../../text/marker/marker.ts';
import type { LispFrame } from '../frame/frame.ts';

export type Axis = 'x' | 'y';

export function axisOf(horizontal: Value): Axis {
  return horizontal === nil ? 'y' : 'x';
}

/**
 * Where a window lies along one axis. Lisp sets the pixels first and derives the cells in a second
 * step, so the two can differ even though they have the same unit.
 */
export interface Span {
  start: number;
  size: number;
  cellStart: number;
  cellSize: number;
  /** The share of the parent's size. */
  normal: Value;
}

function emptySpan(): Span {
  return { start: 0, size: 0, cellStart: 0, cellSize: 0, normal: new LispFloat(1) };
}

export class LispWindow extends Opaque {
  readonly frame: LispFrame;
  readonly id: number;
  parent: LispWindow | null = null;
  children: LispWindow[] = [];
  /** The axis along which the children follow each other. */
  axis: Axis = 'y';
  combinationLimit: Value = nil;

  x = emptySpan();
  y = emptySpan();
  /** The size that Lisp asks for in the resizing that is under way. */
  newPixel = 0;
  newTotal = 0;
  newNormal: Value = 0;

  buffer: LispBuffer | null = null;
  /** The buffer that the window showed, if it was deleted along with others rather than by name. */
  lastBuffer: LispBuffer | null = null;
  readonly start = new Marker();
  /** Out of date while the window is selected: then its point is the buffer's. */
  readonly point = new Marker();
  readonly oldPoint = new Marker();
  /** Whether redisplay must keep `start` and move point, rather than the other way round. */
  isStartForced = false;
  hscroll = 0;
  minimumHscroll = 0;
  leftMargin = 0;
  rightMargin = 0;

  useTime = 0;
  dedicated: Value = nil;
  parameters: Value = nil;
  displayTable: Value = nil;
  cursorType: Value = t;
  showsCursor = true;
  previousBuffers: Value = nil;
  nextBuffers: Value = nil;

  constructor(frame: LispFrame, id: number) {
    super();
    this.frame = frame;
    this.id = id;
  }

  override get typeName(): string {
    return 'window';
  }

  override describe(): string {
    const name = this.buffer?.name?.text;
    return name === undefined ? `window ${this.id}` : `window ${this.id} on ${name}`;
  }

  get isValid(): boolean {
    return this.buffer !== null || this.children.length > 0;
  }

  get isMinibuffer(): boolean {
    return this === this.frame.minibufferWindow;
  }

  get firstLeaf(): LispWindow {
    return this.children.at(0)?.firstLeaf ?? this;
  }

  /** The sibling `offset` places on. The minibuffer window counts as the one after the root. */
  sibling(offset: 1 | -1): LispWindow | null {
    const row = this.parent?.children ?? [this.frame.root, this.frame.minibufferWindow];
    return row[row.indexOf(this) + offset] ?? null;
  }

  /** This window and all below it, parents first. */
  subtree(found: LispWindow[] = []): LispWindow[] {
    found.push(this);
    for (const child of this.children) child.subtree(found);
    return found;
  }

  leaves(found: LispWindow[] = []): LispWindow[] {
    if (this.children.length === 0) found.push(this);
    for (const child of this.children) child.leaves(found);
    return found;
  }

  isWithin(ancestor: LispWindow): boolean {
    return this === ancestor || (this.parent?.isWithin(ancestor) ?? false);
  }

  adopt(children: LispWindow[]): void {
    this.children = children;
    for (const child of children) child.parent = this;
  }

  /** Takes the place of `other` in the tree, and its extent. */
  supplant(other: LispWindow): void {
    const { parent } = other;
    this.x = { ...other.x };
    this.y = { ...other.y };
    this.parent = parent;
    if (parent === null) this.frame.root = this;
    else parent.children = parent.children.map((child) => (child === other ? this : child));
  }
}

export type LiveWindow = LispWindow & { buffer: LispBuffer };

export function isLiveWindow(value: Value | undefined): value is LiveWindow {
  return value instanceof LispWindow && value.buffer !== null;
}

defineStoredType('window', LispWindow, {
  blank: () => new LispWindow(null as unknown as LispFrame, 0),
  fields: [
    'frame',
    'id',
    'parent',
    'children',
    'axis',
    'combinationLimit',
    'x',
    'y',
    'newPixel',
    'newTotal',
    'newNormal',
    'buffer',
    'lastBuffer',
    'start',
    'point',
    'oldPoint',
    'isStartForced',
    'hscroll',
    'minimumHscroll',
    'leftMargin',
    'rightMargin',
    'useTime',
    'dedicated',
    'parameters',
    'displayTable',
    'cursorType',
    'showsCursor',
    'previousBuffers',
    'nextBuffers',
  ],
});
