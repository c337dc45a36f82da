/** The forward parser behind `parse-partial-sexp`, which can stop anywhere and go on from there. */
import {
  CLASS_BITS,
  ENDER_FIRST,
  isAmong,
  isStarterPair,
  PREFIX_FLAG,
  QUOTING_CLASSES,
  STARTER_FIRST,
  SYMBOL_BODY_CLASSES,
  SyntaxClass,
} from './code.ts';
import { commentOfChar, commentOfPair, NO_CODE, type OpenComment, pairedCommentAt } from './comment.ts';
import type { Scanner } from './scanner.ts';

/** The `terminator` outside strings, and within one between generic delimiters. */
export const NO_STRING = -1;
export const FENCED_STRING = -2;
/** In the place of a position. */
export const NOWHERE = -1;

const INERT_CLASSES =
  (1 << SyntaxClass.whitespace) |
  (1 << SyntaxClass.punctuation) |
  (1 << SyntaxClass.prefix) |
  (1 << SyntaxClass.pairedDelimiter) |
  (1 << SyntaxClass.commentEnd) |
  (1 << SyntaxClass.inherit);
const SEXP_START_CLASSES = ~(
  INERT_CLASSES |
  (1 << SyntaxClass.close) |
  (1 << SyntaxClass.commentStart) |
  (1 << SyntaxClass.commentFence)
);

export class Parser {
  targetDepth: number | null = null;
  stopsBeforeSexp = false;
  stopsInComment = false;
  /** Whether to stop just inside and just after each string and comment. */
  stopsAtBoundaries = false;

  position: number;
  depth = 0;
  leastDepth = 0;
  /** Where each open parenthesis is, outermost first. */
  readonly opens: number[] = [];
  /** At the innermost level, the start of the last complete sexp, and of the last that has begun. */
  lastComplete = NOWHERE;
  private lastBegun = NOWHERE;
  terminator = NO_STRING;
  comment: OpenComment | null = null;
  /** Where the current string or comment starts. */
  literalStart = NOWHERE;
  isQuoted = false;
  /** The code of the character before `position`, if it may begin something of two characters. */
  pending = NO_CODE;

  private readonly scanner: Scanner;
  private readonly from: number;
  private readonly stop: number;

  constructor(scanner: Scanner, from: number, stop: number) {
    this.scanner = scanner;
    this.position = this.from = from;
    this.stop = stop;
  }

  /** The methods below say whether parsing goes on. */
  run(): void {
    this.leastDepth = this.depth;
    if (this.resume()) while (this.position < this.stop && this.step());
    const { pending } = this;
    if (!this.isQuoted && (pending & (STARTER_FIRST | ENDER_FIRST)) === 0) {
      this.pending = NO_CODE;
    }
  }

  /** Finishes whatever the initial state is in the middle of. */
  private resume(): boolean {
    const { comment, isQuoted, pending, position } = this;
    this.isQuoted = false;
    if (comment !== null) {
      comment.pending = position > this.scanner.begin ? pending : NO_CODE;
      return this.finishComment(comment);
    }
    if (this.terminator !== NO_STRING) return (!isQuoted || this.takeQuoted()) && this.finishString();
    if (isQuoted) return this.takeQuoted() && this.finishSymbol();
    if (pending === NO_CODE || position === this.stop) return true;
    const second = this.scanner.codeAt(position);
    if (!isStarterPair(pending, second)) return true;
    return this.enterComment(commentOfPair(pending, second, position + 1), Math.max(position - 1, this.scanner.begin));
  }

  /** Moves to the next character with one of `classes` or of `flags`, and says whether there is one. */
  private advanceTo(classes: number, flags: number): boolean {
    const found = this.scanner.find(this.position, this.stop, classes, flags);
    if (found === this.stop && found > this.position) this.pending = this.scanner.codeAt(found - 1);
    this.position = found;
    return found < this.stop;
  }

  private step(): boolean {
    const { scanner, position: before } = this;
    if (!this.advanceTo(~INERT_CLASSES, STARTER_FIRST)) return false;
    const start = this.position;
    const code = scanner.codeAt(start);
    const paired = pairedCommentAt(scanner, start, code, this.stop);
    if (paired !== null) return this.enterComment(paired, start);
    const isPrefix = (code & PREFIX_FLAG) !== 0;
    if (this.stopsBeforeSexp && !isPrefix && isAmong(code, SEXP_START_CLASSES)) {
      if (start > before) this.pending = scanner.codeAt(start - 1);
      return false;
    }
    this.position = start + 1;
    this.pending = code;
    return isPrefix || this.take(code, start);
  }

