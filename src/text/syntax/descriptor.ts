/** The primitives that make, select, read and change syntax tables. */
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { CharTable } from '../../object/char-table.ts';
import { byteToChar, charToText, isCharacter } from '../../object/character.ts';
import { checkCharacter, checkFixnum, checkString } from '../../object/check.ts';
import { cdrSafe, Cons, cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { error, outOfRange } from '../../object/signal.ts';
import { makeString } from '../../object/string.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { requote } from '../../eval/quoting.ts';
import { designatedClass, syntaxDesignator } from '../../regexp/rules.ts';
import { currentBuffer } from '../buffer/current.ts';
import { CLASS_BITS, FLAG_LETTERS, STARTER_FIRST, SyntaxClass } from './code.ts';
import {
  checkSyntaxTable,
  currentSyntaxTable,
  isSyntaxTable,
  plainDescriptors,
  standardSyntaxTable,
  syntaxClassOf,
} from './table.ts';

defun('syntax-table-p', { min: 1, max: 1 }, (object) => truth(isSyntaxTable(object)));

defun('syntax-table', { min: 0, max: 0 }, currentSyntaxTable);

defun('standard-syntax-table', { min: 0, max: 0 }, () => standardSyntaxTable.value);

defun('copy-syntax-table', { min: 0, max: 1 }, (table) => {
  const copy = (table === nil ? standardSyntaxTable.value : checkSyntaxTable(table)).copy();
  copy.defaultValue = nil;
  copy.parent ??= standardSyntaxTable.value;
  return copy;
});

defun('set-syntax-table', { min: 1, max: 1 }, (table) => (currentBuffer.syntaxTable = checkSyntaxTable(table)));

defun('char-syntax', { min: 1, max: 1 }, (character) => {
  const char = checkCharacter(character);
  return syntaxDesignator(syntaxClassOf(currentBuffer.multibyte || char > 0xff ? char : byteToChar(char)));
});

defun('syntax-class-to-char', { min: 1, max: 1 }, (syntax) => {
  const syntaxClass = checkFixnum(syntax);
  return syntaxClass < 0 || syntaxClass > CLASS_BITS ? outOfRange(CLASS_BITS, syntax) : syntaxDesignator(syntaxClass);
});

defun('matching-paren', { min: 1, max: 1 }, (character) => {
  const char = checkCharacter(character);
  const syntaxClass = syntaxClassOf(char);
  const isParenthesis = syntaxClass === SyntaxClass.open || syntaxClass === SyntaxClass.close;
  return isParenthesis ? cdrSafe(currentSyntaxTable().get(char)) : nil;
});

function flagOf(letter: string): number {
  const index = FLAG_LETTERS.indexOf(letter);
  return index < 0 ? 0 : STARTER_FIRST << index;
}

const stringToSyntax = defun('string-to-syntax', { min: 1, max: 1 }, (string) => {
  const descriptor = checkString(string);
  const designator = descriptor.length > 0 ? descriptor.charAt(0) : 0;
  let code = designatedClass(designator);
  if (code < 0) error(`Invalid syntax description letter: ${charToText(designator)}`);
  if (code === SyntaxClass.inherit) return nil;
  const match = descriptor.length > 1 && descriptor.at(1) !== 0x20 ? descriptor.charAt(1) : nil;
  for (let at = 2; at < descriptor.length; at++) code |= flagOf(charToText(descriptor.charAt(at)));
  return code <= CLASS_BITS && match === nil ? plainDescriptors.value[code] : cons(code, match);
});

/** A character, or a cons of the first and the last of a range. */
export function checkCharRange(chars: Value): [first: number, last: number] {
  if (chars instanceof Cons) return [checkCharacter(chars.car), checkCharacter(chars.cdr)];
  const char = checkCharacter(chars);
  return [char, char];
}

defun(
  'modify-syntax-entry',
  { min: 2, max: 3, interactive: 'cSet syntax for character: \nsSet syntax for %s to: ' },
  (chars, descriptor, table) => {
    const [first, last] = checkCharRange(chars);
    const target = table === nil ? currentSyntaxTable() : checkSyntaxTable(table);
    target.setRange(first, last, stringToSyntax(descriptor));
    return nil;
  },
);

const CLASS_NAMES = [
  ...['whitespace', 'punctuation', 'word', 'symbol', 'open', 'close', 'prefix', 'string', 'math', 'escape'],
  ...['charquote', 'comment', 'endcomment', 'inherit', 'comment fence', 'string fence'],
];

/** In the order in which they are described. */
const FLAG_MEANINGS = [
  ['1', ',\n\t  is the first character of a comment-start sequence'],
  ['2', ',\n\t  is the second character of a comment-start sequence'],
  ['3', ',\n\t  is the first character of a comment-end sequence'],
  ['4', ',\n\t  is the second character of a comment-end sequence'],
  ['b', ' (comment style b)'],
  ['c', ' (comment style c)'],
  ['n', ' (nestable)'],
  ['p', ",\n\t  is a prefix character for `backward-prefix-chars'"],
];

function describeEntry(entry: Value): string {
  if (entry === nil) return 'default';
  if (entry instanceof CharTable) return 'deeper char-table ...';
  if (!(entry instanceof Cons)) return 'invalid';
  const { car: code, cdr: match } = entry;
  if (typeof code !== 'number' || (code & 0xff) > CLASS_BITS || (match !== nil && !isCharacter(match)))
    return 'invalid';
  const hasFlag = (letter: string): boolean => (code & flagOf(letter)) !== 0;
  return [
    charToText(syntaxDesignator(code & CLASS_BITS)),
    match === nil ? ' ' : charToText(match),
    ...Array.from('1234pbcn').filter(hasFlag),
    `\twhich means: ${CLASS_NAMES[code & CLASS_BITS]}`,
    match === nil ? '' : `, matches ${charToText(match)}`,
    ...FLAG_MEANINGS.filter(([letter]) => hasFlag(letter)).map(([, meaning]) => requote(meaning)),
  ].join('');
}

defun('internal-describe-syntax-value', { min: 1, max: 1 }, (entry) => {
  call1(intern('insert'), makeString(describeEntry(entry)));
  return entry;
});
