/**
 * The `intangible`, `point-entered` and `point-left` properties. They are obsolete and off by default,
 * so motion knows nothing of them until `inhibit-point-motion-hooks` is first set to nil.
 */
import { call2 } from '../../eval/call.ts';
import { defvar } from '../../eval/defvar.ts';
import { samePlists } from '../../object/interval/plist.ts';
import { intern } from '../../object/obarray.ts';
import { eq, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer, setPointMover } from '../buffer/current.ts';
import { charPropertyAt, textPropertiesAt } from './lookup.ts';
import { textPropertyIn } from './plist.ts';
import { nextCharChange, previousCharChange } from './scan.ts';

const intangible = intern('intangible');
const pointEntered = intern('point-entered');
const pointLeft = intern('point-left');

const inhibitPointMotionHooks = defvar('inhibit-point-motion-hooks', t, {
  onChange(value) {
    if (value === nil) setPointMover(movePoint);
  },
});

/** Where a move to `target` ends: beyond a stretch of intangible text, if it is within one. */
function tangiblePosition(target: number): number {
  const buffer = currentBuffer;
  if (target === buffer.begin || target === buffer.end) return target;
  const value = charPropertyAt(buffer, target, intangible);
  if (value === nil || !eq(charPropertyAt(buffer, target - 1, intangible), value)) return target;
  return target > buffer.point
    ? nextCharChange(buffer, target, intangible, buffer.end)
    : previousCharChange(buffer, target, intangible, buffer.begin);
}

/** The properties of the characters before and after `position`. */
function neighbours(position: number): Value[] {
  return [textPropertiesAt(currentBuffer, position - 1), textPropertiesAt(currentBuffer, position)];
}

function movePoint(target: number): void {
  const from = currentBuffer.point;
  const isActive = !inhibitPointMotionHooks.isSet && target !== from;
  const to = (currentBuffer.point = isActive ? tangiblePosition(target) : target);
  if (!isActive) return;
  const old = neighbours(from);
  const now = neighbours(to);
  const isAtEnd = to === currentBuffer.limit;
  if (old.every((plist, side) => samePlists(plist, now[isAtEnd ? 0 : side]))) return;
  const left = old.map((plist) => textPropertyIn(plist, pointLeft));
  const entered = now.map((plist) => textPropertyIn(plist, pointEntered));
  for (const hooks of [left, entered]) {
    for (const [side, hook] of hooks.entries()) if (hook !== nil && left[side] !== entered[side]) call2(hook, from, to);
  }
}
