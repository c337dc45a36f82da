/** The lines of a text whose lines end in line feeds. Indexes of lines start at 0. */

const TAB_WIDTH = 8;

/** The column that `text` reaches when it starts at the left margin. */
export function widthOf(text: string): number {
  let width = 0;
  for (const char of text) width += char === '\t' ? TAB_WIDTH - (width % TAB_WIDTH) : 1;
  return width;
}

function isIndentation(char: string): boolean {
  return char === ' ' || char === '\t' || char === '\f';
}

export class Lines {
  private readonly text: string;
  private readonly starts = [0];

  constructor(text: string) {
    this.text = text;
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.starts.push(at + 1);
  }

  get count(): number {
    return this.starts.length;
  }

  indexAt(offset: number): number {
    let low = 0;
    for (let high = this.starts.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low;
  }

  start(index: number): number {
    return this.starts.at(index) ?? this.text.length;
  }

  end(index: number): number {
    return index + 1 < this.starts.length ? this.starts[index + 1] - 1 : this.text.length;
  }

  line(index: number): string {
    return this.text.slice(this.start(index), this.end(index));
  }

  /** What comes before `offset` on its line. */
  before(offset: number): string {
    return this.text.slice(this.start(this.indexAt(offset)), offset);
  }

  /** Whether only blanks come before `offset` on its line. */
  isFirst(offset: number): boolean {
    let at = offset - 1;
    while (at >= 0 && isIndentation(this.text[at])) at--;
    return at < 0 || this.text[at] === '\n';
  }

  /** The column of `offset` on a screen, from 0. */
  column(offset: number): number {
    return widthOf(this.before(offset));
  }
}
