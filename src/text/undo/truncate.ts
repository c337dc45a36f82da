/** Keeping undo lists within their limits, which a garbage collection does. */
import { call1 } from '../../eval/call.ts';
import { defvar } from '../../eval/defvar.ts';
import { Cons } from '../../object/cons.ts';
import { isCircular } from '../../object/list.ts';
import { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import { withCurrentBuffer } from '../buffer/current.ts';
import { liveBuffers } from '../buffer/registry.ts';

const undoLimit = defvar('undo-limit', 160_000, { type: 'integer' });
const undoStrongLimit = defvar('undo-strong-limit', 240_000, { type: 'integer' });
const undoOuterLimit = defvar('undo-outer-limit', 24_000_000);
const undoOuterLimitFunction = defvar('undo-outer-limit-function', nil);

/** The limits are in the bytes that the entries take in GNU Emacs. */
const CONS_SIZE = 16;
const STRING_SIZE = 31;

/** The `modifiedTick` of each buffer when its list was last looked at. */
const checkedTicks = new WeakMap<LispBuffer, number>();

function sizeOf(entry: Value): number {
  if (!(entry instanceof Cons)) return CONS_SIZE;
  return 2 * CONS_SIZE + (entry.car instanceof LispString ? STRING_SIZE + entry.car.length : 0);
}

/** The last cell of the change group that starts at `first`, and the group's size. */
function measureGroup(first: Cons): { last: Cons; size: number } {
  let last = first;
  let size = sizeOf(first.car);
  while (last.cdr instanceof Cons && last.cdr.car !== nil) {
    last = last.cdr;
    size += sizeOf(last.car);
  }
  return { last, size };
}

/** The latest group always stays, as does the one that crosses `undo-limit` if it is not too large. */
function truncate(entries: Cons): void {
  let { last, size } = measureGroup(entries);
  const isHuge = size > undoOuterLimit.integerOr(Infinity);
  if (isHuge && undoOuterLimitFunction.isSet && call1(undoOuterLimitFunction.value, size) !== nil) return;
  while (last.cdr instanceof Cons && size <= undoLimit.integerOr(Infinity)) {
    const group = measureGroup(last.cdr);
    size += group.size;
    if (size > undoStrongLimit.integerOr(Infinity) && group.last.cdr !== nil) break;
    last = group.last;
  }
  last.cdr = nil;
}

/** Drops the oldest changes of each buffer that has been modified since the last call. */
export function truncateUndoLists(): void {
  for (const buffer of [...liveBuffers()]) {
    const entries = buffer.undoCell.value;
    const tick = buffer.text.modifiedTick;
    if (buffer.base !== null || !(entries instanceof Cons) || checkedTicks.get(buffer) === tick) continue;
    checkedTicks.set(buffer, tick);
    if (isCircular(entries)) continue;
    withCurrentBuffer(buffer, () => {
      truncate(entries);
    });
  }
}
