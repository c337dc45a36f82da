/** The frames that exist, and checks of arguments that name frames and windows. */
import { defineRoot } from '../object/persistence.ts';
import { wrongType } from '../object/signal.ts';
import { makeString } from '../object/string.ts';
import { nil, type Value } from '../object/value.ts';
import { LispFrame } from './frame/frame.ts';
import { Terminal } from './terminal/terminal.ts';
import { isLiveWindow, LispWindow, type LiveWindow } from './window/window.ts';

interface Screen {
  frames: LispFrame[];
  selectedFrame: LispFrame;
  /** The window that was selected at the start. */
  firstWindow: LispWindow;
  /** The last numbers that were given out. */
  frameNumber: number;
  windowId: number;
  useTime: number;
}

export const screen = defineRoot<Screen>('screen', () => {
  const frame = new LispFrame(new Terminal(0, 'initial_terminal'), makeString('F1'), { columns: 80, lines: 25 }, 1);
  return { frames: [frame], selectedFrame: frame, firstWindow: frame.root, frameNumber: 1, windowId: 2, useTime: 0 };
});

export function selectedFrame(): LispFrame {
  return screen.value.selectedFrame;
}

export function selectedWindow(): LiveWindow {
  return checkLiveWindow(screen.value.selectedFrame.selectedWindow);
}

export function makeWindow(frame: LispFrame): LispWindow {
  return new LispWindow(frame, ++screen.value.windowId);
}

export function checkLiveFrame(value: Value): LispFrame {
  return value instanceof LispFrame && value.isLive ? value : wrongType('frame-live-p', value);
}

export function checkLiveWindow(value: Value): LiveWindow {
  return isLiveWindow(value) ? value : wrongType('window-live-p', value);
}

export function checkValidWindow(value: Value): LispWindow {
  return value instanceof LispWindow && value.isValid ? value : wrongType('window-valid-p', value);
}

export function checkWindow(value: Value): LispWindow {
  return value instanceof LispWindow ? value : wrongType('windowp', value);
}

// In the rest, nil stands for the selected frame or window.

export function liveFrame(value: Value): LispFrame {
  return value === nil ? selectedFrame() : checkLiveFrame(value);
}

export function anyFrame(value: Value): LispFrame {
  if (value === nil) return selectedFrame();
  return value instanceof LispFrame ? value : wrongType('framep', value);
}

export function liveWindow(value: Value): LiveWindow {
  return value === nil ? selectedWindow() : checkLiveWindow(value);
}

export function validWindow(value: Value): LispWindow {
  return value === nil ? selectedWindow() : checkValidWindow(value);
}

export function anyWindow(value: Value): LispWindow {
  return value === nil ? selectedWindow() : checkWindow(value);
}
