/**
 * What redisplay has to say about the initial frame, which it skips: no row is on the screen, no
 * mode line is formatted, no menu opens, and the window change functions never run.
 */
import { call0 } from '../../eval/call.ts';
import { withUnwinding, recordUnwind } from '../../eval/bindings.ts';
import { defun } from '../../eval/define.ts';
import { checkFixnum, checkList, checkPosition } from '../../object/check.ts';
import { Cons } from '../../object/cons.ts';
import { LispString, makeString } from '../../object/string.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispBuffer } from '../../text/buffer/buffer.ts';
import { checkBuffer, saveCurrentBuffer } from '../../text/buffer/current.ts';
import { getBuffer } from '../../text/buffer/registry.ts';
import { defineConstantOfFrames } from '../frame/primitives.ts';
import { anyWindow, liveFrame, liveWindow, screen, selectedWindow, validWindow } from '../screen.ts';
import { defineConstantOfWindows } from '../window/body.ts';
import { windowsShowing } from '../window/buffer.ts';
import { selectWindow } from '../window/selection.ts';
import { windowConfigurationChangeHook } from '../window/variables.ts';
import { isLiveWindow, type LiveWindow } from '../window/window.ts';

defun('redisplay', { min: 0, max: 1 }, () => t);
defun('redraw-display', { min: 0, max: 0, interactive: '' }, () => nil);
defineConstantOfFrames('redraw-frame', liveFrame, nil);
defun('set-buffer-redisplay', { min: 4, max: 4 }, () => nil);
defun('long-line-optimizations-p', { min: 0, max: 0 }, () => nil);
defun('line-pixel-height', { min: 0, max: 0 }, () => 1);

defun('force-window-update', { min: 0, max: 1 }, (object) => {
  if (object === nil || isLiveWindow(object)) return t;
  const buffer = object instanceof LispString ? getBuffer(object) : object;
  return truth(buffer instanceof LispBuffer && windowsShowing(buffer).length > 0);
});

defun('format-mode-line', { min: 1, max: 4 }, (_format, _face, window, buffer) => {
  anyWindow(window);
  if (buffer !== nil) checkBuffer(buffer);
  return makeString('');
});

defun('window-end', { min: 0, max: 2 }, (window) => liveWindow(window).buffer.limit);

defun('pos-visible-in-window-p', { min: 0, max: 3 }, (position, window) => {
  liveWindow(window);
  if (position !== nil && position !== t) checkPosition(position);
  return nil;
});

defun('window-line-height', { min: 0, max: 2 }, (_line, window) => {
  liveWindow(window);
  return nil;
});

defineConstantOfWindows('window-lines-pixel-dimensions', 0, 6, () => nil);

defun('bidi-resolved-levels', { min: 0, max: 1 }, (row) => {
  if (row !== nil) checkFixnum(row);
  return nil;
});

defun('old-selected-window', { min: 0, max: 0 }, () => screen.value.firstWindow);
defineConstantOfFrames('frame-old-selected-window', liveFrame, nil);
defineConstantOfWindows('window-old-buffer', 0, 1, () => nil);

for (const size of ['width', 'height']) {
  defineConstantOfWindows(`window-old-body-pixel-${size}`, 0, 1, () => 0);
  defun(`window-old-pixel-${size}`, { min: 0, max: 1 }, (window) => {
    validWindow(window);
    return 0;
  });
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

function declineMenu(position: Value): Value {
  if (position !== t) checkList(position);
  return nil;
}

defun('x-popup-menu', { min: 2, max: 2 }, declineMenu);
defun('x-popup-dialog', { min: 2, max: 3 }, declineMenu);

defun('menu-bar-menu-at-x-y', { min: 2, max: 3 }, (_x, _y, frame) => {
  liveFrame(frame);
  return nil;
});
