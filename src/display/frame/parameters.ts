/** Frame parameters. Some are fields of the frame, which hide any entry in its list. */
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { requote } from '../../eval/quoting.ts';
import { checkString, checkSymbol } from '../../object/check.ts';
import { car, cdr, Cons } from '../../object/cons.ts';
import { listFrom, listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { asSymbol, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispBuffer } from '../../text/buffer/buffer.ts';
import { alistCopy, alistGet, alistPut } from '../alist.ts';
import { FaceSlot, unspecified } from '../face/attributes.ts';
import { noteFaceChange } from '../face/style.ts';
import { findFace } from '../face/table.ts';
import { anyFrame, liveFrame, screen } from '../screen.ts';
import { LispWindow } from '../window/window.ts';
import type { LispFrame } from './frame.ts';

const GENERATED_NAME = /^F\d+$/;

function colorOf(frame: LispFrame, parameter: string, fallback: string): Value {
  const color = alistGet(frame.parameters, intern(parameter));
  return color instanceof LispString ? color : makeString(fallback);
}

/** In the order in which `frame-parameters` adds them. */
const COMPUTED = new Map<string, (frame: LispFrame) => Value>([
  ['foreground-color', (frame) => colorOf(frame, 'foreground-color', 'unspecified-fg')],
  ['background-color', (frame) => colorOf(frame, 'background-color', 'unspecified-bg')],
  ['font', () => makeString('tty')],
  ['name', (frame) => frame.name],
  ['height', (frame) => frame.pendingSize?.lines ?? frame.textLines],
  ['width', (frame) => (frame.pendingSize ?? frame.size).columns],
  ['modeline', () => t],
  ['unsplittable', () => nil],
  ['buffer-list', (frame) => listFrom(frame.buffers)],
  ['buried-buffer-list', (frame) => listFrom(frame.buriedBuffers)],
  ['menu-bar-lines', (frame) => frame.menuBarLines],
  ['tab-bar-lines', (frame) => frame.tabBarLines],
]);

function liveBuffersOf(items: Value): LispBuffer[] {
  const buffers: LispBuffer[] = [];
  for (let tail = items; tail instanceof Cons; tail = tail.cdr) {
    if (tail.car instanceof LispBuffer && tail.car.isLive) buffers.push(tail.car);
  }
  return buffers;
}

function rename(frame: LispFrame, name: Value): void {
  if (name === nil) {
    if (!GENERATED_NAME.test(frame.name.text)) frame.name = makeString(`F${++screen.value.frameNumber}`);
    return;
  }
  const string = checkString(name);
  if (string.text === frame.name.text) return;
  if (GENERATED_NAME.test(string.text)) error('Frame names of the form F<num> are usurped by Emacs');
  frame.name = string;
}

function setBarLines(frame: LispFrame, bar: 'menuBarLines' | 'tabBarLines', value: Value): void {
  const lines = typeof value === 'number' ? value : 0;
  if (lines === frame[bar]) return;
  frame[bar] = lines;
  frame.pendingSize = frame.size;
}

function checkMinibuffer(value: Value): void {
  if (value instanceof LispWindow) {
    if (!value.isMinibuffer) error(requote("The `minibuffer' parameter does not specify a valid minibuffer window"));
  } else if (value !== t) {
    error(requote("Can't change the `minibuffer' parameter of this frame"));
  }
}

function setDefaultColor(frame: LispFrame, slot: number, color: Value): void {
  if (frame.faces.count === 0) return;
  noteFaceChange();
  if (slot === FaceSlot.background) call1(intern('frame-set-background-mode'), frame);
  const face = findFace(intern('default'), frame);
  if (face !== undefined) face.items[slot] = color instanceof LispString ? color : unspecified;
}

export function setFrameParameter(frame: LispFrame, parameter: Value, value: Value): void {
  const name = asSymbol(parameter)?.name;
  if (name === 'buffer-list') frame.buffers = liveBuffersOf(value);
  else if (name === 'buried-buffer-list') frame.buriedBuffers = liveBuffersOf(value);
  else if (name === 'minibuffer') checkMinibuffer(value);
  else frame.parameters = alistPut(frame.parameters, parameter, value);

  if (name === 'name') rename(frame, value);
  else if (name === 'menu-bar-lines') setBarLines(frame, 'menuBarLines', value);
  else if (name === 'tab-bar-lines') setBarLines(frame, 'tabBarLines', value);
  else if (name === 'foreground-color') setDefaultColor(frame, FaceSlot.foreground, value);
  else if (name === 'background-color') setDefaultColor(frame, FaceSlot.background, value);
}

defun('frame-parameter', { min: 2, max: 2 }, (designator, parameter) => {
  const frame = anyFrame(designator);
  const compute = COMPUTED.get(checkSymbol(parameter).name);
  return compute === undefined ? alistGet(frame.parameters, parameter) : compute(frame);
});

defun('frame-parameters', { min: 0, max: 1 }, (designator) => {
  const frame = anyFrame(designator);
  let parameters = alistCopy(frame.parameters);
  for (const [name, compute] of COMPUTED) parameters = alistPut(parameters, intern(name), compute(frame));
  return parameters;
});

defun('modify-frame-parameters', { min: 2, max: 2 }, (designator, alist) => {
  const frame = liveFrame(designator);
  // Going backwards lets the first of two entries for one parameter win.
  const entries = listToArray(alist).map((entry) => [car(entry), cdr(entry)]);
  for (const [parameter, value] of entries.reverse()) setFrameParameter(frame, parameter, value);
  return nil;
});
