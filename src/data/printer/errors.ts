/** The message of an error. */
import { call1 } from '../../eval/call.ts';
import { errorConditions } from '../../eval/conditions.ts';
import { defun } from '../../eval/define.ts';
import { handling } from '../../eval/handlers.ts';
import { requote } from '../../eval/quoting.ts';
import { checkSymbol } from '../../object/check.ts';
import { car, carSafe, cdr, cdrSafe, Cons } from '../../object/cons.ts';
import { checkAcyclic, getProperty, memq } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispString, makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { printToText } from './printer.ts';

const errorSymbol = intern('error');
const substituteCommandKeys = intern('substitute-command-keys');

/** The `error-message` property, with its quotes and key descriptions filled in. */
function standardMessage(condition: Value): Value {
  const message = getProperty(checkSymbol(condition), intern('error-message'));
  if (!(message instanceof LispString) || substituteCommandKeys.definition === nil) return message;
  // Only a backslash needs the library's function, which goes through a temporary buffer.
  if (!message.text.includes('\\')) return makeString(requote(message.text));
  return handling(
    t,
    () => call1(substituteCommandKeys, message),
    () => message,
  );
}

/** The text of `error-message-string` for `error`, a condition consed on its data. */
export function errorMessageText(error: Value): string {
  const condition = car(error);
  let data = cdr(error);
  checkAcyclic(data);
  const isFileError = memq(intern('file-error'), getProperty(checkSymbol(condition), errorConditions)) !== nil;
  let message: Value;
  if (condition === errorSymbol || (isFileError && data instanceof Cons)) {
    message = carSafe(data);
    data = cdrSafe(data);
  } else {
    message = standardMessage(condition);
  }
  const escape = !isFileError && condition !== intern('end-of-file') && condition !== intern('user-error');
  const details: string[] = [];
  for (; data instanceof Cons; data = data.cdr) details.push(printToText(data.car, escape));
  const heading = message instanceof LispString ? message.text : 'peculiar error';
  return heading + (heading !== '' && details.length > 0 ? ': ' : '') + details.join(', ');
}

defun('error-message-string', { min: 1, max: 1 }, (error) => {
  const data = cdrSafe(error);
  const isPlain = carSafe(error) === errorSymbol && data instanceof Cons && data.cdr === nil;
  return isPlain && data.car instanceof LispString ? data.car : makeString(errorMessageText(error));
});
