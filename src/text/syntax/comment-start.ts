/**
 * Comments, seen from their end. Reading backwards usually finds the start. Where strings or other
 * comments make that ambiguous, the text is parsed forwards from a place outside both.
 */
import { call1 } from '../../eval/call.ts';
import { carSafe, cdrSafe } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import type { Value } from '../../object/value.ts';
import {
  CLASS_BITS,
  commentStyle,
  ENDER_FIRST,
  ENDER_SECOND,
  isEnderPair,
  isStarterPair,
  nests,
  STARTER_FIRST,
  SyntaxClass,
} from './code.ts';
import { FLAT } from './comment.ts';
import { duringScan } from './cursor.ts';
import { NOWHERE, Parser } from './parser.ts';
import type { Scanner } from './scanner.ts';
import { columnZeroStartsDefun, commentUseSyntaxPpss, enderCanBeEscaped } from './variables.ts';

const syntaxPpss = intern('syntax-ppss');
const LITERAL_START_INDEX = 8;
const NEWLINE = 0x0a;

const TELLING_CLASSES =
  (1 << SyntaxClass.commentStart) |
  (1 << SyntaxClass.commentEnd) |
  (1 << SyntaxClass.commentFence) |
  (1 << SyntaxClass.string) |
  (1 << SyntaxClass.stringFence);

/** A delimiter that ends a comment, if there is a comment for it to end. */
export class Ender {
  readonly start: number;
  readonly style: number;
  readonly nests: boolean;

  /** `second` is 0 for an ender of one character. */
  constructor(start: number, first: number, second: number) {
    this.start = start;
    this.style = commentStyle(first, second);
    this.nests = nests(first | second);
  }

  /** Whether a delimiter is of this one's kind. */
  isLike(style: number, codes: number): boolean {
    return style === this.style && nests(codes) === this.nests;
  }
}

/** The ender of two characters whose second one, with the code `second`, is at `position`, if any. */
export function pairedEnderAt(scanner: Scanner, position: number, second: number): Ender | null {
  if ((second & ENDER_SECOND) === 0 || position <= scanner.begin) return null;
  const first = scanner.codeAt(position - 1);
  return isEnderPair(first, second) && !scanner.isQuoted(position - 1) ? new Ender(position - 1, first, second) : null;
}

function isAtLineStart(scanner: Scanner, position: number): boolean {
  return position === scanner.begin || scanner.charAt(position - 1) === NEWLINE;
}

/** A position up to `position` that is in no string or comment. */
function safePlaceBefore(scanner: Scanner, position: number): number {
  if (commentUseSyntaxPpss.isSet) {
    let state: Value = null;
    const { buffer } = scanner;
    const { point } = buffer;
    duringScan(buffer, syntaxPpss.name, () => (state = call1(syntaxPpss, position)));
    buffer.point = buffer.clip(point);
    for (let index = 0; index < LITERAL_START_INDEX; index++) state = cdrSafe(state);
    const start = carSafe(state);
    return typeof start === 'number' ? buffer.clip(start) : position;
  }
  for (let at = position; at > scanner.begin && columnZeroStartsDefun.isSet; at--) {
    if (isAtLineStart(scanner, at) && (scanner.codeAt(at) & CLASS_BITS) === SyntaxClass.open) return at;
  }
  return scanner.begin;
}

function parseForStart(scanner: Scanner, ender: Ender): number {
  let from = safePlaceBefore(scanner, ender.start);
  while (from < ender.start) {
    const parser = new Parser(scanner, from, ender.start);
    parser.run();
    const { comment, literalStart } = parser;
    if (comment === null) break;
    if (comment.style === ender.style && comment.depth === (ender.nests ? 1 : FLAT)) return literalStart;
    // The comment may be within this other one.
    from = literalStart + 2;
  }
  return NOWHERE;
}

/** What has been passed on the way back from an ender. */
class BackwardReading {
  /** The earliest starter that can begin the comment. */
  start = NOWHERE;
  isAmbiguous = false;
  private depth = 1;
  /** The delimiter of which an odd number have been passed: a character, or the negated class of a fence. */
  private unpairedQuote: number | null = null;
  /** Whether a starter from here on might be within a string or another comment. */
  private isDoubtful = false;
  private readonly scanner: Scanner;
  private readonly ender: Ender;

  constructor(scanner: Scanner, ender: Ender) {
    this.scanner = scanner;
    this.ender = ender;
  }

