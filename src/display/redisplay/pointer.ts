/** What the mouse pointer is over: text with a `mouse-face` lights up, and its `help-echo` shows. */
import { call0 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { isFunction } from '../../eval/definitions.ts';
import { checkFixnum } from '../../object/check.ts';
import { equal } from '../../object/equality.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { charPropertyAt } from '../../text/property/lookup.ts';
import { nextCharChange, previousCharChange } from '../../text/property/scan.ts';
import type { Glyph, Row } from '../layout/glyph.ts';
import { lineNumberDigits } from '../layout/view.ts';
import { callSafely, evaluateSafely, setting } from '../safely.ts';
import { selectedFrame } from '../screen.ts';
import type { Cursor } from '../terminal/matrix.ts';
import { covers, headerLineHeight, partAt, tabLineHeight } from '../window/body.ts';
import { isLiveWindow, type LiveWindow } from '../window/window.ts';
import type { Page } from './placement.ts';
import { shownIn } from './state.ts';

let pointer: Cursor | null = null;
let shownHelp: Value = nil;

function glyphUnderPointer(window: LiveWindow, rows: readonly Row[]): Glyph | undefined {
  if (pointer === null) return undefined;
  const [column, row] = [pointer.column - window.x.start, pointer.row - window.y.start];
  if (!covers(window, pointer.column, pointer.row) || partAt(window, column, row) !== null) return undefined;
  const digits = lineNumberDigits(window);
  const x = column - window.leftMargin - (digits === 0 ? 0 : digits + 2) + window.hscroll;
  const glyphs = rows.at(row - tabLineHeight(window) - headerLineHeight(window))?.glyphs;
  return glyphs?.find((glyph) => glyph.x <= x && x < glyph.x + glyph.width && glyph.position < window.buffer.end);
}

/** Repaints the glyphs of `page` that share the `mouse-face` of the one under the pointer. */
export function highlightUnderPointer({ view, rows }: Page): void {
  const glyph = glyphUnderPointer(view.window, rows);
  if (glyph === undefined || setting('mouse-highlight') === nil) return;
  const { buffer, palette } = view;
  const property = intern('mouse-face');
  const face = view.property(glyph.position, property);
  if (face === nil) return;
  const from = previousCharChange(buffer, glyph.position + 1, property, buffer.begin);
  const to = nextCharChange(buffer, glyph.position, property, buffer.end);
  for (const other of rows.flatMap((row) => row.glyphs)) {
    if (other.end > from && other.position < to) other.paint = palette.merge(face, other.paint);
  }
}

function helpIn(window: LiveWindow): Value {
  const glyph = glyphUnderPointer(window, shownIn.get(window)?.rows ?? []);
  if (glyph === undefined || glyph.position < window.buffer.begin) return nil;
  const help = charPropertyAt(window.buffer, glyph.position, intern('help-echo'), window);
  return isFunction(help) ? callSafely(help, window, window.buffer, glyph.position) : help && evaluateSafely(help);
}

defun('display--update-for-mouse-movement', { min: 2, max: 2 }, (x, y) => {
  pointer = { column: checkFixnum(x), row: checkFixnum(y) };
  const texts = selectedFrame().root.leaves().filter(isLiveWindow).map(helpIn);
  const help = texts.find((text) => text instanceof LispString) ?? nil;
  const show = setting('show-help-function');
  if (show !== nil && !equal(help, shownHelp))
    callSafely(
      show,
      help && callSafely(intern('substitute-command-keys'), callSafely(intern('mouse-fixup-help-message'), help)),
    );
  shownHelp = help;
  call0(intern('redisplay'));
  return nil;
});
