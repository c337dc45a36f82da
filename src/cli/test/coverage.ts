/** Adding up the counters of all test files, for a table and for lcov. */
import { walk } from '../../lint/code/walk.ts';
import { guessShape } from '../../lint/code/shapes.ts';
import { Lines } from '../../lint/source/lines.ts';
import type { Tree } from '../../lint/syntax/tree.ts';
import { colors } from '../project/colors.ts';
import { shownName } from '../project/project.ts';

const MOST_RANGES = 8;

/** What `lisp/eland-coverage.el` reports. A counter with a name counts the calls of that function. */
export interface FileCounters {
  readonly file: string;
  readonly counters: readonly (readonly [count: number, line: number, name: string])[];
}

export interface Coverage {
  readonly file: string;
  /** How often each line with code ran. */
  readonly lines: Map<number, number>;
  readonly functions: Map<string, { line: number; count: number }>;
}

/** The counters of a file that no test has loaded. */
function untouched(file: string, tree: Tree | undefined): FileCounters {
  const lines = new Lines(tree?.text ?? '');
  const { calls, definitions } = walk(tree?.forms ?? [], guessShape);
  const functions = definitions.filter(([{ parameters }]) => parameters !== undefined);
  const counters = [
    ...calls.map(({ node }) => [0, lines.indexAt(node.start) + 1, ''] as const),
    ...functions.map(([{ form, name }]) => [0, lines.indexAt(form.start) + 1, name] as const),
  ];
  return { file, counters };
}

export function mergeCoverage(
  sources: readonly string[],
  trees: ReadonlyMap<string, Tree>,
  reports: readonly FileCounters[],
): Coverage[] {
  return sources.map((file) => {
    const coverage: Coverage = { file, lines: new Map(), functions: new Map() };
    const own = reports.filter((report) => report.file === file);
    for (const { counters } of own.length > 0 ? own : [untouched(file, trees.get(file))]) {
      // A line has run as often as the busiest form on it.
      const busiest = new Map<number, number>();
      for (const [count, line, name] of counters) {
        if (name === '') busiest.set(line, Math.max(count, busiest.get(line) ?? 0));
        else coverage.functions.set(name, { line, count: count + (coverage.functions.get(name)?.count ?? 0) });
      }
      for (const [line, count] of busiest) coverage.lines.set(line, count + (coverage.lines.get(line) ?? 0));
    }
    return coverage;
  });
}

function sortedLines({ lines }: Coverage): [number, number][] {
  return [...lines].sort((one, other) => one[0] - other[0]);
}

function hitCount({ lines }: Coverage): number {
  return [...lines.values()].filter((count) => count > 0).length;
}

export function lcov(all: readonly Coverage[]): string {
  const records = all.flatMap((coverage) => {
    const functions = [...coverage.functions].sort((one, other) => one[1].line - other[1].line);
    return [
      'TN:',
      `SF:${shownName(coverage.file)}`,
      ...functions.map(([name, { line }]) => `FN:${line},${name}`),
      ...functions.map(([name, { count }]) => `FNDA:${count},${name}`),
      `FNF:${functions.length}`,
      `FNH:${functions.filter(([, { count }]) => count > 0).length}`,
      ...sortedLines(coverage).map(([line, count]) => `DA:${line},${count}`),
      `LF:${coverage.lines.size}`,
      `LH:${hitCount(coverage)}`,
      'end_of_record',
    ];
  });
  return records.map((record) => `${record}\n`).join('');
}

function missedRanges(coverage: Coverage): string {
  const ranges: [number, number][] = [];
  let isOpen = false;
  for (const [line, count] of sortedLines(coverage)) {
    if (count === 0 && isOpen) ranges[ranges.length - 1][1] = line;
    else if (count === 0) ranges.push([line, line]);
    isOpen = count === 0;
  }
  const shown = ranges.slice(0, MOST_RANGES).map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`));
  return [...shown, ...(ranges.length > MOST_RANGES ? ['…'] : [])].join(', ');
}

export function coverageTable(all: readonly Coverage[]): string {
  const sum = (count: (coverage: Coverage) => number): number =>
    all.reduce((total, coverage) => total + count(coverage), 0);
  const width = Math.max('All files'.length, ...all.map(({ file }) => shownName(file).length));
  const row = (name: string, hit: number, total: number, missed: string): string => {
    const percent = total === 0 ? 100 : Math.floor((hit / total) * 1000) / 10;
    return `${name.padEnd(width)} ${percent.toFixed(1).padStart(6)}% ${`${hit}/${total}`.padStart(11)}  ${colors.red(missed)}`.trimEnd();
  };
  const rows = all.map((coverage) =>
    row(shownName(coverage.file), hitCount(coverage), coverage.lines.size, missedRanges(coverage)),
  );
  const heading = colors.bold(`${'Coverage'.padEnd(width)} ${'Lines'.padStart(19)}  Not run`);
  return [
    heading,
    ...rows,
    row(
      'All files',
      sum(hitCount),
      sum(({ lines }) => lines.size),
      '',
    ),
  ].join('\n');
}
