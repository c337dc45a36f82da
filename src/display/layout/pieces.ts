/**
 * What a stretch of the current buffer shows, piece by piece: invisible text is left out, and overlay
 * strings, `display` properties and compositions take the place that they have on the screen.
 */
import { maybeQuit } from '../../eval/poll.ts';
import { carSafe, cdrSafe, Cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { call } from '../../eval/call.ts';
import { listToArray } from '../../object/list.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import type { Overlay } from '../../text/overlay/overlay.ts';
import { appliesInWindow, overlayProperty, sortByPriority } from '../../text/overlay/priority.ts';
import { charPropertyAt, textPropertyAt } from '../../text/property/lookup.ts';
import {
  displaySpecifications,
  displaySymbol,
  Invisibility,
  invisibilityOf,
  invisibleSymbol,
} from '../../text/property/visibility.ts';

export interface PieceSink {
  /** Whether the sink wants no more. */
  readonly isFull: boolean;
  char(char: number): void;
  /** A `space` specification's properties, and the character that it replaces. */
  stretch(properties: Value, char: number): void;
  /** Something of a known width that cannot be broken. */
  block(width: number): void;
  /** Text with a `min-width` starts or, with `null`, ends. */
  minimumWidth(width: Value): void;
}

const DOT = 46;
const NEWLINE = 10;
const space = intern('space');
const margin = intern('margin');
const minWidth = intern('min-width');
const composition = intern('composition');
const linePrefix = intern('line-prefix');
const beforeString = intern('before-string');
const afterString = intern('after-string');

function specificationsOf(display: Value): readonly Value[] {
  return carSafe(carSafe(display)) === margin ? [display] : displaySpecifications(display);
}

/** Shows what `display` puts in the place of `char`, and says whether it puts anything there. */
function showReplacement(display: Value, char: number, sink: PieceSink): boolean {
  for (const specification of specificationsOf(display)) {
    const head = carSafe(specification);
    if (specification instanceof LispString) showString(specification, sink, false);
    else if (head === space) sink.stretch(cdrSafe(specification), char);
    else if (carSafe(head) !== margin) continue;
    else if (carSafe(cdrSafe(head)) === nil) showReplacement(carSafe(cdrSafe(specification)), char, sink);
    else sink.block(0);
    return true;
  }
  return false;
}

function showString(string: LispString, sink: PieceSink, mayReplace: boolean): void {
  let replaced: Value = nil;
  for (let index = 0; index < string.length; index++) {
    if (invisibilityOf(textPropertyAt(string, index, invisibleSymbol)) !== Invisibility.visible) continue;
    const display = mayReplace ? textPropertyAt(string, index, displaySymbol) : nil;
    if (display !== nil && display === replaced) continue;
    replaced = showReplacement(display, string.charAt(index), sink) ? display : nil;
    if (replaced === nil) sink.char(string.charAt(index));
  }
}

function showOverlayStrings(buffer: LispBuffer, position: number, window: Value, sink: PieceSink): void {
  const overlays: Overlay[] = [];
  buffer.overlays?.forEachTouching(position, position, (overlay) => {
    if (appliesInWindow(overlay, window)) overlays.push(overlay);
  });
  sortByPriority(overlays);
  const strings = [
    ...overlays.filter(({ end }) => end === position).map((overlay) => overlayProperty(overlay, afterString)),
    ...overlays.filter(({ start }) => start === position).map((overlay) => overlayProperty(overlay, beforeString)),
  ];
  for (const string of strings) if (string instanceof LispString) showString(string, sink, true);
}

/** Shows the composition that starts at `position`, if there is one, and gives its end. */
function showComposition(position: number, sink: PieceSink): number | undefined {
  const [start, end, , , , width] = listToArray(call(intern('find-composition-internal'), position, nil, nil, t));
  if (start !== position || typeof end !== 'number' || typeof width !== 'number') return undefined;
  sink.block(width);
  return end;
}

function minimumWidthOf(display: Value): Value {
  const specification = specificationsOf(display).find((entry) => entry instanceof Cons && entry.car === minWidth);
  return carSafe(cdrSafe(specification ?? nil));
}

/** Feeds `sink` the pieces from `from` to `to`. It calls `atPosition` before those of each position. */
export function showPieces(
  buffer: LispBuffer,
  window: Value,
  [from, to]: readonly [number, number],
  sink: PieceSink,
  atPosition: (position: number) => void,
): void {
  const isPlain = buffer.text.intervals === null && (buffer.overlays?.count ?? 0) === 0;
  const property = (position: number, name: Value): Value =>
    isPlain ? nil : charPropertyAt(buffer, position, name, window);
  let replaced: Value = nil;
  let minimum: Value = nil;
  let wasHidden = false;
  for (let position = from; position < to && !sink.isFull; position++) {
    maybeQuit();
    atPosition(position);
    if (!isPlain) showOverlayStrings(buffer, position, window, sink);
    const char = buffer.multibyteCharAt(position);
    const display = property(position, displaySymbol);
    if (display !== nil && display === replaced) continue;
    if (position === buffer.begin || buffer.charAt(position - 1) === NEWLINE)
      showReplacement(property(position, linePrefix), char, sink);
    if (minimumWidthOf(display) !== minimum) sink.minimumWidth(carSafe((minimum = minimumWidthOf(display))));
    replaced = showReplacement(display, char, sink) ? display : nil;
    if (replaced !== nil) continue;

    const invisibility = invisibilityOf(property(position, invisibleSymbol));
    if (invisibility === Invisibility.ellipsis && !wasHidden) for (let dots = 0; dots < 3; dots++) sink.char(DOT);
    wasHidden = invisibility !== Invisibility.visible;
    if (wasHidden) continue;
    const end = property(position, composition) === nil ? undefined : showComposition(position, sink);
    if (end === undefined) sink.char(char);
    else position = end - 1;
  }
  atPosition(to);
  if (!isPlain && to === buffer.end) showOverlayStrings(buffer, to, window, sink);
}
