/** How the higher layers take part in what happens to buffers. Each adds its observer as it loads. */
import type { Value } from '../../object/value.ts';
import type { LispBuffer } from './buffer.ts';

export interface BufferObserver {
  /** A true result keeps `buffer` from being killed, as for an active minibuffer. */
  protects?(buffer: LispBuffer): boolean;
  /** `buffer` is about to die, and its hooks have run. Lisp may still run, and may kill it first. */
  killing?(buffer: LispBuffer): void;
  /** `buffer` has just died. No Lisp may run. */
  killed?(buffer: LispBuffer): void;
  /** `buffer` has gone to the end of the buffer list. */
  buried?(buffer: LispBuffer): void;
  /** The two buffers have exchanged their text, markers included. */
  swapped?(first: LispBuffer, second: LispBuffer): void;
  /** `buffer` has become multibyte or unibyte. */
  multibyteChanged?(buffer: LispBuffer): void;
  /** The mode line of `buffer`, or with `null` every mode line, is out of date. */
  modeLineChanged?(buffer: LispBuffer | null): void;
}

export const bufferObservers: BufferObserver[] = [];

export function observeBuffers(observer: BufferObserver): void {
  bufferObservers.push(observer);
}

/** What buffers need to know about windows and frames. */
export interface BufferViews {
  /** The buffers that were shown on `frame` (nil for the selected one), latest first, or `null` if it is no live frame. */
  frameBuffers(frame: Value): readonly LispBuffer[] | null;
  /** The buffers that were buried on `frame`, latest first. */
  buriedBuffers(frame: Value): readonly LispBuffer[];
  /** The `buffer-predicate` parameter of `frame`. */
  bufferPredicate(frame: Value): Value;
  /** Whether a window on a visible frame shows `buffer`. */
  isVisible(buffer: LispBuffer): boolean;
  /** The selected window if it shows `buffer`, else nil. */
  selectedWindowOn(buffer: LispBuffer): Value;
  /** If `window` is live, is not selected and shows `buffer`, gives it that buffer's point. */
  restoreWindowPoint(window: Value, buffer: LispBuffer): void;
}

/** `null` in a runtime that has no frames. */
export let bufferViews: BufferViews | null = null;

export function setBufferViews(views: BufferViews): void {
  bufferViews = views;
}
