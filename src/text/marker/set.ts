/**
 * The markers of one text.
 *
 * A marker that has just been made or set is loose: it holds its own position, and each edit visits
 * it. Loose markers that outlast some edits are sorted into runs (`run.ts`), where an edit costs the
 * logarithm of their number. Runs of like size are merged, so there are few. A marker that Lisp has
 * dropped therefore costs next to no time, and a run lets go of it when garbage is collected.
 */
import { defineStoredType } from '../../object/persistence.ts';
import type { Marker } from './marker.ts';
import { MarkerRun } from './run.ts';

/** So few loose markers are cheaper to visit than to sort. */
const FEW_LOOSE = 12;
/** Sorting a marker costs about as much as visiting it this many times. */
const EDITS_BEFORE_SORTING = 32;
/** So many loose markers are sorted even if there is no edit, or they would never be freed. */
const TOO_MANY_LOOSE = 1 << 18;
/** Weak references are dear to make. A collection pays for them from one size of run, and the set from another. */
const WORTH_WEAKENING = 256;
const ALWAYS_WEAK = 1 << 17;
const ANYWHERE = 0x7fffffff;

function byOffset(a: Marker, b: Marker): number {
  return a.offset - b.offset;
}

export class MarkerSet {
  private loose: Marker[] = [];
  /** Larger runs come first. */
  private runs: MarkerRun[] = [];
  private edits = 0;
  private nextSerial = 0;

  /** The caller then sets the marker's `offset`. */
  add(marker: Marker): void {
    if (this.loose.length >= TOO_MANY_LOOSE) this.sortLoose();
    marker.serial = this.nextSerial;
    this.nextSerial = (this.nextSerial + 1) & 0x3fffffff;
    marker.slot = this.loose.push(marker) - 1;
  }

  /** Leaves the marker's last position in its `offset`. */
  remove(marker: Marker): void {
    if (marker.run !== null) {
      marker.offset = marker.position;
      marker.run.vacate(marker.slot);
      marker.run = null;
      return;
    }
    const last = this.loose.pop();
    if (last !== undefined && last !== marker) {
      this.loose[marker.slot] = last;
      last.slot = marker.slot;
    }
  }

  /** Takes a marker out of its run, so that its `offset` and `advances` can be changed. */
  loosen(marker: Marker): void {
    this.remove(marker);
    marker.slot = this.loose.push(marker) - 1;
  }

  /** With `beforeAll`, even the markers at `position` that do not advance go after the new text. */
  inserted(position: number, length: number, beforeAll: boolean): void {
    this.countEdit();
    for (const marker of this.loose) {
      const { offset } = marker;
      if (offset > position || (offset === position && (beforeAll || marker.advances))) marker.offset += length;
    }
    for (const run of this.runs) run.shift(beforeAll || run.advances ? position - 1 : position, length);
  }

  deleted(from: number, to: number): void {
    this.countEdit();
    for (const marker of this.loose) {
      const { offset } = marker;
      if (offset > from) marker.offset = offset > to ? offset - (to - from) : from;
    }
    for (const run of this.runs) run.collapse(from, to);
  }

  /** Markers inside the old text go to its start, and those at its end to the end of the new text. */
  replaced(from: number, to: number, length: number): void {
    if (from === to) {
      this.inserted(from, length, false);
      return;
    }
    this.inserted(to, length, true);
    this.deleted(from, to);
  }

  /** The markers whose place would be lost by deleting the range and inserting it again, newest first. */
  displacedBy(from: number, to: number): Marker[] {
    const found: Marker[] = [];
    for (const marker of this.loose) {
      const { offset } = marker;
      if (offset >= from && offset <= to && offset !== (marker.advances ? to : from)) found.push(marker);
    }
    for (const run of this.runs) {
      if (run.advances) run.collect(from, to - 1, found);
      else run.collect(from + 1, to, found);
    }
    return found.length > 1 ? found.sort((a, b) => b.serial - a.serial) : found;
  }

  /** The markers from `from` to `to`, both included, in no order. */
  within(from: number, to: number): Marker[] {
    const found = this.loose.filter(({ offset }) => offset >= from && offset <= to);
    for (const run of this.runs) run.collect(from, to, found);
    return found;
  }

  /** Gives each marker from `from` to `to` the position that `move` makes of its own. */
  rearrange(from: number, to: number, move: (position: number) => number): void {
    for (const marker of this.within(from, to)) {
      if (marker.run !== null) this.loosen(marker);
      marker.offset = move(marker.offset);
    }
  }

  /** Lets the coming garbage collection free the markers that nothing else refers to. */
  release(): void {
    if (this.loose.length >= WORTH_WEAKENING) this.sortLoose();
    for (const run of this.runs) if (run.count >= WORTH_WEAKENING) run.weaken();
  }

  /** Makes every marker point nowhere. */
  detachAll(): void {
    for (const run of this.runs) run.collect(1, ANYWHERE, this.loose);
    for (const marker of this.loose) marker.buffer = marker.run = null;
    this.loose = [];
    this.runs = [];
  }

  /** Every marker. The image keeps just this. */
  get all(): Marker[] {
    return this.within(1, ANYWHERE);
  }

  set all(markers: Marker[]) {
    this.loose = markers;
  }

  /** Completes a set that has been read from an image. */
  revive(): void {
    for (const marker of this.loose.splice(0)) this.add(marker);
  }

  private countEdit(): void {
    if (this.loose.length > FEW_LOOSE && ++this.edits >= EDITS_BEFORE_SORTING) this.sortLoose();
  }

  private sortLoose(): void {
    const { loose } = this;
    this.loose = [];
    this.edits = 0;
    this.runs = this.runs.filter((run) => run.count > 0);
    for (const advances of [false, true]) {
      this.addRun(
        loose.filter((marker) => marker.advances === advances),
        advances,
      );
    }
  }

  /** Makes a run of `markers` and of every run of their type that is not much larger. */
  private addRun(markers: Marker[], advances: boolean): void {
    if (markers.length === 0) return;
    for (let index = this.runs.length - 1; index >= 0; index--) {
      const run = this.runs[index];
      if (run.advances !== advances || run.count > 3 * markers.length) continue;
      run.collect(1, ANYWHERE, markers);
      this.runs.splice(index, 1);
    }
    const run = new MarkerRun(markers.sort(byOffset), advances);
    if (run.count >= ALWAYS_WEAK) run.weaken();
    this.runs.push(run);
  }
}

defineStoredType('marker-set', MarkerSet, {
  blank: () => new MarkerSet(),
  fields: ['all'],
  revive: (set) => {
    set.revive();
  },
});
