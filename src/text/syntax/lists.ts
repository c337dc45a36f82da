/** Motion over balanced expressions: `scan-lists` and `scan-sexps`. */
import { defineError } from '../../eval/conditions.ts';
import { defun } from '../../eval/define.ts';
import { checkFixnum } from '../../object/check.ts';
import { signal } from '../../object/signal.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer } from '../buffer/current.ts';
import {
  CLASS_BITS,
  ENDER_SECOND,
  isAmong,
  isEnderPair,
  NAME_CLASSES,
  PREFIX_FLAG,
  QUOTING_CLASSES,
  STARTER_FIRST,
  SYMBOL_BODY_CLASSES,
  SyntaxClass,
} from './code.ts';
import { commentStartFor, Ender, previousDelimiter } from './comment-start.ts';
import { commentOfChar, type OpenComment, pairedCommentAt } from './comment.ts';
import { NOWHERE } from './parser.ts';
import { chargeScan, Scanner } from './scanner.ts';
import { ignoresComments, multibyteSyntaxAsSymbol } from './variables.ts';

const scanError = defineError('scan-error', 'Scan error');

/** The classes that matter inside a list, where symbols do not. */
const STRUCTURE_CLASSES = ~(
  SYMBOL_BODY_CLASSES |
  (1 << SyntaxClass.whitespace) |
  (1 << SyntaxClass.punctuation) |
  (1 << SyntaxClass.inherit)
);

/** One scan. Its methods that take a character say whether that completes an expression. */
class ListScan {
  position: number;
  private readonly scanner = new Scanner();
  private depth: number;
  private readonly leastDepth: number;
  /** Whether symbols and strings count as expressions, as well as lists. */
  private readonly countsAtoms: boolean;
  private readonly skipsComments = ignoresComments.isSet;
  private readonly takesWideAsSymbol: boolean;
  /** The last place that was at the outermost depth, for errors. */
  private lastOutside: number;
  private isInPairedDelimiters = false;

  constructor(from: number, depth: number, countsAtoms: boolean) {
    this.position = this.lastOutside = from;
    this.depth = depth;
    this.leastDepth = Math.min(depth, 0);
    this.countsAtoms = countsAtoms;
    this.takesWideAsSymbol = countsAtoms && multibyteSyntaxAsSymbol.isSet;
  }

  private unbalanced(position: number): never {
    return signal(scanError, 'Unbalanced parentheses', this.lastOutside, position);
  }

  private get wantsAtom(): boolean {
    return this.countsAtoms && this.depth === 0;
  }

  /** Whether characters that have no part in the structure can be skipped unseen. */
  private get canSkip(): boolean {
    return this.depth > this.leastDepth && !this.wantsAtom;
  }

  private classAt(position: number, code = this.scanner.codeAt(position)): number {
    return this.takesWideAsSymbol && this.scanner.charAt(position) >= 0x80 ? SyntaxClass.symbol : code & CLASS_BITS;
  }

  private enter(): boolean {
    return ++this.depth === 0;
  }

  private leave(): boolean {
    if (--this.depth >= this.leastDepth) return this.depth === 0;
    return signal(scanError, 'Containing expression ends prematurely', this.lastOutside, this.position);
  }

  /** A paired delimiter, which may be doubled, opens and closes by turns. */
  private takePairedDelimiter(position: number, neighbour: number): boolean {
    const { scanner } = this;
    if (!this.countsAtoms) return false;
    if (
      neighbour >= scanner.begin &&
      neighbour < scanner.end &&
      scanner.charAt(neighbour) === scanner.charAt(position)
    ) {
      this.position += neighbour - position;
    }
    this.isInPairedDelimiters = !this.isInPairedDelimiters;
    return this.isInPairedDelimiters ? this.enter() : this.leave();
  }

  /** Moves over one expression, and says whether there was one. */
  forward(): boolean {
    const { scanner } = this;
    const { end } = scanner;
    for (;;) {
      if (this.canSkip) this.position = scanner.find(this.position, end, STRUCTURE_CLASSES, STARTER_FIRST);
      if (this.position === end) return this.depth !== 0 && this.unbalanced(end);
      const position = this.position++;
      if (this.depth === this.leastDepth) this.lastOutside = position;
      if (this.takeNext(position)) return true;
    }
  }

  private takeNext(position: number): boolean {
    const { scanner } = this;
    const code = scanner.codeAt(position);
    const paired = this.skipsComments ? pairedCommentAt(scanner, position, code, scanner.end) : null;
    if (paired !== null) this.position++;
    if ((code & PREFIX_FLAG) !== 0) return false;
    if (paired !== null) return this.finishComment(paired);
    const syntaxClass = this.classAt(position, code);
    switch (syntaxClass) {
      case SyntaxClass.open:
        return this.enter();
      case SyntaxClass.close:
        return this.leave();
      case SyntaxClass.escape:
      case SyntaxClass.charQuote:
        this.takeQuoted();
        return this.wantsAtom && this.finishSymbol();
      case SyntaxClass.word:
      case SyntaxClass.symbol:
        return this.wantsAtom && this.finishSymbol();
      case SyntaxClass.string:
      case SyntaxClass.stringFence:
        this.finishString(syntaxClass, scanner.charAt(position));
        return this.wantsAtom;
      case SyntaxClass.commentStart:
      case SyntaxClass.commentFence:
        return this.skipsComments && this.finishComment(commentOfChar(code, this.position));
      case SyntaxClass.pairedDelimiter:
        return this.takePairedDelimiter(position, position + 1);
      default:
        return false;
    }
  }

