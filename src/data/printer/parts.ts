/** What the printer shows inside objects other than lists. */
import { call1 } from '../../eval/call.ts';
import { CharTable, SubCharTable } from '../../object/char-table.ts';
import { Closure } from '../../object/function.ts';
import { forEachPropertyRun } from '../../object/interval/string.ts';
import { listFrom, listToArray, plistGet } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import type { LispString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispRecord, LispVector } from '../../object/vector.ts';
import { printCharsetTextProperty } from './settings.ts';

const charset = intern('charset');

export interface Slots {
  readonly opener: string;
  readonly items: readonly Value[];
  readonly closer: string;
}

/** The slots of an object that is printed as a sequence of them. */
export function slotsOf(value: Value): Slots | undefined {
  if (value instanceof LispVector) return { opener: '[', items: value.items, closer: ']' };
  if (value instanceof LispRecord) return { opener: '#s(', items: value.slots, closer: ')' };
  if (value instanceof Closure) return { opener: '#[', items: value.slots(), closer: ']' };
  if (value instanceof CharTable) return { opener: '#^[', items: value.slots(), closer: ']' };
  return value instanceof SubCharTable ? { opener: '#^^[', items: value.slots(), closer: ']' } : undefined;
}

interface PropertyRun {
  readonly start: number;
  readonly end: number;
  readonly plist: Value;
}

/** Whether the run's `charset` property says something that its characters do not. */
function hasUnusualCharset(string: LispString, { start, end, plist }: PropertyRun): boolean {
  const declared = plistGet(plist, charset);
  for (let at = start; declared !== nil && at < end; at++) {
    const char = string.charAt(at);
    if (char >= 0x80 && call1(intern('char-charset'), char) !== declared) return true;
  }
  return false;
}

function withoutCharset(plist: Value): Value {
  if (plistGet(plist, charset) === nil) return plist;
  return listFrom(listToArray(plist).filter((_item, at, items) => items[at & ~1] !== charset));
}

/** The start, end and properties of each run of `string` that is to be shown, in turn. */
export function shownProperties(string: LispString): Value[] {
  const runs: PropertyRun[] = [];
  forEachPropertyRun(string, (start, end, plist) => runs.push({ start, end, plist }));
  const policy = printCharsetTextProperty.value;
  const showsCharset = policy === t || (policy !== nil && runs.some((run) => hasUnusualCharset(string, run)));
  return runs.flatMap(({ start, end, plist }) => {
    const shown = showsCharset ? plist : withoutCharset(plist);
    return shown === nil ? [] : [start, end, shown];
  });
}
