/** The window change functions, which redisplay runs for what differs from the last time that it did. */
import { recordUnwind, withUnwinding } from '../../eval/bindings.ts';
import { call0 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { isFunction } from '../../eval/definitions.ts';
import { defaultValue, findValue } from '../../eval/variables.ts';
import { Cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { saveCurrentBuffer, withCurrentBuffer } from '../../text/buffer/current.ts';
import { type LispFrame, liveWindowsOf } from '../frame/frame.ts';
import { callSafely, elementsOf } from '../safely.ts';
import { liveFrame, liveWindow, screen, selectedFrame, selectedWindow, validWindow } from '../screen.ts';
import { bodyHeight, bodyWidth } from '../window/body.ts';
import { selectWindow } from '../window/selection.ts';
import { windowConfigurationChangeHook } from '../window/variables.ts';
import { isLiveWindow, type LispWindow, type LiveWindow } from '../window/window.ts';

interface WindowRecord {
  readonly buffer: LispBuffer;
  readonly sizes: { width: number; height: number; bodyWidth: number; bodyHeight: number };
}

interface FrameRecord {
  readonly windows: Map<LispWindow, WindowRecord>;
  readonly selected: LispWindow;
  readonly wasSelected: boolean;
}

const records = new WeakMap<LispFrame, FrameRecord>();
let oldSelectedWindow: LispWindow | undefined;

function recordOf(window: LiveWindow): WindowRecord {
  const sizes = {
    width: window.x.size,
    height: window.y.size,
    bodyWidth: bodyWidth(window),
    bodyHeight: bodyHeight(window),
  };
  return { buffer: window.buffer, sizes };
}

function windowsOf(frame: LispFrame): LiveWindow[] {
  return liveWindowsOf([frame]).filter(isLiveWindow);
}

function runEach(functions: Value, ...args: Value[]): void {
  for (const fn of isFunction(functions) ? [functions] : elementsOf(functions)) if (fn !== t) callSafely(fn, ...args);
}

interface Changes {
  buffer: boolean;
  size: boolean;
  selection: boolean;
  state: boolean;
}

const KINDS = ['buffer', 'size', 'selection', 'state'] as const;

function changesOf(window: LiveWindow, old: FrameRecord | undefined): Changes {
  const [before, now] = [old?.windows.get(window), recordOf(window)];
  const buffer = before?.buffer !== now.buffer;
  const size = buffer || Object.values(before.sizes).join() !== Object.values(now.sizes).join();
  const wasSelected = old?.wasSelected === true && old.selected === window;
  const selection = wasSelected !== (window === selectedWindow());
  return { buffer, size, selection, state: size || selection };
}

function runLocalFunctions(window: LiveWindow, changes: Changes): void {
  const { buffer } = window;
  for (const kind of KINDS) {
    const hook = intern(`window-${kind}-change-functions`);
    if (!changes[kind] || !buffer.locals.has(hook) || !isLiveWindow(window)) continue;
    withCurrentBuffer(buffer, () => {
      runEach(findValue(hook) ?? nil, window);
    });
  }
}

/** Says whether anything has changed. */
function runForFrame(frame: LispFrame): boolean {
  const old = records.get(frame);
  const windows = windowsOf(frame);
  const hasLostWindow = old !== undefined && windows.length < old.windows.size;
  const all: Changes = {
    buffer: hasLostWindow,
    size: false,
    selection: false,
    state: hasLostWindow || frame.hasStateChanged,
  };
  for (const window of windows.filter(isLiveWindow)) {
    const changes = changesOf(window, old);
    runLocalFunctions(window, changes);
    for (const kind of KINDS) all[kind] ||= changes[kind] && (!window.isMinibuffer || kind !== 'buffer');
  }
  for (const kind of KINDS)
    if (all[kind]) runEach(defaultValue(intern(`window-${kind}-change-functions`)) ?? nil, frame);
  if (all.size || hasLostWindow) callSafely(intern('run-window-configuration-change-hook'), frame);
  return all.state;
}

export function runWindowChangeFunctions(): void {
  const { frames } = screen.value;
  if (frames.filter(runForFrame).length > 0) runEach(defaultValue(intern('window-state-change-hook')) ?? nil);
  for (const frame of frames) {
    const windows = new Map(windowsOf(frame).map((window) => [window, recordOf(window)]));
    records.set(frame, { windows, selected: frame.selectedWindow, wasSelected: frame === selectedFrame() });
    frame.hasStateChanged = false;
  }
  oldSelectedWindow = selectedWindow();
}

function oldRecordOf(window: LispWindow): WindowRecord | undefined {
  return records.get(window.frame)?.windows.get(window);
}

defun('old-selected-window', { min: 0, max: 0 }, () => oldSelectedWindow ?? screen.value.firstWindow);
defun('old-selected-frame', { min: 0, max: 0 }, () => oldSelectedWindow?.frame ?? selectedFrame());
defun('frame-old-selected-window', { min: 0, max: 1 }, (frame) => records.get(liveFrame(frame))?.selected ?? nil);
defun('window-old-buffer', { min: 0, max: 1 }, (window) => oldRecordOf(liveWindow(window))?.buffer ?? nil);

for (const [size, bodySize] of [
  ['width', 'bodyWidth'],
  ['height', 'bodyHeight'],
] as const) {
  defun(`window-old-pixel-${size}`, { min: 0, max: 1 }, (window) => oldRecordOf(validWindow(window))?.sizes[size] ?? 0);
  defun(
    `window-old-body-pixel-${size}`,
    { min: 0, max: 1 },
    (window) => oldRecordOf(liveWindow(window))?.sizes[bodySize] ?? 0,
  );
}

function runInWindow(window: LiveWindow, functions: Value): void {
  withUnwinding(() => {
    const previous = selectedWindow();
    saveCurrentBuffer();
    recordUnwind(() => {
      if (isLiveWindow(previous)) selectWindow(previous, false);
    });
    selectWindow(window, false);
    for (let tail = functions; tail instanceof Cons; tail = tail.cdr) if (tail.car !== t) call0(tail.car);
  });
}

defun('run-window-configuration-change-hook', { min: 0, max: 1 }, (designator) => {
  const frame = liveFrame(designator);
  const hook = windowConfigurationChangeHook;
  for (const window of frame.root.leaves()) {
    if (isLiveWindow(window) && window.buffer.locals.has(hook.symbol)) runInWindow(window, hook.valueIn(window.buffer));
  }
  runInWindow(liveWindow(frame.selectedWindow), hook.defaultValue);
  return nil;
});
