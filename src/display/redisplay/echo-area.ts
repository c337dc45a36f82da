/** The echo area of a terminal: messages, and what is printed to the stream t. */
import { withBinding } from '../../eval/bindings.ts';
import { call1 } from '../../eval/call.ts';
import { isFunction } from '../../eval/definitions.ts';
import { inhibitQuit } from '../../eval/poll.ts';
import { checkString } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import { LispString, makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { logMessage } from '../../system/message/log.ts';
import type { EchoArea } from '../../system/message/message.ts';
import { nameOf } from '../face/attributes.ts';
import { callSafely, setting } from '../safely.ts';
import { redisplayEchoArea } from './frame.ts';
import { echoed } from './mini-window.ts';

/** What has been printed since the last message, and how much of that the log has. */
let printed: { text: string; logged: number } | null = null;

/** Printed text is logged late, so that the pieces of one line stay together. */
export function logPrintedText(): void {
  if (printed === null || printed.logged === printed.text.length) return;
  const text = printed.text.slice(printed.logged);
  printed.logged = printed.text.length;
  logMessage(makeString(text.replace(/\n$/, '')));
}

function replaceMessage(message: LispString | null): void {
  logPrintedText();
  printed = null;
  echoed.message = message;
}

function consult(variable: string, ...args: Value[]): Value {
  const fn = setting(variable);
  if (!isFunction(fn)) return nil;
  return withBinding(inhibitQuit.symbol, t, () => callSafely(fn, ...args));
}

/** Takes the message away, as the next key does. The screen shows that at the next redisplay. */
export function clearMessage(): void {
  if (nameOf(consult('clear-message-function')) !== 'dont-clear-message') replaceMessage(null);
}

function showInEchoArea(message: LispString | null): void {
  if (message === null) {
    clearMessage();
  } else {
    const outcome = consult('set-message-function', message);
    if (outcome !== nil && !(outcome instanceof LispString)) replaceMessage(null);
    else replaceMessage(checkString(call1(intern('copy-sequence'), outcome ?? message)));
  }
  redisplayEchoArea();
}

export const terminalEchoArea: EchoArea = {
  sink: {
    holds: 'characters',
    write(text) {
      printed ??= { text: '', logged: 0 };
      printed.text += text;
      // No more than this can be on the screen, and the rest need not be laid out.
      echoed.message = makeString(printed.text.slice(-20_000));
    },
    isAtLineStart: () => printed === null || printed.text.endsWith('\n'),
  },
  show: showInEchoArea,
  current: () => echoed.message,
};
