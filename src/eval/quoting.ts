/** How messages show quotes: `text-quoting-style`. */
import { intern } from '../object/obarray.ts';
import { nil } from '../object/value.ts';
import { defun } from './define.ts';
import { defvar } from './defvar.ts';

const textQuotingStyle = defvar('text-quoting-style', nil);
/** Whether the locale can show curved quotes. */
export const textQuotingFlag = defvar('internal--text-quoting-flag', nil, { type: 'boolean' });

const grave = intern('grave');
const straight = intern('straight');

export function quotingStyle(): 'grave' | 'straight' | 'curve' {
  const style = textQuotingStyle.value;
  if (style === nil) return textQuotingFlag.isSet ? 'curve' : 'grave';
  if (style === grave) return 'grave';
  return style === straight ? 'straight' : 'curve';
}

/** `text` with its grave accents and apostrophes in the current style. Keep users' text out of it. */
export function requote(text: string): string {
  const style = quotingStyle();
  if (style === 'grave') return text;
  return style === 'straight' ? text.replaceAll('`', "'") : text.replaceAll('`', '‘').replaceAll("'", '’');
}

/** `name` between quotes of the current style. */
export function quoted(name: string): string {
  return requote('`') + name + requote("'");
}

defun('text-quoting-style', { min: 0, max: 0 }, () => intern(quotingStyle()));
