/** Making and deleting frames. They all share the one terminal, which shows the selected one. */
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { checkList, checkString } from '../../object/check.ts';
import { car, cdr } from '../../object/cons.ts';
import { listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { makeString } from '../../object/string.ts';
import { nil } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { checkBuffer, currentBuffer } from '../../text/buffer/current.ts';
import { otherBufferSafely } from '../../text/buffer/order.ts';
import { alistGet, alistPut } from '../alist.ts';
import { callSafely } from '../safely.ts';
import { anyFrame, checkLiveWindow, screen, selectedFrame } from '../screen.ts';
import { tty } from '../terminal/device.ts';
import { attachBuffer, discardWindows } from '../window/buffer.ts';
import { placeWindow } from '../window/resize.ts';
import { selectWindow } from '../window/selection.ts';
import { LispFrame } from './frame.ts';
import { setFrameParameter } from './parameters.ts';
import { refitWindows } from './size.ts';

function furnish(frame: LispFrame, model: LispFrame): void {
  const { root, minibufferWindow, size } = frame;
  placeWindow(root, 'x', 0, size.columns);
  placeWindow(root, 'y', 0, size.lines - 1);
  placeWindow(minibufferWindow, 'x', 0, size.columns);
  placeWindow(minibufferWindow, 'y', size.lines - 1, 1);
  const buffer = currentBuffer.name?.text.startsWith(' ') === true ? otherBufferSafely(currentBuffer) : currentBuffer;
  attachBuffer(root, buffer);
  attachBuffer(minibufferWindow, checkBuffer(call1(intern('get-buffer-create'), makeString(' *Minibuf-0*'))));
  frame.buffers = [buffer];
  frame.menuBarLines = model.menuBarLines;
  frame.tabBarLines = model.tabBarLines;
  for (const name of ['minibuffer', 'tty-type', 'tty', 'tty-color-mode'].map((each) => intern(each))) {
    const value = alistGet(model.parameters, name);
    if (value !== nil) frame.parameters = alistPut(frame.parameters, name, value);
  }
  model.faces.forEach((name, attributes) => {
    frame.faces.put(name, attributes instanceof LispVector ? new LispVector([...attributes.items]) : attributes);
  });
}

defun('make-terminal-frame', { min: 1, max: 1 }, (parameters) => {
  const device = alistGet(checkList(parameters), intern('tty'));
  const name = device === nil ? '/dev/tty' : checkString(device).text;
  if (tty === null && alistGet(parameters, intern('tty-type')) === nil) return error('Unknown terminal type');
  if (tty === null) return error(`Not a tty device: ${name}`);
  if (name !== tty.terminal.name) return error(`Eland uses one terminal only, and cannot open ${name}`);
  const state = screen.value;
  const model = selectedFrame();
  const frame = new LispFrame(tty.terminal, makeString(`F${++state.frameNumber}`), model.size, state.windowId + 1);
  state.windowId += 2;
  state.frames = [frame, ...state.frames];
  furnish(frame, model);
  for (const entry of listToArray(parameters).reverse()) {
    if (car(entry) !== intern('minibuffer')) setFrameParameter(frame, car(entry), cdr(entry));
  }
  refitWindows(frame);
  return frame;
});

function notify(hook: string, frame: LispFrame): void {
  callSafely(intern('run-hook-with-args'), intern(hook), frame);
}

defun('delete-frame', { min: 0, max: 2, interactive: '' }, (designator, force) => {
  const frame = anyFrame(designator);
  const others = (): LispFrame[] => screen.value.frames.filter((other) => other !== frame);
  if (!frame.isLive) return nil;
  if (others().length > 0) notify('delete-frame-functions', frame);
  const heir = others().at(0);
  if (heir === undefined)
    return error(`Attempt to delete the ${force === nil ? 'sole visible or iconified' : 'only'} frame`);
  if (!screen.value.frames.includes(frame)) return nil;
  if (frame === selectedFrame()) selectWindow(checkLiveWindow(heir.selectedWindow), true);
  screen.value.frames = others();
  discardWindows(frame.root);
  discardWindows(frame.minibufferWindow);
  notify('after-delete-frame-functions', frame);
  return nil;
});
