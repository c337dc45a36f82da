/** The cyclic order of windows, and searches in it. */
import { defun } from '../../eval/define.ts';
import { listFrom } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer } from '../../text/buffer/current.ts';
import { getBuffer } from '../../text/buffer/registry.ts';
import { LispFrame, liveWindowsOf } from '../frame/frame.ts';
import { checkLiveWindow, checkWindow, liveWindow, screen, selectedFrame, selectedWindow } from '../screen.ts';
import { minibufferUse } from './selection.ts';
import type { LispWindow } from './window.ts';

const visible = intern('visible');

/** The frames that an ALL-FRAMES argument stands for, as seen from `home`. */
function framesFor(allFrames: Value, home: LispFrame): LispFrame[] {
  if (allFrames instanceof LispFrame) return [allFrames];
  if (allFrames === t) return screen.value.frames;
  if (allFrames !== visible && allFrames !== 0) return [home];
  return screen.value.frames.filter(({ terminal }) => terminal === selectedFrame().terminal);
}

/** The windows that MINIBUF and ALL-FRAMES arguments admit, starting at `first` or with the one after it. */
export function windowsFrom(first: LispWindow, minibuffer: Value, allFrames: Value): LispWindow[] {
  const all = liveWindowsOf(framesFor(allFrames, first.frame));
  const index = Math.max(0, all.indexOf(first));
  const hasMinibuffer = minibuffer === t || (minibuffer === nil && minibufferUse.depth > 0);
  const rotated = index === 0 ? all : [...all.slice(index), ...all.slice(0, index)];
  return hasMinibuffer ? rotated : rotated.filter((window) => !window.isMinibuffer);
}

export const nextWindow = defun('next-window', { min: 0, max: 3 }, (designator, minibuffer, allFrames) => {
  const window = liveWindow(designator);
  return windowsFrom(window, minibuffer, allFrames).find((other) => other !== window) ?? window;
});

defun('previous-window', { min: 0, max: 3 }, (designator, minibuffer, allFrames) => {
  const window = liveWindow(designator);
  return windowsFrom(window, minibuffer, allFrames).at(-1) ?? window;
});

defun('window-list-1', { min: 0, max: 3 }, (window, minibuffer, allFrames) =>
  listFrom(windowsFrom(liveWindow(window), minibuffer, allFrames)),
);

defun('window-list', { min: 0, max: 3 }, (frame, minibuffer, first) => {
  const window = checkWindow(first ?? (frame instanceof LispFrame ? frame.selectedWindow : selectedWindow()));
  if (window.frame !== (frame ?? selectedFrame())) error('Window is on a different frame');
  return listFrom(windowsFrom(checkLiveWindow(window), minibuffer, window.frame));
});

export const getBufferWindow = defun('get-buffer-window', { min: 0, max: 2 }, (bufferOrName, allFrames) => {
  const buffer = bufferOrName === nil ? currentBuffer : getBuffer(bufferOrName);
  return windowsFrom(selectedWindow(), nil, allFrames).find((window) => window.buffer === buffer) ?? nil;
});
