/** What the REPL needs to know about input before Lisp reads it. */
import { Unreadable } from '../../lint/syntax/cursor.ts';
import { tryParse } from '../../lint/syntax/parser.ts';
import type { Node } from '../../lint/syntax/tree.ts';

/** Whether more lines could make `text` whole. Text that is wrong goes to Lisp, which says why. */
export function isUnfinished(text: string): boolean {
  const tree = tryParse(text);
  return tree instanceof Unreadable && tree.isAtEnd;
}

/** `text` on one line with the same meaning, so that the history brings back a whole form. */
export function asOneLine(text: string): string {
  const tree = tryParse(text);
  if (tree instanceof Unreadable || !text.includes('\n')) return text.replaceAll('\n', ' ');
  const strings: Node[] = [];
  const collect = (node: Node): void =>
    node.kind === 'string' ? void strings.push(node) : node.items.forEach(collect);
  tree.forms.forEach(collect);
  const escapeBreaks = (string: string): string =>
    string.replace(/\\[^]|\n/g, (part) => (part === '\n' ? '\\n' : part === '\\\n' ? '' : part));
  const joinLines = (code: string): string => code.replace(/[ \t]*\n\s*/g, ' ');
  let line = '';
  let at = 0;
  for (const { start, end } of [...strings, ...tree.comments].sort((one, other) => one.start - other.start)) {
    line += joinLines(text.slice(at, start)) + (text[start] === '"' ? escapeBreaks(text.slice(start, end)) : '');
    at = end;
  }
  return (line + joinLines(text.slice(at))).trim();
}

/** The symbol that `line` ends with, and whether it names a function. */
export function symbolAtEnd(line: string): { prefix: string; isCall: boolean } {
  const prefix = /[^\s()[\]'`,"#;]*$/.exec(line)?.[0] ?? '';
  return { prefix, isCall: /(?:(?<!['(])\(|#')$/.test(line.slice(0, line.length - prefix.length)) };
}
