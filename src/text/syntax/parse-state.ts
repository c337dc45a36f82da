/** `parse-partial-sexp`, and the list in which Lisp keeps a parser's state. */
import { defun } from '../../eval/define.ts';
import { checkFixnum, checkPosition } from '../../object/check.ts';
import { car, cdr, Cons } from '../../object/cons.ts';
import { list, listFrom, listLength } from '../../object/list.ts';
import { error } from '../../object/signal.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { checkRegion, setPoint } from '../buffer/current.ts';
import { FENCE_STYLE } from './code.ts';
import { FLAT, NO_CODE, OpenComment } from './comment.ts';
import { FENCED_STRING, NO_STRING, NOWHERE, Parser } from './parser.ts';
import { chargeScan, Scanner } from './scanner.ts';
import { syntaxTableSymbol } from './table.ts';

function numberOr(value: Value, fallback: number): number {
  return typeof value === 'number' ? value : fallback;
}

function restore(parser: Parser, state: Value): void {
  let tail = state;
  const next = (): Value => {
    const item = car(tail);
    tail = cdr(tail);
    return item;
  };
  const depth = next();
  tail = cdr(cdr(tail));
  const string = next();
  const comment = next();
  const quoted = next();
  tail = cdr(tail);
  const style = next();
  const literalStart = next();
  const opens = next();
  const pending = next();
  parser.depth = numberOr(depth, 0);
  parser.terminator = string === nil ? NO_STRING : numberOr(string, FENCED_STRING);
  if (comment !== nil && comment !== 0) {
    const number = style === nil ? 0 : numberOr(style, FENCE_STYLE);
    parser.comment = new OpenComment(number, Math.max(numberOr(comment, FLAT), FLAT), parser.position);
  }
  parser.isQuoted = quoted !== nil;
  parser.literalStart = numberOr(literalStart, NOWHERE);
  const count = opens instanceof Cons ? listLength(opens) : 0;
  for (let rest = opens; parser.opens.length < count; rest = cdr(rest)) parser.opens.push(numberOr(car(rest), NOWHERE));
  parser.pending = numberOr(pending, NO_CODE);
}

function positionOrNil(position: number): Value {
  return position < 0 ? nil : position;
}

function stateOf(parser: Parser): Value {
  const { opens, terminator, comment } = parser;
  const style = comment === null || comment.style === 0 ? nil : comment.style;
  return list(
    parser.depth,
    positionOrNil(opens.length === 0 ? NOWHERE : opens[opens.length - 1]),
    positionOrNil(parser.lastComplete),
    terminator === FENCED_STRING ? t : positionOrNil(terminator),
    comment === null ? nil : comment.depth === FLAT ? t : comment.depth,
    truth(parser.isQuoted),
    parser.leastDepth,
    style === FENCE_STYLE ? syntaxTableSymbol : style,
    comment === null && terminator === NO_STRING ? nil : parser.literalStart,
    listFrom(opens),
    parser.pending === NO_CODE ? nil : parser.pending,
  );
}

defun('parse-partial-sexp', { min: 2, max: 6 }, (from, to, targetDepth, stopBefore, oldState, commentStop) => {
  const target = targetDepth === nil ? null : checkFixnum(targetDepth);
  if (checkPosition(to) < checkPosition(from)) error('End position is smaller than start position');
  const [start, end] = checkRegion(from, to);
  const parser = new Parser(new Scanner(), start, end);
  parser.targetDepth = target;
  parser.stopsBeforeSexp = stopBefore !== nil;
  parser.stopsInComment = commentStop !== nil;
  parser.stopsAtBoundaries = commentStop === syntaxTableSymbol;
  if (oldState !== nil) restore(parser, oldState);
  parser.run();
  setPoint(parser.position);
  chargeScan(start, parser.position);
  return stateOf(parser);
});
