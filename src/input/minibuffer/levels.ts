/** The minibuffers that are active, innermost last, and the primitives that ask about them. */
import { recursion } from '../../display/modeline/constructs.ts';
import { defun } from '../../eval/define.ts';
import { intern } from '../../object/obarray.ts';
import { error, wrongType } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { bufferOrCurrent, checkBuffer, currentBuffer } from '../../text/buffer/current.ts';
import { invoke } from '../invoke.ts';

export interface Level {
  readonly buffer: LispBuffer;
  readonly prompt: LispString;
  readonly window: Value;
  /** The window that was selected before. */
  readonly caller: Value;
  /** How many recursive edits were in progress when it was entered. */
  readonly edits: number;
}

export const levels: Level[] = [];

/** The minibuffers that have been used in this run, which Lisp may have renamed. */
const used = new WeakSet<LispBuffer>();

/** The buffer for the minibuffer at `level`. Level 0 is the one that shows while none is active. */
export function minibufferAt(level: number): LispBuffer {
  const buffer = checkBuffer(invoke('get-buffer-create', makeString(` *Minibuf-${level}*`)));
  used.add(buffer);
  return buffer;
}

function isMinibuffer(buffer: LispBuffer): boolean {
  return used.has(buffer) || buffer.name?.text === ' *Minibuf-0*';
}

function levelOf(buffer: Value): number {
  return levels.findIndex((level) => level.buffer === (buffer ?? currentBuffer));
}

defun('minibufferp', { min: 0, max: 2 }, (given, mustBeActive) => {
  const buffer = given instanceof LispString ? invoke('get-buffer', given) : bufferOrCurrent(given);
  if (buffer === nil) return nil;
  return truth(mustBeActive === nil ? isMinibuffer(checkBuffer(buffer)) : levelOf(buffer) >= 0);
});

defun('minibuffer-depth', { min: 0, max: 0 }, () => levels.length);
defun('minibuffer-prompt', { min: 0, max: 0 }, () => invoke('copy-sequence', levels.at(-1)?.prompt ?? nil));
defun('active-minibuffer-window', { min: 0, max: 0 }, () => levels.at(-1)?.window ?? nil);

defun('innermost-minibuffer-p', { min: 0, max: 1 }, (buffer) =>
  truth((buffer ?? currentBuffer) === (levels.at(-1)?.buffer ?? minibufferAt(0))),
);

defun('minibuffer-innermost-command-loop-p', { min: 0, max: 1 }, (buffer) =>
  truth(levelOf(buffer) >= 0 && levels[levelOf(buffer)].edits === recursion.edits),
);

/** The window that `set-minibuffer-window` chose for the next minibuffer, if any. */
export let chosenWindow: Value = nil;

defun('set-minibuffer-window', { min: 1, max: 1 }, (window) => {
  if (invoke('window-minibuffer-p', window ?? wrongType('windowp', window)) === nil)
    error('Window is not a minibuffer window');
  return (chosenWindow = window);
});

defun('abort-minibuffers', { min: 0, max: 0, interactive: '' }, () => {
  const index = levelOf(nil);
  if (index < 0) error('Not in a minibuffer');
  if (levels[index].edits !== recursion.edits) error('Not in most nested command loop');
  const count = levels.length - index;
  if (count === 1) return invoke('minibuffer-quit-recursive-edit');
  const isConfirmed = invoke('yes-or-no-p', makeString(`Abort ${count} minibuffer levels? `)) !== nil;
  return isConfirmed ? invoke('minibuffer-quit-recursive-edit', count) : nil;
});

export const promptEnd = defun('minibuffer-prompt-end', { min: 0, max: 0 }, (): Value => {
  const { begin, end } = currentBuffer;
  if (!isMinibuffer(currentBuffer)) return begin;
  const fieldEnd = invoke('field-end', begin);
  return fieldEnd === end && invoke('get-char-property', begin, intern('field')) === nil ? begin : fieldEnd;
});

defun('minibuffer-contents', { min: 0, max: 0 }, () => invoke('buffer-substring', promptEnd(), currentBuffer.end));

defun('minibuffer-contents-no-properties', { min: 0, max: 0 }, () =>
  invoke('buffer-substring-no-properties', promptEnd(), currentBuffer.end),
);
