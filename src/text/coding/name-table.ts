/**
 * A number for each name. The image holds them as one text, in which a name is sought when it is first asked for:
 * every start asks for a few of over a thousand.
 */
import { defineStoredType } from '../../object/persistence.ts';

function keyOf(name: string): string {
  return `\n${JSON.stringify(name)}`;
}

export class NameTable {
  private readonly known = new Map<string, number>();
  /** A line for each name, with its number. The first line for a name counts. */
  private lines = '\n';

  get(name: string): number | undefined {
    const known = this.known.get(name);
    if (known !== undefined) return known;
    const key = keyOf(name);
    const start = this.lines.indexOf(key);
    if (start < 0) return undefined;
    const number = Number(this.lines.slice(start + key.length, this.lines.indexOf('\n', start + 1)));
    this.known.set(name, number);
    return number;
  }

  set(name: string, number: number): void {
    this.known.set(name, number);
    this.lines = `${keyOf(name)}${number}${this.lines}`;
  }
}

defineStoredType('name-table', NameTable, { blank: () => new NameTable(), fields: ['lines'] });
