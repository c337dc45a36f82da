/** Running Lisp that interrupts a wait, without disturbing the Lisp that waits. */
import { specbind, withUnwinding } from '../eval/bindings.ts';
import { call3 } from '../eval/call.ts';
import { ANY_ERROR } from '../eval/conditions.ts';
import { defvar } from '../eval/defvar.ts';
import { handling } from '../eval/handlers.ts';
import { inhibitQuit } from '../eval/poll.ts';
import { findValue } from '../eval/variables.ts';
import { host } from '../host/host.ts';
import type { Cons } from '../object/cons.ts';
import { intern } from '../object/obarray.ts';
import { makeString } from '../object/string.ts';
import { t } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { saveCurrentBuffer } from '../text/buffer/current.ts';
import { saveMatchData } from '../text/search/match-data.ts';

const errorPauseTime = defvar('process-error-pause-time', 1, { type: 'integer' });

function valueOf(name: string): Value {
  return findValue(intern(name)) ?? nil;
}

/** In batch mode, the command loop's reporter ends the run. */
function report(failure: Cons, context: string): Value {
  const reporter = valueOf('command-error-function');
  if (reporter !== nil) call3(reporter, failure, makeString(context), nil);
  host.clock.sleep(1000 * Math.max(0, errorPauseTime.integerOr(0)));
  return nil;
}

/** Runs a filter, sentinel or callback. An error in it is reported after `context`, or debugged. */
export function runProtected(context: string, body: () => Value): void {
  withUnwinding(() => {
    saveCurrentBuffer();
    saveMatchData();
    specbind(inhibitQuit.symbol, t);
    specbind(intern('last-nonmenu-event'), t);
    specbind(intern('deactivate-mark'), valueOf('deactivate-mark'));
    if (valueOf('debug-on-error') !== nil) body();
    else handling(ANY_ERROR, body, (failure) => report(failure, context));
  });
}
