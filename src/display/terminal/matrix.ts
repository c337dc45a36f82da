/** A screenful of cells. The second cell of a wide character has no text. */
import type { TerminalSize } from '../../host/terminal.ts';

export class CellRow {
  readonly texts: string[];
  /** For each cell its SGR parameters, each after a semicolon. */
  readonly renditions: string[];

  constructor(columns: number) {
    this.texts = new Array<string>(columns).fill(' ');
    this.renditions = new Array<string>(columns).fill('');
  }

  /** Whatever does not fit is left out. A wide character that is half overwritten becomes blank. */
  put(column: number, text: string, width: number, rendition: string): void {
    const { texts, renditions } = this;
    if (column < 0 || column + width > texts.length) return;
    if (texts[column] === '') texts[column - 1] = ' ';
    for (let at = column; at < column + width; at++) {
      texts[at] = at === column ? text : '';
      renditions[at] = rendition;
    }
    if (texts[column + width] === '') texts[column + width] = ' ';
  }

  fill(from: number, to: number, rendition: string): void {
    for (let column = from; column < to; column++) this.put(column, ' ', 1, rendition);
  }

  sameAt(other: CellRow, column: number): boolean {
    return this.texts[column] === other.texts[column] && this.renditions[column] === other.renditions[column];
  }

  equals(other: CellRow): boolean {
    for (let column = 0; column < this.texts.length; column++) if (!this.sameAt(other, column)) return false;
    return true;
  }

  /** The column from which on the row looks erased. */
  get blankFrom(): number {
    let end = this.texts.length;
    while (end > 0 && this.texts[end - 1] === ' ' && this.renditions[end - 1] === '') end--;
    return end;
  }
}

export interface Cursor {
  readonly row: number;
  readonly column: number;
}

export class Matrix {
  readonly columns: number;
  readonly rows: CellRow[];
  /** `null` hides it. */
  cursor: Cursor | null = null;

  constructor({ columns, lines }: TerminalSize) {
    this.columns = columns;
    this.rows = Array.from({ length: lines }, () => new CellRow(columns));
  }

  copy(): Matrix {
    const copy = new Matrix({ columns: this.columns, lines: this.rows.length });
    this.rows.forEach(({ texts, renditions }, index) => {
      copy.rows[index].texts.splice(0, Infinity, ...texts);
      copy.rows[index].renditions.splice(0, Infinity, ...renditions);
    });
    return copy;
  }

  /** A frame can be larger than a tiny terminal, and what is drawn outside goes nowhere. */
  rowAt(index: number): CellRow {
    return this.rows[index] ?? new CellRow(0);
  }
}
