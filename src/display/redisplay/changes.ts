/** A cheap test of whether menus of frames and buffers are out of date. */
import { defun } from '../../eval/define.ts';
import { setValue, symbolValue } from '../../eval/variables.ts';
import { checkSymbol } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { liveBuffers } from '../../text/buffer/registry.ts';
import { screen } from '../screen.ts';

let ownState: Value = nil;

function currentState(): Value[] {
  const frames = screen.value.frames.flatMap((frame) => [frame, frame.name]);
  const listed = liveBuffers().filter(({ name }) => name?.text.startsWith(' ') === false);
  const buffers = listed.flatMap((buffer) => [buffer, buffer.readOnlyCell.value ?? nil, truth(buffer.text.isModified)]);
  return [...frames, ...buffers, intern('lambda')];
}

defun('frame-or-buffer-changed-p', { min: 0, max: 1 }, (variable) => {
  const saved = variable === nil ? ownState : symbolValue(checkSymbol(variable));
  const state = currentState();
  if (saved instanceof LispVector && state.every((part, index) => part === saved.items[index])) return nil;
  if (variable === nil) ownState = new LispVector(state);
  else setValue(checkSymbol(variable), new LispVector(state));
  return t;
});
