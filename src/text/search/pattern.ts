/** From a Lisp string to its program, under the options in effect. */
import { defvar } from '../../eval/defvar.ts';
import { checkString } from '../../object/check.ts';
import type { LispString } from '../../object/string.ts';
import { nil } from '../../object/value.ts';
import { literals, regexps } from '../../regexp/cache.ts';
import type { Program } from '../../regexp/program.ts';
import { caseFoldSearch } from '../buffer/variables.ts';
import { currentFolding } from './rules.ts';

const searchSpacesRegexp = defvar('search-spaces-regexp', nil);

export function regexpProgram(regexp: LispString, ignoresCase = caseFoldSearch.isSet): Program {
  const spaces = searchSpacesRegexp.value;
  return regexps.get(regexp, currentFolding(), ignoresCase, spaces === nil ? null : checkString(spaces));
}

export function literalProgram(text: LispString): Program {
  return literals.get(text, currentFolding(), caseFoldSearch.isSet, null);
}
