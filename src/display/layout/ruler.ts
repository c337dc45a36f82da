/** Measuring pieces of text as they fill rows. It goes by the current buffer's variables. */
import { carSafe, Cons } from '../../object/cons.ts';
import { listToArray, plistGet } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { asSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentDisplayTable, displayedWidth, saneTabWidth } from '../../text/character/width.ts';
import type { PieceSink } from './pieces.ts';

const TAB = 9;
const NEWLINE = 10;
const SPACE = 32;
/** Zero-width characters that compose with nothing, and so are shown as a thin space. */
const FORMAT_CHARACTER = /[\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]/;

export interface RulerOptions {
  /** The columns that a row holds. */
  readonly rowWidth: number;
  /** The width of the window's text area, which `space` specifications can refer to. */
  readonly textWidth: number;
  readonly maxRows: number;
  readonly wrap: 'never' | 'anywhere' | 'at-words';
}

export class Ruler implements PieceSink {
  column = 0;
  row = 0;
  widest = 0;
  isRowUsed = false;
  private readonly options: RulerOptions;
  private readonly table = currentDisplayTable();
  /** The columns of the line's earlier rows, from which tab stops count. */
  private continued = 0;
  /** The column after the row's last blank. */
  private breakColumn = 0;
  private padTo = 0;

  constructor(options: RulerOptions) {
    this.options = options;
  }

  get isFull(): boolean {
    return this.row >= this.options.maxRows;
  }

  char(char: number): void {
    if (char === NEWLINE) {
      this.nextRow();
      this.continued = 0;
    } else if (char === TAB) {
      this.fill(saneTabWidth() - ((this.continued + this.column) % saneTabWidth()));
    } else {
      this.block(
        displayedWidth(char, this.table) || Number(char <= 0xffff && FORMAT_CHARACTER.test(String.fromCharCode(char))),
      );
    }
    if (char === SPACE || char === TAB) this.breakColumn = this.column;
  }

  block(width: number): void {
    const { rowWidth, wrap } = this.options;
    if (wrap !== 'never' && this.column > 0 && this.column + width > rowWidth) {
      const carried = wrap === 'at-words' && this.breakColumn > 0 ? this.column - this.breakColumn : 0;
      this.continued += this.column - carried;
      this.widest = rowWidth;
      this.nextRow();
      this.column = carried;
    }
    this.column += width;
    this.isRowUsed = true;
    if (!this.isFull) this.widest = Math.max(this.widest, Math.min(this.column, rowWidth));
  }

  stretch(properties: Value, char: number): void {
    const [width, factor, target] = [':width', ':relative-width', ':align-to'].map((key) =>
      this.evaluate(plistGet(properties, intern(key))),
    );
    const relative = factor === undefined ? undefined : factor * displayedWidth(char, this.table);
    const columns = Math.trunc(width ?? relative ?? (target === undefined ? 1 : target - this.column));
    const room = this.options.wrap === 'never' ? Infinity : this.options.rowWidth - this.column;
    this.block(Math.max(0, Math.min(columns, room)));
  }

  minimumWidth(width: Value): void {
    if (this.padTo > this.column) this.fill(this.padTo - this.column);
    this.padTo = width === nil ? 0 : this.column + (this.evaluate(width) ?? 0);
  }

  private fill(columns: number): void {
    for (let count = 0; count < columns; count++) this.block(1);
  }

  private nextRow(): void {
    this.row++;
    this.column = this.breakColumn = this.padTo = 0;
    this.isRowUsed = false;
  }

  /** The columns that a pixel specification stands for, if it is a valid one. */
  private evaluate(form: Value): number | undefined {
    if (typeof form === 'number') return form;
    if (form instanceof LispFloat) return form.value;
    const { textWidth } = this.options;
    const name = asSymbol(form instanceof Cons ? form.car : form)?.name;
    if (!(form instanceof Cons)) {
      if (name === 'right' || name === 'text') return textWidth;
      if (name === 'center') return textWidth >> 1;
      if (name === 'width' || name === 'height') return 1;
      return name !== undefined && /^(left|scroll-bar|(left|right)-(fringe|margin))$/.test(name) ? 0 : undefined;
    }
    if (name === '+' || name === '-') {
      const [first = 0, ...rest] = listToArray(form.cdr).map((term) => this.evaluate(term) ?? 0);
      const others = rest.reduce((sum, term) => sum + term, 0);
      if (name === '+') return first + others;
      return rest.length === 0 ? -first : first - others;
    }
    const amount = name === undefined ? this.evaluate(carSafe(form)) : undefined;
    return amount === undefined ? undefined : amount * (this.evaluate(form.cdr) ?? 1);
  }
}
