/** Recursive edits: command loops that run inside a command, until something throws to `exit`. */
import { recursion } from '../../display/modeline/constructs.ts';
import { minibufferUse } from '../../display/window/selection.ts';
import { recordUnwind, specbind, withUnwinding } from '../../eval/bindings.ts';
import { call0 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { isFunction } from '../../eval/definitions.ts';
import { catching, throwTo } from '../../eval/handlers.ts';
import { intern } from '../../object/obarray.ts';
import { signal } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer, saveCurrentBuffer } from '../../text/buffer/current.ts';
import { invoke } from '../invoke.ts';
import { anyFailure, commandLoop } from './loop.ts';

export const exitTag = intern('exit');

/** Runs commands until one leaves the loop, and then acts on the value that it threw. */
export function runNestedLoop(): void {
  const outcome = withUnwinding(() => {
    specbind(intern('standard-output'), t);
    specbind(intern('standard-input'), t);
    specbind(intern('inhibit-redisplay'), nil);
    specbind(intern('undo-auto--undoably-changed-buffers'), nil);
    return catching(exitTag, () => {
      commandLoop(anyFailure());
      return nil;
    });
  });
  if (outcome === t) signal('quit');
  if (outcome instanceof LispString) signal('error', outcome);
  if (isFunction(outcome)) call0(outcome);
}

defun('recursive-edit', { min: 0, max: 0, interactive: '' }, () =>
  withUnwinding(() => {
    if (currentBuffer !== invoke('window-buffer')) saveCurrentBuffer();
    recursion.edits++;
    recordUnwind(() => recursion.edits--);
    runNestedLoop();
    return nil;
  }),
);

function leave(outcome: Value): never {
  if (recursion.edits + minibufferUse.depth === 0) signal('user-error', 'No recursive edit is in progress');
  return throwTo(exitTag, outcome);
}

defun('exit-recursive-edit', { min: 0, max: 0, interactive: '' }, () => leave(nil));
defun('abort-recursive-edit', { min: 0, max: 0, interactive: '' }, () => leave(t));
defun('top-level', { min: 0, max: 0, interactive: '' }, () => throwTo(intern('top-level'), nil));
defun('recursion-depth', { min: 0, max: 0 }, () => recursion.edits + minibufferUse.depth);
