/**
 * A run: markers of one insertion type, sorted by position. It stores the distance from each to the
 * one before in a Fenwick tree, so an edit changes a distance or a few, however many markers follow.
 * A run never gains a marker, and one that leaves just vacates its slot.
 */
import type { Marker } from './marker.ts';

type Holder = Marker | WeakRef<Marker> | null;

export class MarkerRun {
  readonly advances: boolean;
  /** How many slots are not known to be vacant. */
  count: number;
  private holders: Holder[];
  /** From index 1: the sum of the distances of as many slots, up to this one, as its lowest set bit says. */
  private readonly sums: Int32Array;
  private readonly highestStep: number;
  /** The position of the last slot, beyond which an edit does not matter. */
  private last: number;
  private isWeak = false;

  /** `markers` are sorted, and each has its position in `offset`. The array becomes the run's own. */
  constructor(markers: Marker[], advances: boolean) {
    const count = markers.length;
    this.advances = advances;
    this.count = count;
    this.holders = markers;
    this.sums = new Int32Array(count + 1);
    this.highestStep = 1 << (31 - Math.clz32(count));
    this.last = markers[count - 1].offset;
    for (let node = 1; node <= count; node++) {
      const marker = markers[node - 1];
      const below = node & (node - 1);
      this.sums[node] = marker.offset - (below === 0 ? 0 : markers[below - 1].offset);
      marker.run = this;
      marker.slot = node - 1;
    }
  }

  positionAt(slot: number): number {
    const { sums } = this;
    let position = 0;
    for (let node = slot + 1; node > 0; node &= node - 1) position += sums[node];
    return position;
  }

  /** Holds the markers weakly from now on, so that those which Lisp has dropped can be freed. */
  weaken(): void {
    if (this.isWeak) return;
    this.isWeak = true;
    this.holders = this.holders.map((holder) =>
      holder === null || holder instanceof WeakRef ? holder : new WeakRef(holder),
    );
  }

  vacate(slot: number): void {
    this.holders[slot] = null;
    this.count--;
  }

  /** Moves the markers beyond `position` forward. */
  shift(position: number, distance: number): void {
    if (position >= this.last) return;
    this.addDistance(this.firstBeyond(position), distance);
    this.last += distance;
  }

  /** Follows the deletion of a range. */
  collapse(from: number, to: number): void {
    for (let rest = to - from; rest > 0 && from < this.last;) {
      const slot = this.firstBeyond(from);
      const distance = Math.min(rest, this.positionAt(slot) - from);
      this.addDistance(slot, -distance);
      this.last -= distance;
      rest -= distance;
    }
  }

  /** Adds the markers from `from` to `to`, both included, to `found`, in order and with `offset` set. */
  collect(from: number, to: number, found: Marker[]): void {
    if (from > this.last) return;
    const { holders } = this;
    for (let slot = this.firstBeyond(from - 1); slot < holders.length; slot++) {
      const position = this.positionAt(slot);
      if (position > to) return;
      const holder = holders[slot];
      const marker = holder instanceof WeakRef ? holder.deref() : holder;
      if (marker === undefined) {
        this.vacate(slot);
      } else if (marker !== null) {
        marker.offset = position;
        found.push(marker);
      }
    }
  }

  private firstBeyond(position: number): number {
    const { sums } = this;
    let slot = 0;
    let rest = position;
    for (let step = this.highestStep; step > 0; step >>= 1) {
      if (slot + step < sums.length && sums[slot + step] <= rest) {
        slot += step;
        rest -= sums[slot];
      }
    }
    return slot;
  }

  private addDistance(slot: number, distance: number): void {
    const { sums } = this;
    for (let node = slot + 1; node < sums.length; node += node & -node) sums[node] += distance;
  }
}
