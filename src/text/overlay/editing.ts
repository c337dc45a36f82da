/** What edits do to overlays beyond moving them: their hooks, and evaporation. */
import { callWithArray } from '../../eval/call.ts';
import { Cons } from '../../object/cons.ts';
import { copyPlist } from '../../object/interval/plist.ts';
import { intern } from '../../object/obarray.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import { currentBuffer } from '../buffer/current.ts';
import { Overlay } from './overlay.ts';
import { overlayProperty } from './priority.ts';
import { OverlayTree } from './tree.ts';

export const evaporateSymbol = intern('evaporate');
export const modificationHooks = intern('modification-hooks');
export const insertInFrontHooks = intern('insert-in-front-hooks');
export const insertBehindHooks = intern('insert-behind-hooks');

interface OverlayHooks {
  readonly overlay: Overlay;
  readonly functions: Value;
}

const NO_HOOKS: readonly OverlayHooks[] = [];

/** The hooks that heard of the change in progress. The same ones hear that it is done. */
let announced = NO_HOOKS;

function runHooks(hooks: readonly OverlayHooks[], args: readonly Value[]): void {
  for (const { overlay, functions } of hooks) {
    if (overlay.buffer !== currentBuffer) continue;
    for (let tail = functions; tail instanceof Cons; tail = tail.cdr) callWithArray(tail.car, [overlay, ...args]);
  }
}

/** Tells the current buffer's overlays of a change to come, which is an insertion if the range is empty. */
export function runOverlayHooksBefore(from: number, to: number): void {
  announced = NO_HOOKS;
  const { overlays } = currentBuffer;
  if (overlays === null || overlays.count === 0) return;
  const hooks: OverlayHooks[] = [];
  const add = (overlay: Overlay, property: Value): void => {
    const functions = overlayProperty(overlay, property);
    if (functions !== nil) hooks.push({ overlay, functions });
  };
  overlays.forEachTouching(from, to, (overlay, start, end) => {
    if (from === to && from === start) add(overlay, insertInFrontHooks);
    if (from === to && from === end) add(overlay, insertBehindHooks);
    if (to > start && from < end) add(overlay, modificationHooks);
  });
  if (hooks.length === 0) return;
  runHooks(hooks, [nil, from, to]);
  announced = hooks;
}

export function runOverlayHooksAfter(from: number, oldLength: number, newLength: number): void {
  if (announced.length > 0) runHooks(announced, [t, from, from + newLength, oldLength]);
}

export function attachOverlay(overlay: Overlay, buffer: LispBuffer, start: number, end: number): void {
  overlay.buffer = buffer;
  (buffer.overlays ??= new OverlayTree()).add(overlay, start, end);
}

export function deleteOverlay(overlay: Overlay): void {
  overlay.buffer?.overlays?.remove(overlay);
  overlay.buffer = null;
}

/** Deletes the empty overlays at `position` that have the `evaporate` property. */
export function evaporateOverlays(buffer: LispBuffer, position: number): void {
  const { overlays } = buffer;
  if (overlays === null || overlays.count === 0) return;
  const empty: Overlay[] = [];
  overlays.forEachTouching(position, position, (overlay, start, end) => {
    if (start === end && overlayProperty(overlay, evaporateSymbol) !== nil) empty.push(overlay);
  });
  for (const overlay of empty) deleteOverlay(overlay);
}

/** Gives `target` a copy of each overlay of `source`. */
export function copyOverlays(source: LispBuffer, target: LispBuffer): void {
  for (const overlay of source.overlays?.all() ?? []) {
    const copy = new Overlay(overlay.frontAdvance, overlay.rearAdvance);
    copy.plist = copyPlist(overlay.plist);
    attachOverlay(copy, target, overlay.start, overlay.end);
  }
}
