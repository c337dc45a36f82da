/**
 * Narrowing. Labeled restrictions form a chain, innermost first, whose last link has no label of its
 * own making: it remembers the bounds from before the first labeled one.
 */
import { type Cleanup, recordUnwind } from '../../eval/bindings.ts';
import { defun } from '../../eval/define.ts';
import { checkPosition } from '../../object/check.ts';
import { outOfRange } from '../../object/signal.ts';
import { eq } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { makeMarker, type Marker } from '../marker/marker.ts';
import type { LabeledRestriction } from './buffer.ts';
import { currentBuffer } from './current.ts';

export const widen = defun('widen', { min: 0, max: 0, interactive: '' }, () => {
  const buffer = currentBuffer;
  const { restriction } = buffer;
  if (restriction === null) {
    buffer.begin = 1;
    buffer.end = buffer.limit;
  } else {
    buffer.restrict(restriction.begin.position, restriction.end.position);
    if (restriction.outer === null) buffer.restriction = null;
  }
  return nil;
});

export const narrowToRegion = defun('narrow-to-region', { min: 2, max: 2, interactive: 'r' }, (start, end) => {
  const buffer = currentBuffer;
  const first = checkPosition(start);
  const second = checkPosition(end);
  const from = Math.min(first, second);
  const to = Math.max(first, second);
  if (from < 1 || to > buffer.limit) outOfRange(start, end);
  const lowest = buffer.restriction?.begin.position ?? from;
  const highest = buffer.restriction?.end.position ?? to;
  buffer.restrict(Math.min(Math.max(from, lowest), highest), Math.max(Math.min(to, highest), lowest));
  return nil;
});

function currentBounds(label: Value, outer: LabeledRestriction | null): LabeledRestriction {
  const buffer = currentBuffer;
  return { label, begin: makeMarker(buffer, buffer.begin), end: makeMarker(buffer, buffer.end, true), outer };
}

defun('internal--labeled-narrow-to-region', { min: 3, max: 3 }, (start, end, label) => {
  const outer = currentBuffer.restriction ?? currentBounds(nil, null);
  narrowToRegion(start, end);
  currentBuffer.restriction = currentBounds(label, outer);
  return nil;
});

defun('internal--labeled-widen', { min: 1, max: 1 }, (label) => {
  const { restriction } = currentBuffer;
  if (restriction !== null && eq(restriction.label, label)) currentBuffer.restriction = restriction.outer;
  return widen();
});

class SavedRestriction implements Cleanup {
  private readonly buffer = currentBuffer;
  private readonly labeled = currentBuffer.restriction;
  /** A buffer that is not narrowed needs no markers. */
  private readonly begin: Marker | null = null;
  private readonly end: Marker | null = null;

  constructor() {
    const { buffer } = this;
    if (!buffer.isNarrowed) return;
    this.begin = makeMarker(buffer, buffer.begin);
    this.end = makeMarker(buffer, buffer.end, true);
  }

  unwind(): void {
    const { buffer, begin, end } = this;
    if (buffer.isLive) buffer.restriction = this.labeled;
    if (begin === null || end === null) {
      buffer.begin = 1;
      buffer.end = buffer.limit;
    } else {
      begin.buffer?.restrict(begin.position, Math.max(begin.position, end.position));
      begin.detach();
      end.detach();
    }
  }
}

/** Records on the binding stack that the current buffer's narrowing is to be restored. */
export function saveRestriction(): void {
  recordUnwind(new SavedRestriction());
}
