/** Where closing parentheses and comments go. */
import type { LispFile } from '../file.ts';
import { firstFrom, type Node } from '../syntax/tree.ts';
import { inserting, replacing, type Report, type Rule } from './rule.ts';

/** After so many closing parentheses, a break between them may help the reader. */
const LONG_RUN = /[)\]]{6}$/;
/** A comment this far right is in the margin, though its line has no code. */
const MARGIN = 32;

function checkClosing(file: LispFile, node: Node, report: Report): void {
  const last = node.items.at(-1);
  const closer = node.end - 1;
  if ((node.kind !== 'list' && node.kind !== 'vector') || last === undefined || last.end === closer) return;
  const { lines, text } = file;
  const gap = { start: last.end, end: closer };
  // After a comment, a parenthesis has nowhere else to go.
  if (!lines.isFirst(closer) || file.slice(gap).includes(';')) return;
  if (!/^[\s)\]]*(?:;|$)/.test(text.slice(closer, lines.end(lines.indexAt(closer))))) return;
  if (LONG_RUN.test(text.slice(Math.max(0, last.end - 6), last.end))) return;
  const span = { start: closer, end: node.end };
  report(span, 'A closing parenthesis is on a line of its own', 'Move it to the line before.', replacing(gap, ''));
}

/** The elements just before and after `offset` in the innermost list around it, and that list. */
function surroundings(file: LispFile, offset: number): { previous?: Node; next?: Node; list?: Node } {
  let list: Node | undefined;
  for (let items = file.tree.forms; ; items = list.items) {
    const index = firstFrom(items, offset);
    const previous = index > 0 ? items[index - 1] : undefined;
    if (previous === undefined || previous.end <= offset) return { previous, next: items.at(index), list };
    list = previous;
  }
}

function checkSemicolons(file: LispFile, report: Report): void {
  const { lines } = file;
  let marginLine = -2;
  for (const comment of file.ordinaryComments) {
    const { start, semicolons } = comment;
    if (semicolons === 2 && lines.isFirst(start)) continue;
    const line = lines.indexAt(start);
    const run = { start, end: start + semicolons };
    if (!lines.isFirst(start)) {
      marginLine = line;
      // A comment that opens a list, or the last clause of a `cond`, is where the code would be.
      if (semicolons === 1 || /(?:[([]|\([t_])\s*$/.test(lines.before(start).slice(-80))) continue;
      report(
        run,
        `A comment after code starts with ${semicolons} semicolons`,
        'Start it with one.',
        replacing(run, ';'),
      );
    } else if (semicolons === 1) {
      const column = lines.column(start);
      if (column >= MARGIN || (marginLine === line - 1 && column > 0)) marginLine = line;
      else
        report(
          run,
          'A comment on a line of its own starts with one semicolon',
          'Start it with two.',
          inserting(start, ';'),
        );
    } else if (semicolons > 2 && /[ \t]/.test(lines.before(start))) {
      const help = 'Move it to the left margin, or start it with two.';
      report(run, `A comment with ${semicolons} semicolons is indented`, help, replacing(run, ';;'));
    }
  }
}

function checkIndentation(file: LispFile, report: Report): void {
  const { lines } = file;
  let marginLine = -2;
  for (const { start, semicolons } of file.ordinaryComments) {
    const line = lines.indexAt(start);
    if (!lines.isFirst(start) || marginLine === line - 1) marginLine = line;
    if (semicolons !== 2 || marginLine === line || lines.before(start).includes('\f')) continue;
    const { previous, next, list } = surroundings(file, start);
    const column = lines.column(start);
    if (list !== undefined && (next === undefined || !lines.isFirst(next.start))) continue;
    const wanted = list === undefined || next === undefined ? 0 : lines.column(next.start);
    if (column === wanted || (list !== undefined && previous !== undefined && column === lines.column(previous.start)))
      continue;
    const message = `The comment is at column ${column}, and the code at column ${wanted}`;
    report({ start, end: start + 2 }, message, 'Line it up with the code; `eland fmt` does.');
  }
}

function checkColumns(file: LispFile, report: Report): void {
  const { lines } = file;
  let above = { line: -2, column: 0, isFlush: false };
  for (const { start, semicolons } of file.ordinaryComments) {
    if (semicolons !== 1) continue;
    const line = lines.indexAt(start);
    const before = lines.before(start);
    if (above.line !== line - 1 && lines.isFirst(start)) continue;
    const column = lines.column(start);
    // A comment that the code has pushed as far as it is cannot move left.
    const isFlush = /\S[ \t]?$/.test(before.slice(-2));
    const isPushed = isFlush || (column < above.column && above.isFlush);
    if (above.line === line - 1 && column !== above.column && !isPushed && column > 0) {
      const message = `The comment is at column ${column}, and the one above it at column ${above.column}`;
      report({ start, end: start + 1 }, message, 'Line them up; M-; does.');
    }
    above = { line, column, isFlush };
  }
}

export const LAYOUT_RULES: readonly Rule[] = [
  {
    name: 'lone-parenthesis',
    summary: 'Closing parentheses are not on lines of their own.',
    check(file, report) {
      for (const { index } of file.text.matchAll(/[\n \t\f][)\]]/g)) {
        const { list } = surroundings(file, index + 1);
        if (list?.end === index + 2) checkClosing(file, list, report);
      }
    },
  },
  {
    name: 'comment-semicolons',
    summary: 'A comment has one semicolon after code, two above it, and more only at the left margin.',
    check: checkSemicolons,
  },
  {
    name: 'comment-indentation',
    summary: 'A comment with two semicolons lines up with the code.',
    check: checkIndentation,
  },
  { name: 'comment-column', summary: 'Comments in the right margin of adjacent lines line up.', check: checkColumns },
];
