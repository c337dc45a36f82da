/** The marker object. A marker that has a buffer is in the marker set of that buffer's text, and in no other. */
import { Positioned } from '../../object/opaque.ts';
import type { Opaque } from '../../object/opaque.ts';
import { defineStoredType } from '../../object/persistence.ts';
import { error, wrongType } from '../../object/signal.ts';
import type { Value } from '../../object/value.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import type { MarkerRun } from './run.ts';

export class Marker extends Positioned {
  /** Change it with `moveTo` and `detach`. */
  buffer: LispBuffer | null = null;
  /** Whether text inserted at the marker goes before it. Change it with `setAdvances`. */
  advances = false;
  /** The rest belongs to the marker set. Without a run, `offset` is the position, or the last one. */
  offset = 0;
  run: MarkerRun | null = null;
  /** The index in the run, or among the set's loose markers. */
  slot = 0;
  /** Orders the markers of a set by when they joined it. */
  serial = 0;

  override get typeName(): string {
    return 'marker';
  }

  /** For a marker that has no buffer, its last position. */
  get position(): number {
    return this.run === null ? this.offset : this.run.positionAt(this.slot);
  }

  override toPosition(): number {
    return this.buffer === null ? error('Marker does not point anywhere') : this.position;
  }

  /** Points the marker at the position of `buffer` nearest to `position`, or nowhere if that is dead. */
  moveTo(buffer: LispBuffer, position: number): void {
    if (this.buffer?.text !== buffer.text) {
      this.detach();
      if (!buffer.isLive) return;
      buffer.text.markers.add(this);
    } else if (this.run !== null) {
      buffer.text.markers.loosen(this);
    }
    this.buffer = buffer;
    this.offset = position < 1 ? 1 : position > buffer.text.length ? buffer.text.length + 1 : position;
  }

  detach(): void {
    this.buffer?.text.markers.remove(this);
    this.buffer = null;
  }

  setAdvances(advances: boolean): void {
    if (this.run !== null) this.buffer?.text.markers.loosen(this);
    this.advances = advances;
  }

  override describe(): string {
    const kind = this.advances ? 'marker (moves after insertion)' : 'marker';
    const name = this.buffer?.name?.text;
    return name === undefined ? `${kind} in no buffer` : `${kind} at ${this.position} in ${name}`;
  }

  override equals(other: Opaque): boolean {
    if (!(other instanceof Marker) || other.buffer !== this.buffer) return false;
    return this.buffer === null || other.position === this.position;
  }

  override hash(hashOf: (value: Value) => number): number {
    return this.buffer === null ? 0 : (hashOf(this.buffer) + this.position) & 0x3fffffff;
  }

  /** By buffer and then by position, with markers that point nowhere first. */
  override compare(other: this): number {
    const [mine, theirs] = [this.buffer, other.buffer];
    if (mine === null || theirs === null) return Number(mine !== null) - Number(theirs !== null);
    return mine === theirs ? this.position - other.position : mine.compare(theirs);
  }

  /** `position`, as the image keeps it. */
  get storedPosition(): number {
    return this.position;
  }

  set storedPosition(position: number) {
    this.offset = position;
  }
}

defineStoredType('marker', Marker, { blank: () => new Marker(), fields: ['buffer', 'advances', 'storedPosition'] });

export function makeMarker(buffer: LispBuffer, position: number, advances = false): Marker {
  const marker = new Marker();
  marker.advances = advances;
  marker.moveTo(buffer, position);
  return marker;
}

export function checkMarker(value: Value): Marker {
  return value instanceof Marker ? value : wrongType('markerp', value);
}
