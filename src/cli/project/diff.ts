/** Showing how two texts differ. */
import { structuredPatch } from 'diff';
import { printable } from '../../lint/report/text.ts';
import { colors } from './colors.ts';

/** Beyond so many changed lines, finding the shortest difference takes too long. */
const MOST_CHANGES = 2000;

function tinted(line: string): string {
  const shown = printable(line);
  return line.startsWith('-') ? colors.red(shown) : line.startsWith('+') ? colors.green(shown) : shown;
}

/** The lines of a unified diff, where "-" marks what only `one` has and "+" what only `other` has. */
export function diffLines(one: string, other: string, withPositions: boolean): string[] {
  const patch = structuredPatch('', '', one, other, '', '', { context: 3, maxEditLength: MOST_CHANGES });
  if (patch === undefined) return [colors.dim(`More than ${MOST_CHANGES} lines differ.`)];
  return patch.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }, index) => {
    const heading = withPositions
      ? [`@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`]
      : index > 0
        ? ['  …']
        : [];
    return [...heading.map((line) => colors.dim(line)), ...lines.map(tinted)];
  });
}
