/** Defining and running keyboard macros. */
import { recordUnwind, withUnwinding } from '../../eval/bindings.ts';
import { call0 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { indirectFunction } from '../../eval/definitions.ts';
import { runHook } from '../../eval/hooks.ts';
import { checkQuit } from '../../eval/poll.ts';
import { requote } from '../../eval/quoting.ts';
import { checkFixnum } from '../../object/check.ts';
import { vectorOf } from '../../object/empty.ts';
import { list } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error, wrongType } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { showMessage } from '../../system/message/message.ts';
import { keyEvents } from '../event/sequence.ts';
import { recorder } from '../keyboard/recorder.ts';
import { prefixNumericValue } from './arguments.ts';
import { commandLoop } from './loop.ts';
import * as variables from './variables.ts';

const { definingKbdMacro, executingKbdMacro, executingKbdMacroIndex, lastKbdMacro } = variables;

function isMacro(value: Value): boolean {
  return value instanceof LispString || value instanceof LispVector;
}

function saveMacroState(): void {
  const saved = [executingKbdMacro, executingKbdMacroIndex, variables.realThisCommand].map((variable) => ({
    variable,
    value: variable.value,
  }));
  recordUnwind(() => {
    for (const { variable, value } of saved) variable.value = value;
    runHook(variables.kbdMacroTerminationHook.symbol);
  });
}

const executeMacro = defun('execute-kbd-macro', { min: 1, max: 3 }, (name, count, loopFunction) => {
  const times = checkFixnum(prefixNumericValue(count));
  const macro = indirectFunction(name);
  if (!isMacro(macro)) error('Keyboard macros must be strings or vectors');
  return withUnwinding(() => {
    saveMacroState();
    for (let done = 0; times <= 0 || done < times; done++) {
      executingKbdMacro.value = macro;
      executingKbdMacroIndex.value = 0;
      variables.prefixArg.value = nil;
      if (loopFunction !== nil && call0(loopFunction) === nil) break;
      commandLoop(list(intern('minibuffer-quit')));
      checkQuit();
      if (!isMacro(executingKbdMacro.value)) break;
    }
    return nil;
  });
});

defun('start-kbd-macro', { min: 1, max: 2, interactive: 'P' }, (append, noExecution) => {
  if (definingKbdMacro.isSet) error('Already defining kbd macro');
  const last = lastKbdMacro.value;
  if (append !== nil && !isMacro(last)) wrongType('arrayp', last);
  recorder.events = append === nil ? [] : [...keyEvents(last)];
  recorder.finished = recorder.events.length;
  if (append !== nil && noExecution === nil) executeMacro(last, 1, nil);
  showMessage(append === nil ? 'Defining kbd macro...' : 'Appending to kbd macro...');
  definingKbdMacro.value = t;
  return nil;
});

defun('end-kbd-macro', { min: 0, max: 2, interactive: 'p' }, (repeat, loopFunction) => {
  if (!definingKbdMacro.isSet) error('Not defining kbd macro');
  const times = checkFixnum(repeat ?? 1);
  definingKbdMacro.value = nil;
  lastKbdMacro.value = vectorOf(recorder.events.slice(0, recorder.finished));
  showMessage('Keyboard macro defined');
  if (times === 0 || times > 1) executeMacro(lastKbdMacro.value, Math.max(times - 1, 0), loopFunction);
  return nil;
});

defun('call-last-kbd-macro', { min: 0, max: 2, interactive: 'p' }, (prefix, loopFunction) => {
  // The macro's first command sees the command before this one as the last.
  variables.thisCommand.value = variables.lastCommand.value;
  variables.realThisCommand.value = lastKbdMacro.value;
  if (definingKbdMacro.isSet) error(requote("Can't execute anonymous macro while defining one"));
  if (!lastKbdMacro.isSet) error('No kbd macro has been defined');
  executeMacro(lastKbdMacro.value, prefix, loopFunction);
  variables.thisCommand.value = variables.lastCommand.value;
  return nil;
});
