/** What redisplay remembers of each window. None of it is dumped. */
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import type { Row } from '../layout/glyph.ts';
import type { LispWindow, LiveWindow } from '../window/window.ts';

export interface Shown {
  readonly buffer: LispBuffer;
  readonly rows: readonly Row[];
  readonly start: number;
  readonly startsLine: boolean;
  /** How many characters follow the last row, which stays true while text before them is edited. */
  readonly rest: number;
  readonly point: number;
  readonly modifiedTick: number;
}

export const shownIn = new WeakMap<LispWindow, Shown>();

/** The windows that Lisp has scrolled sideways, each with its point then. They stay so until that moves. */
export const manualHscrolls = new WeakMap<LispWindow, number>();

/** Where the window's text ended at the last redisplay. */
export function lastShownEnd(window: LiveWindow): number {
  const shown = shownIn.get(window);
  return shown?.buffer === window.buffer ? Math.max(1, window.buffer.limit - shown.rest) : window.buffer.limit;
}

export function startsLine(buffer: LispBuffer, position: number): boolean {
  return position <= buffer.begin || buffer.charAt(position - 1) === 10;
}
