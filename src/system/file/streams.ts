/** The standard streams, and what waits to be written. */
import { defun } from '../../eval/define.ts';
import { host } from '../../host/host.ts';
import { checkSymbol } from '../../object/check.ts';
import { error } from '../../object/signal.ts';
import { t } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';
import { callProcess } from '../process/synchronous.ts';
import { makeString } from '../../object/string.ts';

/** Every stream is binary already. */
defun('set-binary-mode', { min: 2, max: 2 }, (stream) => {
  if (!['stdin', 'stdout', 'stderr'].includes(checkSymbol(stream).name)) error('unsupported stream', stream);
  host.stdio.flush();
  return t;
});

/** Node has no call for this, so the system's program does it. */
defun('unix-sync', { min: 0, max: 0, interactive: '' }, () => {
  callProcess([makeString('sync')]);
  return nil;
});

/** A text terminal has no file dialog. */
defun('next-read-file-uses-dialog-p', { min: 0, max: 0 }, () => nil);
