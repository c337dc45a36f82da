/** An overlay, which is also a node of the tree that holds it. One without a buffer is in no tree. */
import { nextRank } from '../../object/interval/run.ts';
import { Opaque } from '../../object/opaque.ts';
import { defineStoredType } from '../../object/persistence.ts';
import { wrongType } from '../../object/signal.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../buffer/buffer.ts';

let overlaysMade = 0;

export class Overlay extends Opaque {
  buffer: LispBuffer | null = null;
  plist: Value = nil;
  /** Whether text that is inserted at the start is left out. */
  frontAdvance: boolean;
  /** Whether text that is inserted at the end is taken in. */
  rearAdvance: boolean;
  /** Settles the precedence of overlays that are alike in everything else. */
  serial = overlaysMade++;

  /** The start, counted from the parent's start, so that a whole subtree moves in one step. */
  offset = 0;
  length = 0;
  /** The last end in the subtree, counted from this overlay's start. */
  reach = 0;
  parent: Overlay | null = null;
  left: Overlay | null = null;
  right: Overlay | null = null;
  rank = nextRank();

  constructor(frontAdvance: boolean, rearAdvance: boolean) {
    super();
    this.frontAdvance = frontAdvance;
    this.rearAdvance = rearAdvance;
  }

  get start(): number {
    let start = this.offset;
    for (let above = this.parent; above !== null; above = above.parent) start += above.offset;
    return start;
  }

  get end(): number {
    return this.start + this.length;
  }

  override get typeName(): string {
    return 'overlay';
  }

  override describe(): string {
    const { buffer } = this;
    if (buffer === null) return 'overlay in no buffer';
    return `overlay from ${this.start} to ${this.end} in ${buffer.name?.text ?? ''}`;
  }

  override equals(other: Opaque, same: (a: Value, b: Value) => boolean): boolean {
    if (!(other instanceof Overlay) || other.buffer !== this.buffer) return false;
    return other.start === this.start && other.length === this.length && same(this.plist, other.plist);
  }

  override hash(hashOf: (value: Value) => number): number {
    return (Math.imul(this.start, 31) + Math.imul(this.length, 1021)) ^ hashOf(this.plist);
  }
}

defineStoredType('overlay', Overlay, {
  blank: () => new Overlay(false, false),
  fields: [
    ...['buffer', 'plist', 'frontAdvance', 'rearAdvance'],
    ...['offset', 'length', 'reach', 'parent', 'left', 'right', 'rank'],
  ],
});

export function checkOverlay(value: Value): Overlay {
  return value instanceof Overlay ? value : wrongType('overlayp', value);
}
