/** The events of the keyboard macro that is being defined. */
import { defun } from '../../eval/define.ts';
import { nil, type Value } from '../../object/value.ts';
import { definingKbdMacro } from '../command/variables.ts';

export const recorder = {
  events: [] as Value[],
  /** How many of the events belong to commands that have finished. */
  finished: 0,
};

export const storeMacroEvent = defun('store-kbd-macro-event', { min: 1, max: 1 }, (event) => {
  if (definingKbdMacro.isSet) recorder.events.push(event);
  return nil;
});

defun('cancel-kbd-macro-events', { min: 0, max: 0 }, () => {
  recorder.events.length = recorder.finished;
  return nil;
});
