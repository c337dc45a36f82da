/** What a rule is. */
import type { LispFile } from '../file.ts';
import type { Edit } from '../source/document.ts';
import type { Span } from '../syntax/tree.ts';

export type Severity = 'error' | 'warning';

/** `help` says how to mend the fault. A `fix` may change blanks, comments and docstrings, and nothing else. */
export type Report = (span: Span, message: string, help: string, fix?: Edit) => void;

export interface Rule {
  readonly name: string;
  /** The convention, as a sentence. */
  readonly summary: string;
  /** A warning, unless this says otherwise. */
  readonly severity?: Severity;
  /** Today's Emacs has dropped the convention, so only the `classic` preset checks it. */
  readonly isClassic?: boolean;
  check(file: LispFile, report: Report): void;
}

/** Where findings about the file as a whole go. */
export const START: Span = { start: 0, end: 0 };

export function replacing({ start, end }: Span, text: string): Edit {
  return { start, end, text };
}

export function inserting(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}
