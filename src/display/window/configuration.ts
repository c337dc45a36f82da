/** Window configurations. Restoring one revives the very window objects that it recorded. */
import { call, call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { isFunction } from '../../eval/definitions.ts';
import { ANY_ERROR } from '../../eval/conditions.ts';
import { handling } from '../../eval/handlers.ts';
import { Cons } from '../../object/cons.ts';
import { assq, list, listFrom } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { Opaque } from '../../object/opaque.ts';
import { defineStoredType } from '../../object/persistence.ts';
import { wrongType } from '../../object/signal.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { currentBuffer, setCurrentBuffer } from '../../text/buffer/current.ts';
import { otherBufferSafely } from '../../text/buffer/order.ts';
import { makeMarker, type Marker } from '../../text/marker/marker.ts';
import { alistGet, alistPut } from '../alist.ts';
import type { FrameSize, LispFrame } from '../frame/frame.ts';
import { refitWindows } from '../frame/size.ts';
import { checkLiveWindow, liveFrame, selectedWindow } from '../screen.ts';
import { discardWindows } from './buffer.ts';
import { enterWindow, minibufferUse, recordSelection, saveSelectedPoint, windowPoint } from './selection.ts';
import {
  minibufferScrollWindow,
  windowPersistentParameters,
  windowPointInsertionType,
  windowRestoreKilledBufferWindows,
} from './variables.ts';
import { isLiveWindow, type LispWindow, type Span } from './window.ts';

/** The fields that are saved as they are. Nothing changes an array of children in place. */
function layoutOf(window: LispWindow) {
  const { parent, children, axis, combinationLimit, hscroll, minimumHscroll, leftMargin, rightMargin } = window;
  const { dedicated, displayTable } = window;
  return {
    parent,
    children,
    axis,
    combinationLimit,
    hscroll,
    minimumHscroll,
    leftMargin,
    rightMargin,
    dedicated,
    displayTable,
  };
}

interface View {
  readonly buffer: LispBuffer;
  readonly start: Marker;
  readonly point: Marker;
  readonly oldPoint: Marker;
}

interface SavedWindow {
  readonly window: LispWindow;
  readonly layout: ReturnType<typeof layoutOf>;
  readonly x: Span;
  readonly y: Span;
  readonly view: View | null;
  readonly parameters: [name: Value, value: Value][];
}

interface SavedFrame {
  readonly frame: LispFrame;
  readonly size: FrameSize;
  readonly topMargin: number;
  readonly focus: Value;
  readonly selected: LispWindow;
  readonly current: LispBuffer;
  readonly scrollWindow: Value;
  readonly callingWindow: Value;
  /** Parents first, and the minibuffer window last. */
  readonly windows: SavedWindow[];
}

export class WindowConfiguration extends Opaque {
  readonly saved: SavedFrame;

  constructor(saved: SavedFrame) {
    super();
    this.saved = saved;
  }

  override get typeName(): string {
    return 'window-configuration';
  }
}

defineStoredType('window-configuration', WindowConfiguration, {
  blank: () => Object.create(WindowConfiguration.prototype) as WindowConfiguration,
  fields: ['saved'],
});

function checkConfiguration(value: Value): SavedFrame {
  return value instanceof WindowConfiguration ? value.saved : wrongType('window-configuration-p', value);
}

function saveView(window: LispWindow): View | null {
  if (!isLiveWindow(window)) return null;
  const { buffer } = window;
  const advances = windowPointInsertionType.valueIn(buffer) !== nil;
  return {
    buffer,
    start: makeMarker(buffer, window.start.position),
    point: makeMarker(buffer, windowPoint(window), advances),
    oldPoint: makeMarker(buffer, window.oldPoint.position, advances),
  };
}

function saveWindow(window: LispWindow): SavedWindow {
  const parameters: SavedWindow['parameters'] = [];
  for (let tail = windowPersistentParameters.value; tail instanceof Cons; tail = tail.cdr) {
    const entry = tail.car;
    if (entry instanceof Cons && entry.cdr !== nil)
      parameters.unshift([entry.car, alistGet(window.parameters, entry.car)]);
  }
  return {
    window,
    layout: layoutOf(window),
    x: { ...window.x },
    y: { ...window.y },
    view: saveView(window),
    parameters,
  };
}

defun('current-window-configuration', { min: 0, max: 1 }, (designator) => {
  const frame = liveFrame(designator);
  const isInMinibuffer = minibufferUse.depth > 0;
  return new WindowConfiguration({
    frame,
    size: { columns: frame.size.columns, lines: frame.textLines },
    topMargin: frame.topMargin,
    focus: frame.focus,
    selected: frame.selectedWindow,
    current: currentBuffer,
    scrollWindow: isInMinibuffer ? minibufferScrollWindow.value : nil,
    callingWindow: isInMinibuffer ? minibufferUse.callingWindow : nil,
    windows: [...frame.root.subtree(), frame.minibufferWindow].map(saveWindow),
  });
});

function restoreLayout({ window, layout, x, y, parameters }: SavedWindow): void {
  Object.assign(window, layout, { x: { ...x }, y: { ...y } });
  for (const [name, value] of parameters) {
    if (value !== nil || assq(name, window.parameters) !== nil)
      window.parameters = alistPut(window.parameters, name, value);
  }
}

function setView(window: LispWindow, buffer: LispBuffer, start: number, point: number, oldPoint = point): void {
  window.buffer = buffer;
  window.start.moveTo(buffer, buffer.clip(start));
  window.point.moveTo(buffer, buffer.clip(point));
  window.oldPoint.moveTo(buffer, buffer.clip(oldPoint));
}

/** The point that the buffer that was current is to end up with: a configuration does not save that. */
function pointToKeep({ current, selected }: SavedFrame): number {
  const now = selectedWindow();
  const keepsItsOwn =
    selected !== now && selected.buffer === current && (current !== currentBuffer || now.buffer === current);
  return keepsItsOwn ? selected.point.position : current.point;
}

/** A window whose saved buffer has been killed. */
interface Orphan {
  readonly window: LispWindow;
  readonly view: View;
  readonly dedicated: Value;
  readonly wasLive: boolean;
}

function restoreViews(windows: readonly SavedWindow[], current: LispBuffer): Orphan[] {
  const orphans: Orphan[] = [];
  for (const { window, view, layout } of windows) {
    if (view === null) continue;
    const { buffer } = view;
    if (buffer.isLive) {
      setView(window, buffer, view.start.position, view.point.position, view.oldPoint.position);
      if (buffer !== current && buffer === currentBuffer) buffer.point = window.point.position;
      continue;
    }
    const last = window.buffer ?? window.lastBuffer;
    const wasLive = last?.isLive === true;
    orphans.push({ window, view, dedicated: layout.dedicated, wasLive });
    if (wasLive) {
      setView(window, last, 1, last.point);
    } else {
      setView(window, otherBufferSafely(currentBuffer), 1, 1);
      window.dedicated = nil;
    }
  }
  return orphans;
}

/** Deals with orphans as `window-restore-killed-buffer-windows` says. */
function settleOrphans(frame: LispFrame, orphans: readonly Orphan[]): void {
  const policy = windowRestoreKilledBufferWindows.value;
  if (isFunction(policy)) {
    const entries = orphans.map(({ window, view, dedicated, wasLive }) =>
      list(window, view.buffer, view.start.position, view.point.position, dedicated, truth(wasLive)),
    );
    handling(
      ANY_ERROR,
      () => call(policy, frame, listFrom(entries.reverse()), intern('configuration')),
      () => nil,
    );
    return;
  }
  const deletesDedicated = policy === nil || policy === intern('dedicated');
  for (const { window, dedicated, wasLive } of orphans.toReversed()) {
    const isUnwanted = !wasLive && (policy === intern('delete') || (deletesDedicated && dedicated !== nil));
    if (isUnwanted && window.buffer !== null && window !== frame.root) call1(intern('delete-window'), window);
  }
}

function restore(saved: SavedFrame, keepsMinibuffer: boolean): void {
  const { frame, current, windows } = saved;
  const point = pointToKeep(saved);
  for (const { window, view } of windows) {
    const changesBuffer = window.buffer !== null && view?.buffer.isLive === true && view.buffer !== window.buffer;
    if (changesBuffer && !window.isMinibuffer) call1(intern('record-window-buffer'), window);
  }

  saveSelectedPoint();
  discardWindows(frame.root);
  windows.forEach(restoreLayout);
  frame.root = windows[0].window;
  frame.focus = saved.focus;
  const orphans = restoreViews(keepsMinibuffer ? windows.slice(0, -1) : windows, current);

  const selected = checkLiveWindow(saved.selected);
  if (selected.buffer === current) selected.point.moveTo(current, current.clip(point));
  enterWindow(selected);
  refitWindows(frame);
  settleOrphans(frame, orphans);
  if (selected === selectedWindow()) recordSelection(selected);

  if (!current.isLive) return;
  setCurrentBuffer(current);
  if (selected.buffer !== current) current.point = current.clip(point);
}

defun('set-window-configuration', { min: 1, max: 3 }, (configuration, _keepFrame, keepMinibuffer) => {
  const saved = checkConfiguration(configuration);
  restore(saved, keepMinibuffer !== nil);
  minibufferScrollWindow.value = saved.scrollWindow;
  minibufferUse.callingWindow = saved.callingWindow;
  return t;
});

defun('window-configuration-p', { min: 1, max: 1 }, (object) => truth(object instanceof WindowConfiguration));
defun('window-configuration-frame', { min: 1, max: 1 }, (configuration) => checkConfiguration(configuration).frame);

/** What `window-configuration-equal-p` goes by, as values to compare with `===`. */
function signatureOf({ frame, size, topMargin, focus, current, selected, windows }: SavedFrame): unknown[] {
  const parts = windows.flatMap(({ window, layout, x, y, view }) => [
    window === selected,
    view?.buffer,
    layout.children.length,
    layout.combinationLimit,
    layout.dedicated,
    layout.displayTable,
    layout.leftMargin,
    layout.rightMargin,
    ...[x, y].flatMap((span) => [span.start, span.size, span.cellStart, span.cellSize]),
  ]);
  return [frame, size.columns, size.lines, topMargin, focus, current, ...parts];
}

defun('window-configuration-equal-p', { min: 2, max: 2 }, (first, second) => {
  const [mine, theirs] = [first, second].map(checkConfiguration).map(signatureOf);
  return truth(mine.length === theirs.length && mine.every((part, index) => part === theirs[index]));
});