  run(): void {
    const { scanner } = this;
    const stopsAtDefun = !commentUseSyntaxPpss.isSet && columnZeroStartsDefun.isSet;
    const classes = TELLING_CLASSES | (stopsAtDefun ? 1 << SyntaxClass.open : 0);
    let position = this.ender.start;
    do {
      position = scanner.findBackward(position, scanner.begin, classes, STARTER_FIRST | ENDER_FIRST) - 1;
    } while (position >= scanner.begin && this.pass(position, stopsAtDefun));
  }

  /** Takes account of the character at `position`, and says whether to read on. */
  private pass(position: number, stopsAtDefun: boolean): boolean {
    const { scanner, ender } = this;
    const code = scanner.codeAt(position);
    const next = position + 1 < ender.start ? scanner.codeAt(position + 1) : 0;
    const syntaxClass = code & CLASS_BITS;
    const startsPair = isStarterPair(code, next) && ender.isLike(commentStyle(next, code), code | next);
    const endsPair = isEnderPair(code, next);
    if (this.overlapsDelimiter(position, code, startsPair || syntaxClass === SyntaxClass.commentStart, endsPair)) {
      this.isAmbiguous = true;
      return false;
    }
    // A pair that both starts and ends comments is a starter the first time.
    if (endsPair && !(startsPair && this.start === NOWHERE)) return this.passEnder(position, code, next);
    if (!startsPair && syntaxClass === SyntaxClass.commentEnd) return this.passEnder(position, code, 0);
    if (scanner.isQuoted(position)) return true;
    if (startsPair) return this.passStarter(position);
    switch (syntaxClass) {
      case SyntaxClass.commentStart:
        return !ender.isLike(commentStyle(code, 0), code) || this.passStarter(position);
      case SyntaxClass.string:
        return this.passQuote(scanner.charAt(position));
      case SyntaxClass.stringFence:
      case SyntaxClass.commentFence:
        return this.passQuote(-syntaxClass);
      default:
        return !(stopsAtDefun && syntaxClass === SyntaxClass.open && isAtLineStart(scanner, position));
    }
  }

  /** Whether the first character of a delimiter could also be the second one of another. */
  private overlapsDelimiter(position: number, code: number, isStarter: boolean, isEnder: boolean): boolean {
    if (!(isStarter || isEnder) || position === this.scanner.begin) return false;
    const { ender } = this;
    const previous = this.scanner.codeAt(position - 1);
    if ((isStarter || ender.nests) && isEnderPair(previous, code)) return true;
    return (isEnder || ender.nests) && isStarterPair(previous, code) && commentStyle(code, previous) === ender.style;
  }

  private passQuote(quote: number): boolean {
    if (this.unpairedQuote === null) this.unpairedQuote = quote;
    else if (this.unpairedQuote === quote) this.unpairedQuote = null;
    else this.isDoubtful = true;
    return true;
  }

  private passStarter(position: number): boolean {
    this.isAmbiguous = this.isDoubtful || this.unpairedQuote !== null;
    if (this.isAmbiguous) return false;
    const isOutermost = this.ender.nests && --this.depth === 0;
    if (isOutermost || !this.ender.nests) this.start = position;
    return !isOutermost;
  }

  private passEnder(position: number, first: number, second: number): boolean {
    const { scanner, ender } = this;
    if (enderCanBeEscaped.isSet && scanner.isQuoted(position)) return true;
    if (ender.isLike(commentStyle(first, 0), first | second)) {
      this.depth++;
      return ender.nests;
    }
    // The lines of a comment of another style end in newlines, which says nothing.
    if (this.start !== NOWHERE || scanner.charAt(position) !== NEWLINE) this.isDoubtful = true;
    return true;
  }
}

/** Where the comment that `ender` ends starts, or `NOWHERE` if it ends none. */
export function commentStartFor(scanner: Scanner, ender: Ender): number {
  const reading = new BackwardReading(scanner, ender);
  reading.run();
  return reading.isAmbiguous ? parseForStart(scanner, ender) : reading.start;
}

/** The position of the last unquoted character of `syntaxClass` before `from`, or `NOWHERE`. */
export function previousDelimiter(scanner: Scanner, from: number, syntaxClass: number): number {
  let position = from;
  do {
    position = scanner.findBackward(position, scanner.begin, 1 << syntaxClass, 0) - 1;
    if (position < scanner.begin) return NOWHERE;
  } while (scanner.isQuoted(position));
  return position;
}
