/** The variables that say which Emacs this is and how it was started, and the way to end it. */
import { call } from '../eval/call.ts';
import { defun } from '../eval/define.ts';
import { defvar } from '../eval/defvar.ts';
import { handling } from '../eval/handlers.ts';
import { someHookFunction } from '../eval/hooks.ts';
import { inhibitQuit } from '../eval/poll.ts';
import { specbind } from '../eval/bindings.ts';
import { host } from '../host/host.ts';
import { checkString } from '../object/check.ts';
import { list } from '../object/list.ts';
import { isInteger } from '../object/number.ts';
import { intern } from '../object/obarray.ts';
import { error } from '../object/signal.ts';
import { makeString } from '../object/string.ts';
import { t } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { runExitHooks } from '../object/lifecycle.ts';
import { EMACS_VERSION } from './version.ts';

export const commandLineArgs = defvar('command-line-args', nil);
export const invocationName = defvar('invocation-name', nil);
export const invocationDirectory = defvar('invocation-directory', nil);
export const systemType = defvar('system-type', intern('gnu/linux'));
const killEmacsHook = defvar('kill-emacs-hook', nil);

defvar('emacs-version', () => makeString(EMACS_VERSION));
defvar('emacs-copyright', () => makeString('Copyright (C) 2025 Free Software Foundation, Inc.'));
defvar('report-emacs-bug-address', () => makeString('bug-gnu-emacs@gnu.org'));
defvar('system-configuration', () => makeString('javascript-eland'));
defvar('system-configuration-options', () => makeString(''));
defvar('system-configuration-features', () => makeString('GMP GNUTLS LIBXML2 NOTIFY INOTIFY PDUMPER ZLIB'));
defvar('path-separator', () => makeString(':'));
defvar('installation-directory', nil);
defvar('system-messages-locale', nil);
defvar('system-time-locale', nil);
defvar('before-init-time', nil);
defvar('after-init-time', nil);
defvar('inhibit-x-resources', nil, { type: 'boolean' });
defvar('dynamic-library-alist', nil);

function copyOf(value: Value): Value {
  const string = checkString(value);
  return string.slice(0, string.length);
}

defun('invocation-name', { min: 0, max: 0 }, () => copyOf(invocationName.value));
defun('invocation-directory', { min: 0, max: 0 }, () => copyOf(invocationDirectory.value));

// What an Emacs that is built without these answers.
defun('daemonp', { min: 0, max: 0 }, () => nil);
defun('daemon-initialized', { min: 0, max: 0 }, () =>
  error('This function can only be called if emacs is run as a daemon'),
);
for (const name of ['native-comp-available-p', 'sqlite-available-p', 'treesit-available-p']) {
  defun(name, { min: 0, max: 0 }, () => nil);
}
for (const name of ['native-comp-function-p', 'sqlitep']) defun(name, { min: 1, max: 1 }, () => nil);

/** An error in one function of the hook is reported, and keeps neither the others nor the exit from happening. */
function runKillHook(): void {
  specbind(inhibitQuit.symbol, t);
  someHookFunction(killEmacsHook.symbol, (fn) => {
    handling(
      list(t),
      () => call(fn),
      (failure) => call(intern('message'), makeString('Error in %s (%S): %S'), killEmacsHook.symbol, fn, failure),
    );
    return false;
  });
}

export const killEmacs = defun('kill-emacs', { min: 0, max: 2, interactive: 'P' }, (status): never => {
  runKillHook();
  runExitHooks();
  return host.exit(isInteger(status) ? Number(BigInt.asUintN(8, BigInt(status))) : 0);
});
