/** One use of the minibuffer: setting it up, editing in it, and putting everything back. */
import { recursion } from '../../display/modeline/constructs.ts';
import { clearMessage } from '../../display/redisplay/echo-area.ts';
import { minibufferUse } from '../../display/window/selection.ts';
import { recordUnwind, specbind, withUnwinding } from '../../eval/bindings.ts';
import { throwTo } from '../../eval/handlers.ts';
import { runHook } from '../../eval/hooks.ts';
import { setValue } from '../../eval/variables.ts';
import { listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { signal } from '../../object/signal.ts';
import { type LispString, makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { currentBuffer, saveCurrentBuffer, setCurrentBuffer, withCurrentBuffer } from '../../text/buffer/current.ts';
import {
  bufferUndoList,
  defaultDirectory,
  inhibitModificationHooks,
  inhibitReadOnly,
} from '../../text/buffer/variables.ts';
import { runHookSafely } from '../command/hooks.ts';
import { exitTag, runNestedLoop } from '../command/recursion.ts';
import { currentPrefixArg } from '../command/variables.ts';
import { invoke, invokeIfDefined, valueOf } from '../invoke.ts';
import { commandKeys } from '../keyboard/records.ts';
import { terminal } from '../keyboard/terminal.ts';
import { helpForm } from '../keyboard/variables.ts';
import { chosenWindow, type Level, levels, minibufferAt } from './levels.ts';
import * as variables from './variables.ts';

export interface Question {
  readonly prompt: LispString;
  readonly initial: Value;
  /** How far before the end of the initial text point starts. */
  readonly offsetFromEnd: number;
  readonly keymap: Value;
  readonly history: Value;
  readonly historyPosition: Value;
  readonly inheritsInputMethod: boolean;
}

export function checkNesting(): void {
  if (levels.length === 0 || variables.enableRecursiveMinibuffers.isSet) return;
  const complaint = makeString('Command attempted to use minibuffer while in minibuffer');
  if (invoke('selected-window') === levels.at(-1)?.window) signal('user-error', complaint);
  throwTo(exitTag, complaint);
}

function editQuietly(edit: () => void): void {
  withUnwinding(() => {
    specbind(inhibitReadOnly.symbol, t);
    specbind(inhibitModificationHooks.symbol, t);
    specbind(intern('deactivate-mark'), nil);
    edit();
  });
}

/** Has what belongs to the command that asks be put back afterwards. */
function saveCommandState(): void {
  const { minibufferHistoryPosition, minibufferHistoryVariable } = variables;
  const kept = [helpForm, currentPrefixArg, minibufferHistoryPosition, minibufferHistoryVariable];
  const values = kept.map((variable) => variable.value);
  const overridingMap = valueOf('overriding-local-map');
  const { events, sequenceStart } = commandKeys;
  recordUnwind(() => {
    kept.forEach((variable, index) => (variable.value = values[index]));
    setValue(intern('overriding-local-map'), overridingMap);
    Object.assign(commandKeys, { events, sequenceStart });
  });
}

function announceLevels(): void {
  minibufferUse.depth = levels.length;
  minibufferUse.callingWindow = levels.findLast((level) => level.caller !== level.window)?.caller ?? nil;
}

function leave({ buffer, window, caller }: Level): void {
  if (buffer.isLive) {
    withCurrentBuffer(buffer, () => {
      runHookSafely(variables.minibufferExitHook.symbol);
    });
  }
  levels.pop();
  announceLevels();
  if (buffer.isLive) {
    withCurrentBuffer(buffer, () => {
      editQuietly(() => invoke('erase-buffer'));
      invokeIfDefined('minibuffer-inactive-mode');
    });
  }
  invoke('set-window-buffer', window, levels.at(-1)?.buffer ?? minibufferAt(0));
  if (caller !== window && invoke('window-live-p', caller) !== nil) invoke('select-window', caller);
}

function enter(prompt: LispString): Level {
  const caller = invoke('selected-window');
  const window = invoke('window-live-p', chosenWindow) === nil ? invoke('minibuffer-window') : chosenWindow;
  const level = { buffer: minibufferAt(levels.length + 1), prompt, window, caller, edits: recursion.edits };
  saveCurrentBuffer();
  if (variables.readMinibufferRestoreWindows.isSet) {
    const configuration = invoke('current-window-configuration');
    recordUnwind(() => invoke('set-window-configuration', configuration, t, t));
  }
  saveCommandState();
  levels.push(level);
  announceLevels();
  recordUnwind(() => {
    leave(level);
  });
  return level;
}

function insertPrompt(prompt: LispString): void {
  invoke('insert', prompt);
  const { point } = currentBuffer;
  if (point === 1) return;
  for (const name of ['front-sticky', 'rear-nonsticky', 'field'])
    invoke('put-text-property', 1, point, intern(name), t);
  const properties = listToArray(variables.minibufferPromptProperties.value);
  for (let at = 0; at + 1 < properties.length; at += 2) {
    // The prompt's own faces take precedence.
    if (properties[at] === intern('face')) invoke('add-face-text-property', 1, point, properties[at + 1], t);
    else invoke('put-text-property', 1, point, properties[at], properties[at + 1]);
  }
}

function resetBuffer(buffer: LispBuffer, multibyte: Value): void {
  const directory = defaultDirectory.value;
  setCurrentBuffer(buffer);
  invoke('delete-all-overlays');
  invokeIfDefined('minibuffer-mode');
  defaultDirectory.value = directory;
  editQuietly(() => {
    invoke('erase-buffer');
    invoke('set-buffer-multibyte', multibyte);
  });
}

function setUp(question: Question, { buffer, window, caller }: Level): void {
  const { inheritsInputMethod } = question;
  const inputMethod = inheritsInputMethod ? valueOf('current-input-method') : nil;
  variables.minibufferHistoryVariable.value = question.history;
  variables.minibufferHistoryPosition.value = question.historyPosition;
  helpForm.value = variables.minibufferHelpForm.value;
  // The value `lambda` means t in this minibuffer, and nil in any that it opens.
  if (variables.minibufferCompletingFileName.value === intern('lambda'))
    variables.minibufferCompletingFileName.value = nil;
  else if (variables.minibufferCompletingFileName.isSet)
    variables.minibufferCompletingFileName.value = intern('lambda');
  resetBuffer(buffer, inheritsInputMethod && !currentBuffer.multibyte ? nil : t);
  if (levels.length === 1 || caller !== window) setValue(intern('minibuffer-scroll-window'), caller);
  invoke('set-window-buffer', window, buffer);
  invoke('select-window', window);
  if (terminal.isDevice) clearMessage();
  editQuietly(() => {
    insertPrompt(question.prompt);
  });
  if (question.initial !== nil) {
    invoke('insert', question.initial);
    invoke('forward-char', -question.offsetFromEnd);
  }
  buffer.keymap = question.keymap;
  if (inputMethod !== nil) invokeIfDefined('activate-input-method', inputMethod);
  runHook(variables.minibufferSetupHook.symbol);
  bufferUndoList.value = nil;
}

/** Lets the user edit an answer to `question`, and returns it. */
export function editInMinibuffer(question: Question): Value {
  return withUnwinding(() => {
    const level = enter(question.prompt);
    setUp(question, level);
    runNestedLoop();
    setCurrentBuffer(level.buffer);
    return invoke(
      variables.minibufferAllowTextProperties.isSet ? 'minibuffer-contents' : 'minibuffer-contents-no-properties',
    );
  });
}
