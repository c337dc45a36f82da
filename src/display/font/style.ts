/** The names of weights, slants and widths. Each row is a rank and the names that share it. */
import { defvar } from '../../eval/defvar.ts';
import { intern } from '../../object/obarray.ts';
import type { LispSymbol } from '../../object/symbol.ts';
import { LispVector } from '../../object/vector.ts';

export type StyleKind = 'weight' | 'slant' | 'width';
type Row = readonly [rank: number, ...names: string[]];

const STYLES: Record<StyleKind, readonly Row[]> = {
  weight: [
    [0, 'thin'],
    [40, 'ultra-light', 'ultralight', 'extra-light', 'extralight'],
    [50, 'light'],
    [55, 'semi-light', 'semilight', 'demilight'],
    [80, 'regular', 'normal', 'unspecified', 'book'],
    [100, 'medium'],
    [180, 'semi-bold', 'semibold', 'demibold', 'demi-bold', 'demi'],
    [200, 'bold'],
    [205, 'extra-bold', 'extrabold', 'ultra-bold', 'ultrabold'],
    [210, 'black', 'heavy'],
    [250, 'ultra-heavy', 'ultraheavy'],
  ],
  slant: [
    [0, 'reverse-oblique', 'ro'],
    [10, 'reverse-italic', 'ri'],
    [100, 'normal', 'r', 'unspecified'],
    [200, 'italic', 'i', 'ot'],
    [210, 'oblique', 'o'],
  ],
  width: [
    [50, 'ultra-condensed', 'ultracondensed'],
    [63, 'extra-condensed', 'extracondensed'],
    [75, 'condensed', 'compressed', 'narrow'],
    [87, 'semi-condensed', 'semicondensed', 'demicondensed'],
    [100, 'normal', 'medium', 'regular', 'unspecified'],
    [113, 'semi-expanded', 'semiexpanded', 'demiexpanded'],
    [125, 'expanded'],
    [150, 'extra-expanded', 'extraexpanded'],
    [200, 'ultra-expanded', 'ultraexpanded', 'wide'],
  ],
};

for (const [kind, rows] of Object.entries(STYLES)) {
  const table = (): LispVector =>
    new LispVector(rows.map(([rank, ...names]) => new LispVector([rank, ...names.map((name) => intern(name))])));
  defvar(`font-${kind}-table`, table, { constant: true });
}

/** The style called `name`, in any case. */
export function findStyle(kind: StyleKind, name: string): { rank: number; symbol: LispSymbol } | undefined {
  const lowered = name.toLowerCase();
  const row = STYLES[kind].find((names) => names.includes(lowered));
  return row && { rank: row[0], symbol: intern(lowered) };
}
