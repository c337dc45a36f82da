/** Moving by a window's screen lines, without moving point. */
import { recordUnwind } from '../../eval/bindings.ts';
import { call2 } from '../../eval/call.ts';
import { checkFixnum } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import { withCurrentBuffer } from '../../text/buffer/current.ts';
import type { LiveWindow } from '../window/window.ts';

export interface RowMotion {
  /** The start of the row that was reached, or the end of the text. */
  readonly position: number;
  readonly rows: number;
}

export function moveByRows(window: LiveWindow, from: number, count: number): RowMotion {
  const { buffer } = window;
  return withCurrentBuffer(buffer, () => {
    const { point } = buffer;
    recordUnwind(() => (buffer.point = buffer.clip(point)));
    buffer.point = buffer.clip(from);
    const rows = checkFixnum(call2(intern('vertical-motion'), count, window));
    return { position: buffer.point, rows };
  });
}
