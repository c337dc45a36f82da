/** Comments, seen from their start. */
import {
  CLASS_BITS,
  commentStyle,
  ENDER_FIRST,
  FENCE_STYLE,
  isAmong,
  isEnderPair,
  isStarterPair,
  nests,
  QUOTING_CLASSES,
  STARTER_FIRST,
  SyntaxClass,
} from './code.ts';
import type { Scanner } from './scanner.ts';
import { enderCanBeEscaped } from './variables.ts';

/** The `depth` of a comment that does not nest. */
export const FLAT = -1;
/** In the place of a code: nothing is pending. */
export const NO_CODE = -1;

const DELIMITER_CLASSES =
  (1 << SyntaxClass.commentStart) | (1 << SyntaxClass.commentEnd) | (1 << SyntaxClass.commentFence);

/** A comment that has been entered. */
export class OpenComment {
  readonly style: number;
  /** `FLAT`, or how many enders it takes to get out. */
  depth: number;
  /** The code of the last character read, if that may be the first of two that belong together. */
  pending = NO_CODE;
  /** Where the comment's text goes on. */
  position: number;

  constructor(style: number, depth: number, position: number) {
    this.style = style;
    this.depth = depth;
    this.position = position;
  }

  /** Reads up to the end of the comment and returns true, or else up to `stop`. */
  close(scanner: Scanner, stop: number): boolean {
    const skipsEscaped = enderCanBeEscaped.isSet;
    const classes = DELIMITER_CLASSES | (skipsEscaped ? QUOTING_CLASSES : 0);
    const flags = ENDER_FIRST | (this.depth > 0 ? STARTER_FIRST : 0);
    let code = this.pending;
    if (code !== NO_CODE) code = this.completePair(scanner, code, stop, skipsEscaped);
    while (this.depth !== 0 && this.position < stop) {
      const position = Math.min(scanner.find(this.position, stop, classes, flags), stop - 1);
      code = scanner.codeAt(position);
      this.position = position + 1;
      if (this.isEndedBy(code)) return true;
      code = this.completePair(scanner, code, stop, skipsEscaped);
    }
    const isPending = code !== NO_CODE && ((code & flags) !== 0 || isAmong(code, QUOTING_CLASSES));
    this.pending = isPending ? code : NO_CODE;
    return this.depth === 0;
  }

  /** Whether a delimiter with these traits belongs to this comment's kind. */
  private owns(style: number, codes: number): boolean {
    return style === this.style && nests(codes) === this.depth > 0;
  }

  private leaveLevel(): void {
    this.depth = Math.max(this.depth - 1, 0);
  }

  /** Takes account of a character that may be a delimiter by itself. */
  private isEndedBy(code: number): boolean {
    const syntaxClass = code & CLASS_BITS;
    if (syntaxClass === SyntaxClass.commentFence) return this.style === FENCE_STYLE;
    if (!this.owns(commentStyle(code, 0), code)) return false;
    if (syntaxClass === SyntaxClass.commentEnd) this.leaveLevel();
    else if (syntaxClass === SyntaxClass.commentStart && this.depth > 0) this.depth++;
    return this.depth === 0;
  }

  /** Takes the next character too if `first` escapes it or makes a delimiter with it. Returns what is then pending. */
  private completePair(scanner: Scanner, first: number, stop: number, skipsEscaped: boolean): number {
    if (this.position >= stop) return first;
    if (skipsEscaped && isAmong(first, QUOTING_CLASSES)) {
      this.position++;
      return NO_CODE;
    }
    if ((first & (ENDER_FIRST | STARTER_FIRST)) === 0) return first;
    const second = scanner.codeAt(this.position);
    if (isEnderPair(first, second) && this.owns(commentStyle(first, second), first | second)) {
      this.leaveLevel();
    } else if (
      this.depth > 0 &&
      isStarterPair(first, second) &&
      this.owns(commentStyle(second, first), first | second)
    ) {
      this.depth++;
    } else {
      return first;
    }
    this.position++;
    return NO_CODE;
  }
}

/** The comment that the characters with the codes `first` and `second` start; its text is at `position`. */
export function commentOfPair(first: number, second: number, position: number): OpenComment {
  return new OpenComment(commentStyle(second, first), nests(first | second) ? 1 : FLAT, position);
}

/** The comment that a starter or a fence starts by itself. */
export function commentOfChar(code: number, position: number): OpenComment {
  if ((code & CLASS_BITS) === SyntaxClass.commentFence) return new OpenComment(FENCE_STYLE, FLAT, position);
  return new OpenComment(commentStyle(code, 0), nests(code) ? 1 : FLAT, position);
}

/** The comment that a starter of two characters starts at `position`, where the code is `first`, if any. */
export function pairedCommentAt(scanner: Scanner, position: number, first: number, stop: number): OpenComment | null {
  if ((first & STARTER_FIRST) === 0 || position + 1 >= stop) return null;
  const second = scanner.codeAt(position + 1);
  return isStarterPair(first, second) ? commentOfPair(first, second, position + 2) : null;
}
