/** The initial frame, which is the only one in batch mode. */
import { call0 } from '../../eval/call.ts';
import { cons } from '../../object/cons.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { list } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { t } from '../../object/symbol.ts';
import { bufferNamed } from '../../text/buffer/create.ts';
import { currentBuffer } from '../../text/buffer/current.ts';
import { makeBasicFaces } from '../face/table.ts';
import { screen, selectedFrame } from '../screen.ts';
import { attachBuffer } from '../window/buffer.ts';
import { placeWindow } from '../window/resize.ts';
import { terminalFrame } from './variables.ts';

onBoot(() => {
  const frame = selectedFrame();
  const { root, minibufferWindow, size } = frame;
  placeWindow(root, 'x', 0, size.columns);
  placeWindow(root, 'y', 0, size.lines - 1);
  placeWindow(minibufferWindow, 'x', 0, size.columns);
  placeWindow(minibufferWindow, 'y', size.lines - 1, 1);
  attachBuffer(root, currentBuffer);
  attachBuffer(minibufferWindow, bufferNamed(' *Minibuf-0*'));
  root.useTime = ++screen.value.useTime;
  frame.buffers = [currentBuffer];
  frame.parameters = list(cons(intern('minibuffer'), t));
  // The menu bar gets its line only at the first wait.
  frame.menuBarLines = 1;
  frame.pendingSize = size;
  terminalFrame.value = frame;
});

/** Gives the initial frame the faces that `loadup.el` has defined. It runs before the dump, to save each start the work. */
export function setUpInitialFaces(): void {
  const frame = selectedFrame();
  frame.faces.clear();
  makeBasicFaces(frame);
  call0(intern('tty-set-up-initial-frame-faces'));
}
