/** Having text fontified just before it is laid out. */
import { specbind, withUnwinding } from '../../eval/bindings.ts';
import { call3 } from '../../eval/call.ts';
import { someHookFunction } from '../../eval/hooks.ts';
import { findValue } from '../../eval/variables.ts';
import { intern } from '../../object/obarray.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { currentBuffer } from '../../text/buffer/current.ts';
import { saveExcursion } from '../../text/buffer/excursion.ts';
import { saveRestriction } from '../../text/buffer/restriction.ts';
import { textPropertyAt } from '../../text/property/lookup.ts';
import { saveMatchData } from '../../text/search/match-data.ts';
import { callSafely, numericSetting } from '../safely.ts';
import { tty } from '../terminal/device.ts';
import { isInLongLine } from './long-lines.ts';

/** Within a long line, the functions see this many characters on either side at most. */
const LONG_LINE_REACH = 2000;

function confine(buffer: LispBuffer, position: number): void {
  const size = numericSetting('long-line-optimizations-region-size');
  if (size <= 0 || !isInLongLine(buffer, position)) return;
  const reach = Math.min(LONG_LINE_REACH, Math.ceil(size / 2));
  const from = buffer.clip(position - (position % reach));
  const label = intern('long-line-optimizations-in-fontification-functions');
  call3(intern('internal--labeled-narrow-to-region'), from, buffer.clip(from + 2 * reach), label);
}

/** Runs `fontification-functions` for the current buffer, unless the text at `position` has had its turn. */
export function fontify(position: number): void {
  const buffer = currentBuffer;
  const hook = intern('fontification-functions');
  if (tty === null || (findValue(hook) ?? nil) === nil || position >= buffer.end) return;
  if (textPropertyAt(buffer, position, intern('fontified')) !== nil) return;
  withUnwinding(() => {
    const functions: Value[] = [];
    someHookFunction(hook, (fn) => functions.push(fn) < 0);
    saveMatchData();
    saveExcursion();
    saveRestriction();
    specbind(hook, nil);
    confine(buffer, position);
    for (const fn of functions) callSafely(fn, position);
  });
}
