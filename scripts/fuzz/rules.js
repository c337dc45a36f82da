/** The whole grammar. A kind of form starts from the rule KIND-form. */
import * as arithmetic from './arithmetic.js';
import * as edits from './edits.js';
import * as programs from './programs.js';
import * as regexps from './regexps.js';
import * as sequences from './sequences.js';
import * as strings from './strings.js';
import * as syntax from './syntax.js';

const SUBJECTS = { arithmetic, strings, sequences, regexps, edits, syntax, programs };

export const KINDS = Object.keys(SUBJECTS);
export const RULES = Object.assign({}, ...Object.values(SUBJECTS).map(({ rules }) => rules));
