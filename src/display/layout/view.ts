/** How a window shows the current buffer: everything that laying out its text goes by. */
import { valueIn } from '../../eval/variables.ts';
import { CharTable } from '../../object/char-table.ts';
import { intern } from '../../object/obarray.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer } from '../../text/buffer/current.ts';
import { truncateLines, wordWrap } from '../../text/buffer/variables.ts';
import { currentDisplayTable, saneTabWidth } from '../../text/character/width.ts';
import { countNewlines } from '../../text/motion/lines.ts';
import { charPropertyAt } from '../../text/property/lookup.ts';
import { Invisibility, invisibilityOf, invisibleSymbol } from '../../text/property/visibility.ts';
import { nameOf } from '../face/attributes.ts';
import { Palette } from '../face/palette.ts';
import { truncatePartialWidthWindows } from '../redisplay/variables.ts';
import { selectedWindow } from '../screen.ts';
import { bodyWidth } from '../window/body.ts';
import type { LispWindow, LiveWindow } from '../window/window.ts';

/** The extra slots of a display table. */
export const TableSlot = { truncation: 0, continuation: 1, escape: 2, control: 3, ellipsis: 4, border: 5 } as const;

export function truncatesLines(window: LispWindow): boolean {
  const threshold = truncatePartialWidthWindows.value;
  const isPartial = window.x.size < window.frame.size.columns;
  const isNarrow = isPartial && (typeof threshold === 'number' ? window.x.size < threshold : threshold !== nil);
  return truncateLines.isSet || window.hscroll > 0 || isNarrow;
}

/** The digits of the last line number that `window` can show, or 0 if it shows none. */
export function lineNumberDigits(window: LiveWindow): number {
  const { buffer } = window;
  const kind = valueIn(intern('display-line-numbers'), buffer) ?? nil;
  if (kind === nil || window.isMinibuffer) return 0;
  const least = valueIn(intern('display-line-numbers-width'), buffer);
  const isRelative = nameOf(kind) === 'relative' || nameOf(kind) === 'visual';
  const isAbsolute = !isRelative || valueIn(intern('display-line-numbers-current-absolute'), buffer) !== nil;
  const first = isAbsolute ? countNewlines(buffer, buffer.begin, buffer.clip(window.start.position)) : 0;
  return Math.max(String(first + window.y.size).length, typeof least === 'number' ? least : 0);
}

export class View {
  readonly window: LiveWindow;
  readonly buffer = currentBuffer;
  readonly palette: Palette;
  table: CharTable | null;
  readonly tabWidth = saneTabWidth();
  /** The columns of the text area, and how many of them line numbers take. */
  readonly textWidth: number;
  readonly numberWidth: number;
  /** The columns that a row's glyphs may fill. The last column is for the mark that says that a line goes on. */
  rowWidth: number;
  hscroll: number;
  wrap: 'never' | 'anywhere' | 'at-words';

  constructor(window: LiveWindow, palette = new Palette(window)) {
    const digits = window.buffer === currentBuffer ? lineNumberDigits(window) : 0;
    this.window = window;
    this.palette = palette;
    this.table = window.displayTable instanceof CharTable ? window.displayTable : currentDisplayTable();
    this.textWidth = bodyWidth(window);
    this.numberWidth = digits === 0 ? 0 : digits + 2;
    this.rowWidth = Math.max(1, this.textWidth - 1 - this.numberWidth);
    this.hscroll = window.hscroll;
    this.wrap = truncatesLines(window) ? 'never' : wordWrap.isSet ? 'at-words' : 'anywhere';
  }

  /** The value that the character after `position` has for `property`, overlays included. */
  property(position: number, property: Value): Value {
    return charPropertyAt(this.buffer, position, property, this.window);
  }

  isInvisible(position: number): boolean {
    const value = this.property(position, invisibleSymbol);
    return value !== nil && invisibilityOf(value) !== Invisibility.visible;
  }
}

/** For what belongs to the frame, such as menus, where no buffer's faces apply. */
export function frameView(): View {
  const window = selectedWindow();
  return new View(window, new Palette(window, nil));
}
