/** `forward-comment`. */
import { defun } from '../../eval/define.ts';
import { checkFixnum } from '../../object/check.ts';
import { truth } from '../../object/symbol.ts';
import { currentBuffer, setPoint } from '../buffer/current.ts';
import { CLASS_BITS, isAmong, SyntaxClass } from './code.ts';
import { commentStartFor, Ender, pairedEnderAt, previousDelimiter } from './comment-start.ts';
import { commentOfChar, pairedCommentAt } from './comment.ts';
import { NOWHERE } from './parser.ts';
import { chargeScan, Scanner } from './scanner.ts';
import { enderCanBeEscaped } from './variables.ts';

const NEWLINE = 0x0a;
const STARTER_CLASSES = (1 << SyntaxClass.commentStart) | (1 << SyntaxClass.commentFence);

/** These two return the position beyond whitespace and one comment, or else the negated place where they stop. */
function overNextComment(scanner: Scanner, from: number): number {
  const { end } = scanner;
  for (let position = from; position < end; position++) {
    const code = scanner.codeAt(position);
    let comment = pairedCommentAt(scanner, position, code, end);
    if (comment === null && isAmong(code, STARTER_CLASSES)) comment = commentOfChar(code, position + 1);
    if (comment !== null) return comment.close(scanner, end) ? comment.position : -end;
    const syntaxClass = code & CLASS_BITS;
    const isLineEnd = syntaxClass === SyntaxClass.commentEnd && scanner.charAt(position) === NEWLINE;
    if (syntaxClass !== SyntaxClass.whitespace && !isLineEnd) return -position;
  }
  return -end;
}

function overPreviousComment(scanner: Scanner, from: number): number {
  for (let position = from - 1; position >= scanner.begin; position--) {
    const code = scanner.codeAt(position);
    const syntaxClass = code & CLASS_BITS;
    const paired = pairedEnderAt(scanner, position, code);
    if (paired !== null || syntaxClass === SyntaxClass.commentEnd) {
      const ender = paired ?? new Ender(position, code, 0);
      const isEscaped = enderCanBeEscaped.isSet && scanner.isQuoted(position);
      const start = isEscaped ? NOWHERE : commentStartFor(scanner, ender);
      if (start !== NOWHERE) return start;
      if (scanner.charAt(position) !== NEWLINE) return -(position + 1);
      position = ender.start;
    } else if (syntaxClass === SyntaxClass.commentFence) {
      const start = previousDelimiter(scanner, position, syntaxClass);
      return start === NOWHERE ? -(position + 1) : start;
    } else if (syntaxClass !== SyntaxClass.whitespace || scanner.isQuoted(position)) {
      return -(position + 1);
    }
  }
  return -scanner.begin;
}

defun('forward-comment', { min: 1, max: 1 }, (argument) => {
  const count = checkFixnum(argument);
  const scanner = new Scanner();
  const from = currentBuffer.point;
  let position = from;
  for (let left = Math.abs(count); left > 0 && position > 0; left--) {
    position = count > 0 ? overNextComment(scanner, position) : overPreviousComment(scanner, position);
  }
  setPoint(Math.abs(position));
  chargeScan(from, Math.abs(position));
  return truth(position > 0);
});
