/** Hooks that must not break the command loop: a function that fails is reported and removed. */
import { printToText } from '../../data/printer/printer.ts';
import { withBinding } from '../../eval/bindings.ts';
import { call0 } from '../../eval/call.ts';
import { handling } from '../../eval/handlers.ts';
import { someHookFunction } from '../../eval/hooks.ts';
import { inhibitQuit } from '../../eval/poll.ts';
import { defaultValue, findValue, setDefaultValue, setValue } from '../../eval/variables.ts';
import { Cons } from '../../object/cons.ts';
import { listFrom, listToArray } from '../../object/list.ts';
import { type LispSymbol, t } from '../../object/symbol.ts';
import type { Value } from '../../object/value.ts';
import { showMessage } from '../../system/message/message.ts';

/** `functions` without `fn`, or `undefined` if it is not among them. */
function without(functions: Value | undefined, fn: Value): Value | undefined {
  const items = functions instanceof Cons ? listToArray(functions) : [];
  return items.includes(fn) ? listFrom(items.filter((item) => item !== fn)) : undefined;
}

function removeFromHook(hook: LispSymbol, fn: Value): void {
  const local = without(findValue(hook), fn);
  const global = without(defaultValue(hook), fn);
  if (local !== undefined) setValue(hook, local);
  else if (global !== undefined) setDefaultValue(hook, global);
}

export function runHookSafely(hook: LispSymbol): void {
  withBinding(inhibitQuit.symbol, t, () =>
    someHookFunction(hook, (fn) => {
      handling<unknown>(
        t,
        () => call0(fn),
        (error) => {
          showMessage(`Error in ${hook.name} (${printToText(fn, true)}): ${printToText(error, true)}`);
          removeFromHook(hook, fn);
        },
      );
      return false;
    }),
  );
}
