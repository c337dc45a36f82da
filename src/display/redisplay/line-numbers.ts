/** The numbers that `display-line-numbers` puts before rows. */
import { nil } from '../../object/value.ts';
import { countNewlines } from '../../text/motion/lines.ts';
import { nameOf } from '../face/attributes.ts';
import { numericSetting, setting } from '../safely.ts';
import { windowPoint } from '../window/selection.ts';
import type { Page } from './placement.ts';
import { startsLine } from './state.ts';

function faceFor(number: number, isCurrent: boolean): string {
  if (isCurrent) return 'line-number-current-line';
  for (const tick of ['major', 'minor']) {
    const interval = numericSetting(`display-line-numbers-${tick}-tick`);
    if (interval > 0 && number % interval === 0) return `line-number-${tick}-tick`;
  }
  return 'line-number';
}

/** The text and the face for the row `index` of `page`, which may be beyond its last. */
export function lineNumberOf({ view, rows, cursorRow }: Page, index: number): { text: string; face: string } {
  const { buffer, window, numberWidth } = view;
  const blank = ' '.repeat(numberWidth);
  if (index >= rows.length) return { text: blank, face: 'line-number' };
  const row = rows[index];
  const kind = nameOf(setting('display-line-numbers'));
  const offset = numericSetting('display-line-numbers-offset');
  const first = offset !== 0 || setting('display-line-numbers-widen') !== nil ? 1 : buffer.begin;
  const lineOf = (position: number): number => countNewlines(buffer, first, buffer.clip(position)) + 1;
  const line = lineOf(row.glyphs.at(0)?.position ?? row.start);
  const distance = Math.abs(kind === 'visual' ? index - cursorRow : line - lineOf(windowPoint(window)));
  const isRelative = kind === 'relative' || kind === 'visual';
  const isAbsolute = !isRelative || (distance === 0 && setting('display-line-numbers-current-absolute') !== nil);
  const number = isAbsolute ? line + offset : distance;
  const isEmptyEnd = row.isLast && row.start === buffer.end;
  const repeatsLine = row.isContinuation || (index > 0 && !startsLine(buffer, row.start));
  if (isEmptyEnd || (repeatsLine && kind !== 'visual')) {
    return { text: blank, face: distance === 0 && !repeatsLine ? 'line-number-current-line' : 'line-number' };
  }
  return { text: `${String(number).padStart(numberWidth - 1)} `, face: faceFor(number, distance === 0) };
}
