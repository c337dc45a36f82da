/** A finding, with all that a report needs, so that the file's text need not be kept. */
import type { Severity } from './rules/rule.ts';
import type { Edit } from './source/document.ts';
import type { Lines } from './source/lines.ts';
import type { Span } from './syntax/tree.ts';

/** How much of a long line is kept on each side of a finding. */
const CONTEXT = 100;

export interface Problem {
  readonly span: Span;
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  readonly help: string;
  readonly fix?: Edit;
}

export interface Finding extends Omit<Problem, 'span' | 'fix'> {
  readonly file: string;
  /** From 1. */
  readonly line: number;
  /** From 1, in characters. */
  readonly column: number;
  /** The source line: what comes before the finding, the finding, and what comes after. */
  readonly excerpt: readonly [string, string, string];
  readonly isFixable: boolean;
}

/** Gives `problems`, which are in the order of the text, their lines and columns. */
export function locate(file: string, text: string, lines: Lines, problems: readonly Problem[]): Finding[] {
  let at = 0;
  let column = 1;
  return problems.map(({ span, rule, severity, message, help, fix }) => {
    const index = lines.indexAt(span.start);
    const lineStart = lines.start(index);
    if (at <= lineStart) [at, column] = [lineStart, 1];
    for (; at < span.start; at++) if (text.charCodeAt(at) >> 10 !== 0xdc00 >> 10) column++;
    const end = Math.min(span.end, lines.end(index), span.start + CONTEXT);
    const excerpt = [
      text.slice(Math.max(lineStart, span.start - CONTEXT), span.start),
      text.slice(span.start, end),
      text.slice(end, Math.min(lines.end(index), end + CONTEXT)),
    ] as const;
    return { file, line: index + 1, column, rule, severity, message, help, excerpt, isFixable: fix !== undefined };
  });
}

/** A finding about a file whose text cannot be had. */
export function refusal(file: string, rule: 'limit' | 'unreadable', message: string, help: string): Finding {
  return { file, line: 1, column: 1, rule, severity: 'error', message, help, excerpt: ['', '', ''], isFixable: false };
}
