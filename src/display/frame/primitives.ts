/**
 * The frame list, selection, focus and visibility. A text frame is always visible, has no parent and
 * no position, and the terminal shows the selected one.
 */
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { checkFixnum } from '../../object/check.ts';
import { car, Cons, cons } from '../../object/cons.ts';
import { list, listFrom } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error, wrongType } from '../../object/signal.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { anyFrame, checkLiveFrame, checkLiveWindow, liveFrame, screen, selectedFrame } from '../screen.ts';
import { selectWindow } from '../window/selection.ts';
import { LispFrame } from './frame.ts';
import { mousePositionFunction } from './variables.ts';

/** Defines a primitive of one optional frame whose answer is the same for every text frame. */
export function defineConstantOfFrames(
  name: string,
  check: (frame: Value) => unknown,
  answer: Value,
  interactive?: '',
): void {
  defun(name, { min: 0, max: 1, interactive }, (frame) => {
    check(frame);
    return answer;
  });
}

defun('framep', { min: 1, max: 1 }, (object) => truth(object instanceof LispFrame));
defun('frame-live-p', { min: 1, max: 1 }, (object) => truth(object instanceof LispFrame && object.isLive));
defun('frame-list', { min: 0, max: 0 }, () => listFrom(screen.value.frames));
defun('visible-frame-list', { min: 0, max: 0 }, () => listFrom(screen.value.frames));
defun('selected-frame', { min: 0, max: 0 }, selectedFrame);

defun('last-nonminibuffer-frame', { min: 0, max: 0 }, selectedFrame);

function neighbor(frame: LispFrame, offset: number): LispFrame {
  const frames = screen.value.frames.filter(({ terminal }) => terminal === frame.terminal);
  return frames[(frames.indexOf(frame) + offset + frames.length) % frames.length];
}

defun('next-frame', { min: 0, max: 2 }, (frame) => neighbor(liveFrame(frame), 1));
defun('previous-frame', { min: 0, max: 2 }, (frame) => neighbor(liveFrame(frame), -1));

function selectFrame(frame: LispFrame, noRecord: Value): LispFrame {
  if (frame !== selectedFrame()) selectWindow(checkLiveWindow(frame.selectedWindow), noRecord === nil);
  return frame;
}

defun('select-frame', { min: 1, max: 2, interactive: 'e' }, (frame, noRecord) =>
  selectFrame(checkLiveFrame(frame), noRecord),
);

defun('handle-switch-frame', { min: 1, max: 1, interactive: '^e' }, (event) => {
  const frame = event instanceof Cons && event.car === intern('switch-frame') ? car(event.cdr) : event;
  call1(intern('run-hooks'), intern('mouse-leave-buffer-hook'));
  return frame instanceof LispFrame ? selectFrame(frame, nil) : wrongType('framep', frame);
});

defun('frame-visible-p', { min: 1, max: 1 }, (frame) => {
  checkLiveFrame(frame);
  return t;
});

defun('make-frame-visible', { min: 0, max: 1, interactive: '' }, liveFrame);

defun('make-frame-invisible', { min: 0, max: 2, interactive: '' }, (frame, force) => {
  liveFrame(frame);
  return force === nil ? error('Attempt to make invisible the sole visible or iconified frame') : nil;
});

defineConstantOfFrames('iconify-frame', liveFrame, nil, '');
defun('raise-frame', { min: 0, max: 1, interactive: '' }, (frame) => {
  selectFrame(liveFrame(frame), nil);
  return nil;
});
defineConstantOfFrames('lower-frame', liveFrame, nil, '');
defineConstantOfFrames('frame-parent', liveFrame, nil);
defineConstantOfFrames('window-system', anyFrame, nil);
defineConstantOfFrames('frame-pointer-visible-p', anyFrame, t);
defun('frame-ancestor-p', { min: 2, max: 2 }, () => nil);
defun('x-focus-frame', { min: 1, max: 2 }, () => nil);

defun('frame-focus', { min: 0, max: 1 }, (frame) => liveFrame(frame).focus);

defun('redirect-frame-focus', { min: 1, max: 2 }, (frame, focus) => {
  anyFrame(frame).focus = focus === nil ? nil : checkLiveFrame(focus);
  return nil;
});

defun('frame-after-make-frame', { min: 2, max: 2 }, (frame, made) => {
  liveFrame(frame);
  return made;
});

defun('frame--set-was-invisible', { min: 2, max: 2 }, (frame, wasInvisible) => {
  liveFrame(frame);
  return truth(wasInvisible !== nil);
});

defun('frame-window-state-change', { min: 0, max: 1 }, (frame) => truth(liveFrame(frame).hasStateChanged));

defun('set-frame-window-state-change', { min: 0, max: 2 }, (frame, flag) => {
  liveFrame(frame).hasStateChanged = flag !== nil;
  return truth(flag !== nil);
});

defun('frame-position', { min: 0, max: 1 }, (frame) => {
  liveFrame(frame);
  return cons(0, 0);
});

function checkCoordinates(x: Value, y: Value): void {
  checkFixnum(x, 'integerp');
  checkFixnum(y, 'integerp');
}

defun('set-frame-position', { min: 3, max: 3 }, (frame, x, y) => {
  liveFrame(frame);
  checkCoordinates(x, y);
  return t;
});

for (const unit of ['', 'pixel-']) {
  defun(`mouse-${unit}position`, { min: 0, max: 0 }, () => {
    const position = list(selectedFrame(), nil);
    return mousePositionFunction.isSet ? call1(mousePositionFunction.value, position) : position;
  });

  defun(`set-mouse-${unit}position`, { min: 3, max: 3 }, (frame, x, y) => {
    checkLiveFrame(frame);
    checkCoordinates(x, y);
    return nil;
  });
}
