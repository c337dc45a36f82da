/** Scrolling a window that truncates its lines sideways, so that point stays in view. */
import { LispFloat } from '../../object/number.ts';
import { nil } from '../../object/value.ts';
import { isInLongLine, lineAround } from '../layout/long-lines.ts';
import { columnInLine, findRow } from '../layout/navigation.ts';
import { truncatesLines, View } from '../layout/view.ts';
import { numericSetting, setting } from '../safely.ts';
import { windowPoint } from '../window/selection.ts';
import type { LiveWindow } from '../window/window.ts';
import { manualHscrolls } from './state.ts';

/** The columns that stay free to the right of point at the end of a line. */
const ROOM_AT_LINE_END = 4;

function stepOf(textWidth: number): number {
  const step = setting('hscroll-step');
  if (step instanceof LispFloat) return Math.max(0, Math.trunc(step.value * textWidth));
  return typeof step === 'number' ? Math.max(0, step) : 0;
}

/** The window's buffer must be current. */
export function followPointSideways(window: LiveWindow): void {
  const point = windowPoint(window);
  if (manualHscrolls.get(window) !== point) manualHscrolls.delete(window);
  if (manualHscrolls.has(window) || setting('auto-hscroll-mode') === nil || !truncatesLines(window)) return;
  const view = new View(window);
  const { buffer, textWidth, numberWidth } = view;
  const margin = Math.max(0, numericSetting('hscroll-margin'));
  const column = columnInLine(view, point) + numberWidth;
  const x = column - window.hscroll;
  const isNearLeft = window.hscroll > 0 && x <= margin + numberWidth;
  const isNearRight = x >= textWidth - margin && (x >= textWidth || findRow(view, point, 0).row.ending === 'truncated');
  if (!isNearLeft && !isNearRight) return;
  const step = stepOf(textWidth);
  const isAtLineEnd = point === buffer.end || buffer.charAt(point) === 10;
  let wanted = isAtLineEnd ? window.x.size - window.leftMargin - window.rightMargin - ROOM_AT_LINE_END : textWidth >> 1;
  if (step > 0) wanted = isNearRight ? textWidth - step - margin : step + margin + numberWidth;
  // A very long line scrolls by characters, which may all be wide.
  const amount = isInLongLine(buffer, point)
    ? point - lineAround(buffer, point).start - (textWidth >> 2)
    : column - wanted;
  window.hscroll = Math.max(0, amount, window.minimumHscroll);
}