  private takeQuoted(): void {
    if (this.position === this.scanner.end) this.unbalanced(this.position);
    this.position++;
  }

  private finishSymbol(): boolean {
    while (this.position < this.scanner.end) {
      const syntaxClass = this.classAt(this.position);
      if (!isAmong(syntaxClass, SYMBOL_BODY_CLASSES | QUOTING_CLASSES)) break;
      this.position++;
      if (isAmong(syntaxClass, QUOTING_CLASSES)) this.takeQuoted();
    }
    return true;
  }

  private finishString(delimiter: number, quote: number): void {
    const { scanner } = this;
    for (;;) {
      const position = scanner.find(this.position, scanner.end, (1 << delimiter) | QUOTING_CLASSES, 0);
      if (position >= scanner.end) this.unbalanced(position);
      const syntaxClass = this.classAt(position);
      this.position = position + (isAmong(syntaxClass, QUOTING_CLASSES) ? 2 : 1);
      if (syntaxClass !== delimiter) continue;
      if (delimiter === SyntaxClass.stringFence || scanner.charAt(position) === quote) return;
    }
  }

  /** A comment that runs to the end of the text counts as an expression. */
  private finishComment(comment: OpenComment): boolean {
    const isClosed = comment.close(this.scanner, this.scanner.end);
    this.position = comment.position;
    return !isClosed && (this.depth === 0 || this.unbalanced(this.position));
  }

  /** Moves back over one expression, and says whether there was one. */
  backward(): boolean {
    const { scanner } = this;
    const { begin } = scanner;
    for (;;) {
      if (this.canSkip) this.position = scanner.findBackward(this.position, begin, STRUCTURE_CLASSES, ENDER_SECOND);
      if (this.position === begin) return this.depth !== 0 && this.unbalanced(begin);
      const position = --this.position;
      if (this.depth === this.leastDepth) this.lastOutside = position;
      if (this.takePrevious(position)) return true;
    }
  }

  private takePrevious(position: number): boolean {
    const { scanner } = this;
    const code = scanner.codeAt(position);
    if (this.skipsComments && (code & ENDER_SECOND) !== 0 && position > scanner.begin) {
      const first = scanner.codeAt(position - 1);
      if (isEnderPair(first, code)) {
        this.position--;
        return (code & PREFIX_FLAG) === 0 && this.backOverComment(new Ender(position - 1, first, code));
      }
    }
    const syntaxClass = this.classAt(position, code);
    if (syntaxClass !== SyntaxClass.commentEnd && scanner.isQuoted(position)) {
      this.position--;
      return this.wantsAtom && this.backOverSymbol();
    }
    if ((code & PREFIX_FLAG) !== 0) return false;
    if (isAmong(syntaxClass, NAME_CLASSES | QUOTING_CLASSES)) return this.wantsAtom && this.backOverSymbol();
    switch (syntaxClass) {
      case SyntaxClass.close:
        return this.enter();
      case SyntaxClass.open:
        return this.leave();
      case SyntaxClass.commentEnd:
        return this.skipsComments && this.backOverComment(new Ender(position, code, 0));
      case SyntaxClass.string:
      case SyntaxClass.stringFence:
      case SyntaxClass.commentFence:
        this.backToDelimiter(syntaxClass, scanner.charAt(position));
        return syntaxClass !== SyntaxClass.commentFence && this.wantsAtom;
      case SyntaxClass.pairedDelimiter:
        return this.takePairedDelimiter(position, position - 1);
      default:
        return false;
    }
  }

  private backOverComment(ender: Ender): boolean {
    const start = commentStartFor(this.scanner, ender);
    if (start !== NOWHERE) this.position = start;
    return false;
  }

  private backOverSymbol(): boolean {
    while (this.position > this.scanner.begin) {
      const syntaxClass = this.classAt(this.position - 1);
      if (syntaxClass === SyntaxClass.commentEnd) break;
      if (this.scanner.isQuoted(this.position - 1)) this.position -= 2;
      else if (isAmong(syntaxClass, SYMBOL_BODY_CLASSES)) this.position--;
      else break;
    }
    return true;
  }

  private backToDelimiter(delimiter: number, quote: number): void {
    const { scanner } = this;
    do {
      this.position = previousDelimiter(scanner, this.position, delimiter);
      if (this.position === NOWHERE) this.unbalanced(scanner.begin);
    } while (
      this.classAt(this.position) !== delimiter ||
      (delimiter === SyntaxClass.string && scanner.charAt(this.position) !== quote)
    );
  }
}

function scanLists(from: number, count: number, depth: number, countsAtoms: boolean): Value {
  const start = currentBuffer.clip(from);
  const scan = new ListScan(start, depth, countsAtoms);
  let isFound = true;
  for (let left = Math.abs(count); left > 0 && isFound; left--) isFound = count > 0 ? scan.forward() : scan.backward();
  chargeScan(start, scan.position);
  return isFound ? scan.position : nil;
}

defun('scan-lists', { min: 3, max: 3 }, (from, count, depth) =>
  scanLists(checkFixnum(from), checkFixnum(count), checkFixnum(depth), false),
);

defun('scan-sexps', { min: 2, max: 2 }, (from, count) => scanLists(checkFixnum(from), checkFixnum(count), 0, true));
