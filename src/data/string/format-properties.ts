/** Carrying the text properties of a format string and its arguments over to the result. */
import { addStringProperties, forEachPropertyRun } from '../../object/interval/string.ts';
import type { LispString } from '../../object/string.ts';

/** Where a `%` sequence is in the format string, and where its text is in the result. */
export interface Field {
  readonly from: number;
  readonly to: number;
  readonly start: number;
  readonly end: number;
  /** The string that was inserted, if any, and how much padding came before it. */
  readonly argument: LispString | null;
  readonly indent: number;
}

/** Maps positions of the format string, in rising order, to the result. One inside a field goes to its end. */
function positionMapper(fields: readonly Field[]): (position: number) => number {
  let passed = 0;
  return (position) => {
    while (passed < fields.length && fields[passed].from < position) passed++;
    if (passed === 0) return position;
    const { to, end } = fields[passed - 1];
    return end + Math.max(0, position - to);
  };
}

export function carryProperties(result: LispString, control: LispString, fields: readonly Field[]): void {
  const place = positionMapper(fields);
  forEachPropertyRun(control, (from, to, plist) => {
    const start = place(from);
    const end = place(to);
    if (start < end) addStringProperties(result, start, end, plist);
  });
  for (const { argument, start, end, indent } of fields) {
    if (argument === null) continue;
    const offset = control.intervals === null ? start + indent : start;
    forEachPropertyRun(argument, (runStart, runEnd, plist) => {
      // A run that reaches the end of the argument also covers the padding after it.
      const stop = runEnd === argument.length ? end : Math.min(offset + runEnd, end);
      if (offset + runStart < stop) addStringProperties(result, offset + runStart, stop, plist);
    });
  }
}