  private take(code: number, start: number): boolean {
    switch (code & CLASS_BITS) {
      case SyntaxClass.word:
      case SyntaxClass.symbol:
        this.lastBegun = start;
        return this.finishSymbol();
      case SyntaxClass.open:
        this.opens.push(start);
        this.lastComplete = this.lastBegun = NOWHERE;
        return ++this.depth !== this.targetDepth;
      case SyntaxClass.close:
        this.lastComplete = this.lastBegun = this.opens.pop() ?? this.lastBegun;
        if (--this.depth < this.leastDepth) this.leastDepth = this.depth;
        return this.depth !== this.targetDepth;
      case SyntaxClass.string:
      case SyntaxClass.stringFence:
        this.literalStart = this.lastBegun = start;
        this.terminator = (code & CLASS_BITS) === SyntaxClass.string ? this.scanner.charAt(start) : FENCED_STRING;
        return !this.stopsAtBoundaries && this.finishString();
      case SyntaxClass.commentStart:
      case SyntaxClass.commentFence:
        return this.enterComment(commentOfChar(code, start + 1), start);
      case SyntaxClass.escape:
      case SyntaxClass.charQuote:
        this.lastBegun = start;
        return this.takeQuoted() && this.finishSymbol();
      default:
        return true;
    }
  }

  /** Takes the character after an escape. */
  private takeQuoted(): boolean {
    this.isQuoted = this.position === this.stop;
    if (!this.isQuoted) this.pending = this.scanner.codeAt(this.position++);
    return !this.isQuoted;
  }

  private finishSymbol(): boolean {
    const { scanner, stop } = this;
    while (this.position < stop) {
      const { pending, position } = this;
      if ((pending & STARTER_FIRST) !== 0 && pending !== NO_CODE) {
        const paired = pairedCommentAt(scanner, position - 1, pending, stop);
        if (paired !== null) return this.enterComment(paired, position - 1);
      }
      if (!this.advanceTo(~SYMBOL_BODY_CLASSES, STARTER_FIRST)) break;
      const code = scanner.codeAt(this.position);
      if (!isAmong(code, SYMBOL_BODY_CLASSES | QUOTING_CLASSES)) {
        if (this.position > position) this.pending = scanner.codeAt(this.position - 1);
        break;
      }
      this.position++;
      this.pending = code;
      if (isAmong(code, QUOTING_CLASSES) && !this.takeQuoted()) return false;
    }
    this.lastComplete = this.lastBegun;
    return true;
  }

  private finishString(): boolean {
    const { scanner, terminator } = this;
    const delimiter = terminator === FENCED_STRING ? SyntaxClass.stringFence : SyntaxClass.string;
    while (this.advanceTo((1 << delimiter) | QUOTING_CLASSES, 0)) {
      const position = this.position++;
      this.pending = scanner.codeAt(position);
      if (isAmong(this.pending, QUOTING_CLASSES)) {
        if (!this.takeQuoted()) return false;
      } else if (terminator === FENCED_STRING || scanner.charAt(position) === terminator) {
        this.terminator = NO_STRING;
        this.lastComplete = this.lastBegun;
        return !this.stopsAtBoundaries;
      }
    }
    return false;
  }

  private enterComment(comment: OpenComment, start: number): boolean {
    const isPair = comment.position > Math.max(start + 1, this.from);
    if (isPair) this.pending = NO_CODE;
    this.comment = comment;
    this.literalStart = start;
    this.position = comment.position;
    if (this.stopsInComment) return false;
    comment.pending = this.pending;
    return this.finishComment(comment);
  }

  private finishComment(comment: OpenComment): boolean {
    const isClosed = comment.close(this.scanner, this.stop);
    this.position = comment.position;
    this.pending = isClosed ? NO_CODE : comment.pending;
    this.isQuoted = this.pending !== NO_CODE && isAmong(this.pending, QUOTING_CLASSES);
    if (isClosed) this.comment = null;
    return isClosed && !this.stopsAtBoundaries;
  }
}
