/** Changing the case of text, one character after another, by the current case and syntax tables. */
import { unicodePropertyTable } from '../../data/table/unicode-property.ts';
import { withUnwinding } from '../../eval/bindings.ts';
import { saveMatchData } from '../search/match-data.ts';
import { defvar } from '../../eval/defvar.ts';
import { CharTable } from '../../object/char-table.ts';
import { byteToChar, isCharacter, isRawByte } from '../../object/character.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { CLASS_BITS, PREFIX_FLAG, SyntaxClass } from '../syntax/code.ts';
import { asciiCodes, currentSyntaxTable, syntaxCodeOf } from '../syntax/table.ts';
import { casesAsciiAsUsual, currentCaseTable, mapCase, upcaseTable } from './table.ts';

export type Casing = 'up' | 'down' | 'capitalize' | 'initials';

const caseSymbolsAsWords = defvar('case-symbols-as-words', nil, { type: 'boolean', local: 'when-set' });

const CAPITAL_SIGMA = 0x3a3;
const FINAL_SIGMA = 0x3c2;
/** No character before this one has a special casing or a title case of its own. */
const FIRST_SPECIAL = 0xb5;
const SPECIAL_CASINGS = { up: 'special-uppercase', down: 'special-lowercase', title: 'special-titlecase' };

const propertyTables = new Map<string, CharTable>();

/** Loading a file runs Lisp that searches, which a change of case must not show. */
function loadPropertyTable(name: string): Value {
  return withUnwinding(() => {
    saveMatchData();
    return unicodePropertyTable(intern(name));
  });
}

function unicodeProperty(name: string, char: number): Value {
  const table = propertyTables.get(name) ?? loadPropertyTable(name);
  if (!(table instanceof CharTable)) return nil;
  propertyTables.set(name, table);
  return table.get(char);
}

/** An ASCII character in lower or else in upper case, by the usual rules. */
export function caseAscii(toLower: boolean, char: number): number {
  if ((char | 0x20) < 0x61 || (char | 0x20) > 0x7a) return char;
  return toLower ? char | 0x20 : char & ~0x20;
}

export class Caser {
  private readonly casing: Casing;
  private readonly down = currentCaseTable();
  private readonly up = upcaseTable();
  /** In a buffer, a word does not start at a character with the prefix flag. */
  private readonly heedsPrefixes: boolean;
  private readonly symbolsAreWords = caseSymbolsAsWords.isSet;
  private readonly isAsciiUsual = casesAsciiAsUsual();
  private readonly asciiSyntax = asciiCodes(currentSyntaxTable());
  private isInWord = false;

  constructor(casing: Casing, heedsPrefixes: boolean) {
    this.casing = casing;
    this.heedsPrefixes = heedsPrefixes;
  }

  /** The next character, in the case that it is to have, where that must be one character. */
  single(char: number): number {
    return this.simple(this.advance(char), char);
  }

  /** The next byte of unibyte text. One whose other case is no byte goes by the rules for ASCII. */
  byte(byte: number): number {
    const wanted = this.advance(byteToChar(byte));
    const cased = this.simple(wanted, byteToChar(byte));
    return cased < 0x80 || isRawByte(cased) ? cased & 0xff : caseAscii(wanted === 'down', byte);
  }

  /** The next character, or the string that it becomes. `following` is the one after it, or -1. */
  full(char: number, following: number): number | LispString {
    const wasInWord = this.isInWord;
    const wanted = this.advance(char);
    if (wanted === null || char < FIRST_SPECIAL) return this.simple(wanted, char);
    const special = unicodeProperty(SPECIAL_CASINGS[wanted], char);
    if (special instanceof LispString) return special;
    const cased = this.simple(wanted, char);
    const endsWord =
      char === CAPITAL_SIGMA && wasInWord && (following < 0 || !this.isWordPart(syntaxCodeOf(following)));
    return endsWord && cased !== char ? FINAL_SIGMA : cased;
  }

  private isWordPart(code: number): boolean {
    const syntaxClass = code & CLASS_BITS;
    return syntaxClass === SyntaxClass.word || (syntaxClass === SyntaxClass.symbol && this.symbolsAreWords);
  }

  /** Takes note of `char`, and says which case it is to have. */
  private advance(char: number): 'up' | 'down' | 'title' | null {
    const { casing, isInWord: wasInWord } = this;
    if (casing === 'up') return casing;
    const code = char < 0x80 ? this.asciiSyntax[char] : syntaxCodeOf(char);
    this.isInWord = this.isWordPart(code) && (wasInWord || !this.heedsPrefixes || (code & PREFIX_FLAG) === 0);
    if (casing === 'down') return casing;
    if (!wasInWord) return 'title';
    return casing === 'capitalize' ? 'down' : null;
  }

  private simple(wanted: 'up' | 'down' | 'title' | null, char: number): number {
    if (wanted === null) return char;
    if (char < 0x80 && this.isAsciiUsual) return caseAscii(wanted === 'down', char);
    if (wanted === 'title') {
      if (char >= 0x61 && char <= 0x7a) return char - 0x20;
      const title = char < FIRST_SPECIAL ? nil : unicodeProperty('titlecase', char);
      if (isCharacter(title)) return title;
    }
    return mapCase(wanted === 'down' ? this.down : this.up, char);
  }
}
