/** The core's error symbols. A module that signals one of its own declares it with `defineError`. */
import { cons } from '../object/cons.ts';
import { onBoot } from '../object/lifecycle.ts';
import { getProperty, list, putProperty } from '../object/list.ts';
import { intern } from '../object/obarray.ts';
import { makeString } from '../object/string.ts';
import type { LispSymbol } from '../object/symbol.ts';
import { nil } from '../object/value.ts';

export const errorConditions = intern('error-conditions');
const errorMessage = intern('error-message');

/** `parent` must have been declared already. With `null`, the condition is not an `error`. */
export function defineError(name: string, message: string, parent: string | null = 'error'): LispSymbol {
  const symbol = intern(name);
  onBoot(() => {
    const inherited = parent === null ? nil : getProperty(intern(parent), errorConditions);
    putProperty(symbol, errorConditions, cons(symbol, inherited));
    putProperty(symbol, errorMessage, makeString(message));
  });
  return symbol;
}

/** The conditions of a handler for every error, for `handling`. */
export const ANY_ERROR = list(defineError('error', 'error', null));

defineError('quit', 'Quit', null);
defineError('minibuffer-quit', 'Quit', 'quit');
defineError('user-error', '');
defineError('wrong-length-argument', 'Wrong length argument');
defineError('wrong-type-argument', 'Wrong type argument');
defineError('type-mismatch', 'Types do not match');
defineError('args-out-of-range', 'Args out of range');
defineError('void-function', "Symbol's function definition is void");
defineError('cyclic-function-indirection', "Symbol's chain of function indirections contains a loop");
defineError('cyclic-variable-indirection', "Symbol's chain of variable indirections contains a loop");
defineError('circular-list', 'List contains a loop');
defineError('void-variable', "Symbol's value as variable is void");
defineError('setting-constant', 'Attempt to set a constant symbol');
defineError('trapping-constant', 'Attempt to trap writes to a constant symbol');
defineError('invalid-read-syntax', 'Invalid read syntax');
defineError('invalid-function', 'Invalid function');
defineError('wrong-number-of-arguments', 'Wrong number of arguments');
defineError('no-catch', 'No catch for tag');
defineError('end-of-file', 'End of file during parsing');
defineError('arith-error', 'Arithmetic error');
defineError('domain-error', 'Arithmetic domain error', 'arith-error');
defineError('range-error', 'Arithmetic range error', 'arith-error');
defineError('singularity-error', 'Arithmetic singularity error', 'domain-error');
defineError('overflow-error', 'Arithmetic overflow error', 'range-error');
defineError('underflow-error', 'Arithmetic underflow error', 'range-error');
defineError('beginning-of-buffer', 'Beginning of buffer');
defineError('end-of-buffer', 'End of buffer');
defineError('buffer-read-only', 'Buffer is read-only');
defineError('text-read-only', 'Text is read-only', 'buffer-read-only');
defineError('inhibited-interaction', 'User interaction while inhibited');
defineError('recursion-error', 'Excessive recursive calling error');
defineError('excessive-variable-binding', 'Variable binding depth exceeds max-specpdl-size', 'recursion-error');
defineError('excessive-lisp-nesting', "Lisp nesting exceeds `max-lisp-eval-depth'", 'recursion-error');
