/** Quitting at the request of another process. In a batch run, a signal would end Emacs instead. */
import { defvar } from '../eval/defvar.ts';
import { onPoll, quitFlag } from '../eval/poll.ts';
import { unlessFailing } from '../host/failure.ts';
import { host } from '../host/host.ts';
import { LispString } from '../object/string.ts';
import { t } from '../object/symbol.ts';
import { nil } from '../object/value.ts';

/** Milliseconds between two looks for the file. */
const INTERVAL = 25;

/** When a file of this name appears, it is removed and Lisp quits. */
const interruptFile = defvar('eland-interrupt-file', nil);

let nextLook = 0;

onPoll(() => {
  const file = interruptFile.value;
  if (!(file instanceof LispString) || host.clock.monotonic() < nextLook) return;
  nextLook = host.clock.monotonic() + INTERVAL;
  if (host.files.kind(file.text) === undefined) return;
  unlessFailing(() => host.files.remove(file.text));
  quitFlag.value = t;
});
