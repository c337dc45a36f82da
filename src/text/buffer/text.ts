/** What a buffer shares with its indirect buffers: characters, properties, markers and ticks. */
import type { IntervalTree } from '../../object/interval/tree.ts';
import { defineStoredType } from '../../object/persistence.ts';
import { MarkerSet } from '../marker/set.ts';
import { GapBuffer } from './gap.ts';
import { countBytes, countNewlines, Tally } from './tally.ts';

export class BufferText extends GapBuffer {
  /** Text properties, with positions counted from 0. */
  intervals: IntervalTree | null = null;
  readonly markers = new MarkerSet();
  /** Grows with every change, by more for a larger one. */
  modifiedTick = 1;
  /** `modifiedTick` as of the last change of characters, and as of the last visit or save. */
  charsTick = 1;
  savedTick = 1;
  private tallies: { readonly bytes: Tally; readonly newlines: Tally } | null = null;

  get isModified(): boolean {
    return this.savedTick < this.modifiedTick;
  }

  /** Running totals of the bytes that the elements would take as characters. */
  get bytes(): Tally {
    return this.currentTallies().bytes;
  }

  get newlines(): Tally {
    return this.currentTallies().newlines;
  }

  /** Advances the ticks for a change of `count` characters. */
  noteCharsChanged(count: number): void {
    this.charsTick = this.modifiedTick += count === 0 ? 1 : 32 - Math.clz32(count);
  }

  private currentTallies(): { readonly bytes: Tally; readonly newlines: Tally } {
    const tallies = (this.tallies ??= { bytes: new Tally(this, countBytes), newlines: new Tally(this, countNewlines) });
    tallies.bytes.invalidate(this.unchanged);
    tallies.newlines.invalidate(this.unchanged);
    this.unchanged = this.length;
    return tallies;
  }
}

defineStoredType('buffer-text', BufferText, {
  blank: () => new BufferText(),
  fields: [
    'chars',
    'gapStart',
    'gapSize',
    'length',
    'isAscii',
    'intervals',
    'markers',
    'modifiedTick',
    'charsTick',
    'savedTick',
  ],
});
