/** Showing a message if a call takes long. */
import { host } from '../host/host.ts';
import { checkNumber, checkString } from '../object/check.ts';
import { LispFloat } from '../object/number.ts';
import { intern } from '../object/obarray.ts';
import { type LispString, makeString } from '../object/string.ts';
import { recordUnwind, withUnwinding } from './bindings.ts';
import { call, call0 } from './call.ts';
import { defun } from './define.ts';
import { onPoll } from './poll.ts';

const waiting = new Set<{ readonly due: number; readonly message: LispString }>();

function showDueMessages(): void {
  for (const entry of waiting) {
    if (host.clock.monotonic() < entry.due) continue;
    waiting.delete(entry);
    call(intern('message'), makeString('%s'), entry.message);
  }
}

onPoll(showDueMessages);

defun('funcall-with-delayed-message', { min: 3, max: 3 }, (timeout, message, fn) => {
  const seconds = checkNumber(timeout);
  const delay = 1000 * (seconds instanceof LispFloat ? seconds.value : Number(seconds));
  const entry = { due: host.clock.monotonic() + delay, message: checkString(message) };
  return withUnwinding(() => {
    waiting.add(entry);
    recordUnwind(() => waiting.delete(entry));
    const result = call0(fn);
    showDueMessages();
    return result;
  });
});
