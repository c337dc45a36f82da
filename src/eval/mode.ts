/** The variables that say what kind of run this is. */
import { t } from '../object/symbol.ts';
import { nil } from '../object/value.ts';
import { defvar } from './defvar.ts';

export const noninteractive = defvar('noninteractive', t, { type: 'boolean' });
/** Non-nil while `loadup.el` runs. */
export const purifyFlag = defvar('purify-flag', nil);
export const dumpMode = defvar('dump-mode', nil);
