/** The command loop, and what it does about errors. */
import { errorMessageText } from '../../data/printer/errors.ts';
import { echoed } from '../../display/redisplay/mini-window.ts';
import { call3 } from '../../eval/call.ts';
import { errorConditions } from '../../eval/conditions.ts';
import { defun } from '../../eval/define.ts';
import { handling } from '../../eval/handlers.ts';
import { runHook } from '../../eval/hooks.ts';
import { noninteractive } from '../../eval/mode.ts';
import { checkQuit, inhibitQuit, quitFlag } from '../../eval/poll.ts';
import { setValue } from '../../eval/variables.ts';
import { checkString } from '../../object/check.ts';
import { carSafe, Cons } from '../../object/cons.ts';
import { getProperty, list, memq } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { makeString } from '../../object/string.ts';
import { LispSymbol, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { writeStandardError } from '../../system/message/console.ts';
import { showMessage } from '../../system/message/message.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { checkBuffer, currentBuffer, setCurrentBuffer } from '../../text/buffer/current.ts';
import { markActive, transientMarkMode } from '../../text/buffer/variables.ts';
import { notePointBeforeCommand } from '../../text/undo/index.ts';
import { invoke, invokeIfDefined, valueOf } from '../invoke.ts';
import { keyEcho } from '../keyboard/echo.ts';
import { readKeySequence } from '../keyboard/key-sequence.ts';
import { recorder } from '../keyboard/recorder.ts';
import { clearCommandKeys, recordCommand } from '../keyboard/records.ts';
import { lastCommandEvent, shiftTranslated } from '../keyboard/variables.ts';
import { runHookSafely } from './hooks.ts';
import { adjustPoint } from './point.ts';
import * as variables from './variables.ts';

const deactivateMark = intern('deactivate-mark');
const FAILURE_STATUS = -1;

function enterSelectedBuffer(): LispBuffer {
  setCurrentBuffer(checkBuffer(invoke('window-buffer')));
  return currentBuffer;
}

function finishCommand(): void {
  runHookSafely(variables.postCommandHook.symbol);
  echoed.fitsExactly = true;
  if (!variables.prefixArg.isSet) keyEcho.isImmediate = false;
  if (variables.delayedWarningsList.isSet) runHookSafely(intern('delayed-warnings-hook'));
  variables.lastCommand.value = variables.thisCommand.value;
  variables.realLastCommand.value = variables.realThisCommand.value;
  if (!(lastCommandEvent.value instanceof Cons))
    variables.lastRepeatableCommand.value = variables.realThisCommand.value;
  clearCommandKeys();
}

function updateMark(hasChanged: boolean): void {
  if (!markActive.isSet) return;
  // The value `only` lasts for one more command, as `identity`.
  if (transientMarkMode.value === intern('identity')) transientMarkMode.value = nil;
  else if (transientMarkMode.value === intern('only')) transientMarkMode.value = intern('identity');
  if (valueOf('deactivate-mark') !== nil) invoke('deactivate-mark');
  else if (hasChanged) runHook(intern('activate-mark-hook'));
}

function runCommand(binding: Value): void {
  const buffer = enterSelectedBuffer();
  const { point } = buffer;
  const tick = buffer.text.modifiedTick;
  variables.disablePointAdjustment.value = nil;
  setValue(deactivateMark, nil);
  variables.thisOriginalCommand.value = binding;
  const command = (binding instanceof LispSymbol ? invoke('command-remapping', binding) : nil) ?? binding;
  recordCommand(command);
  variables.thisCommand.value = variables.realThisCommand.value = command;
  runHookSafely(variables.preCommandHook.symbol);
  if (variables.thisCommand.isSet) {
    invokeIfDefined('undo-auto--add-boundary');
    notePointBeforeCommand();
    invoke('command-execute', variables.thisCommand.value);
  } else {
    invoke('undefined');
  }
  variables.lastPrefixArg.value = variables.currentPrefixArg.value;
  finishCommand();
  const wasModified = currentBuffer.text.modifiedTick !== tick;
  updateMark(currentBuffer !== buffer || wasModified);
  const mayAdjust = !variables.disablePointAdjustment.isSet && !variables.globalDisablePointAdjustment.isSet;
  if (mayAdjust && currentBuffer === buffer && buffer.point !== point) adjustPoint(point, wasModified);
  if (variables.definingKbdMacro.isSet && !variables.prefixArg.isSet) recorder.finished = recorder.events.length;
}

/** Reads and runs commands, until the keyboard macro that supplies them ends. */
function runCommands(): void {
  variables.prefixArg.value = variables.lastPrefixArg.value = nil;
  setValue(deactivateMark, nil);
  finishCommand();
  for (;;) {
    enterSelectedBuffer();
    setValue(deactivateMark, nil);
    variables.thisCommand.value = variables.realThisCommand.value = variables.thisOriginalCommand.value = nil;
    shiftTranslated.value = nil;
    const { events, binding } = readKeySequence(nil, false);
    if (events.length === 0) return;
    lastCommandEvent.value = events[events.length - 1];
    checkQuit();
    runCommand(binding);
  }
}

function isMinibufferQuit(error: Value): boolean {
  const condition = carSafe(error);
  return (
    condition instanceof LispSymbol && memq(intern('minibuffer-quit'), getProperty(condition, errorConditions)) !== nil
  );
}

export function reportError(error: Cons): void {
  if (!isMinibufferQuit(error)) {
    variables.executingKbdMacro.value = nil;
  } else if (variables.definingKbdMacro.isSet) {
    recorder.finished = recorder.events.length;
  }
  setValue(intern('standard-output'), t);
  setValue(intern('standard-input'), t);
  keyEcho.isImmediate = false;
  variables.prefixArg.value = variables.lastPrefixArg.value = nil;
  quitFlag.value = nil;
  inhibitQuit.value = t;
  const report = variables.commandErrorFunction.value;
  if (report !== nil) call3(report, error, makeString(''), nil);
  quitFlag.value = inhibitQuit.value = nil;
}

/** The conditions of a loop that outlives every error, and lets the debugger see them first. */
export function anyFailure(): Value {
  return list(intern('debug'), t);
}

/** Runs commands, and goes on after reporting each error that has one of `conditions`. */
export function commandLoop(conditions: Value): void {
  for (let isFinished = false; !isFinished;) {
    isFinished = handling(
      conditions,
      () => {
        runCommands();
        return true;
      },
      (error) => {
        reportError(error);
        return false;
      },
    );
  }
}

defun('command-error-default-function', { min: 3, max: 3 }, (error, context) => {
  const text = checkString(context).text + errorMessageText(error);
  if (noninteractive.isSet && !isMinibufferQuit(error)) {
    writeStandardError(`${text}\n`);
    return invoke('kill-emacs', FAILURE_STATUS);
  }
  if (isMinibufferQuit(error)) {
    if (!noninteractive.isSet) invoke('ding', t);
  } else {
    invoke('discard-input');
    invoke('ding');
  }
  showMessage(text);
  return nil;
});
