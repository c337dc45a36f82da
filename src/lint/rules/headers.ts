/** The comments that frame a library: its first line, copyright notice, headers, sections and footer. */
import type { LispFile } from '../file.ts';
import type { Comment, Span } from '../syntax/tree.ts';
import { inserting, replacing, type Report, type Rule, START } from './rule.ts';

/** A rule that does not hold for a user's own configuration or for a script. */
function libraryRule(name: string, summary: string, check: Rule['check'], isClassic = false): Rule {
  return { name, summary, isClassic, check: (file, report) => (file.isPersonal ? undefined : check(file, report)) };
}

/** The value of the header that `name` matches, and those of its continuation lines. */
function headerValues(file: LispFile, name: string): Span[] {
  const { header, lines } = file;
  const opening = new RegExp(`^;+[ \\t]*(?:${name})[ \\t]*:[ \\t]*`, 'i');
  const values: Span[] = [];
  const first = header.findIndex((comment) => opening.test(file.slice(comment)));
  for (let index = first; index >= 0 && index < header.length; index++) {
    const { start, end } = header[index];
    const text = file.slice(header[index]);
    const lead = (index === first ? opening : /^;+(?:\t| {2})[ \t]*(?![\w-]+: )(?=\S)/).exec(text);
    if (lead === null || lines.indexAt(start) - lines.indexAt(header[first].start) !== index - first) break;
    if (text.slice(lead[0].length).trim() !== '') values.push({ start: start + lead[0].length, end });
  }
  return values;
}

function checkFirstLine(file: LispFile, report: Report): void {
  const line = file.lines.line(0);
  const span = { start: 0, end: line.length };
  const help = `Write ";;; ${file.name} --- what it does".`;
  const match = /^;;; (\S+) +---? *(.*)/.exec(line.replace(/-\*-.*/, ''));
  if (match === null) {
    report(span, 'The first line does not give the name of the file and a description', help);
  } else if (match[1] !== file.name && !match[1].endsWith(`/${file.name}`)) {
    const name = { start: 4, end: 4 + match[1].length };
    report(name, `The first line calls the file ${match[1]}`, `Write ${file.name}.`, replacing(name, file.name));
  } else if (match[2].trim() === '') {
    report(span, 'The first line has no description', help);
  }
}

function checkSections(file: LispFile, report: Report): void {
  const find = (title: RegExp): Comment | undefined =>
    file.tree.comments.find((comment) => title.test(file.slice(comment)));
  const commentary = find(/^;;;+ Commentary:\s*$/i);
  const history = find(/^;;;+ (?:Change ?Log|History):\s*$/i);
  const code = find(/^;;;+ Code:\s*$/i);
  const first = file.tree.forms.at(0);
  if (commentary === undefined) {
    const help = 'Explain the library under ";;; Commentary:", after the copying permissions.';
    report(code ?? START, 'The file has no "Commentary" section', help);
  }
  if (code === undefined) {
    if (first === undefined) return;
    // The comments right above the first form belong to it, and the first line has to stay first.
    const start = file.commentsAbove(first).at(-1)?.start ?? first.start;
    const isApart = start > 0 && file.text.slice(start - 2, start) === '\n\n';
    const fix = isApart ? inserting(start, ';;; Code:\n\n') : undefined;
    report(
      { start: first.start, end: first.start + 1 },
      'The file has no "Code" section',
      'Put ";;; Code:" before the code.',
      fix,
    );
    return;
  }
  for (const section of [commentary, history]) {
    if (section === undefined || section.start < code.start) continue;
    report(section, 'This section comes after ";;; Code:"', 'Move it before the code.');
  }
}

function checkFooter(file: LispFile, report: Report): void {
  const { text, tree, name } = file;
  const wanted = `;;; ${name} ends here`;
  const closing = tree.comments.filter(({ start }) => start >= (tree.forms.at(-1)?.end ?? 0));
  const footer = closing.findLast((comment) => /^;+ *\S+ +ends here\W*$/.test(file.slice(comment)));
  if (footer === undefined) {
    const end = text.trimEnd().length;
    const isMisplaced = tree.comments.some((comment) => file.slice(comment).startsWith(wanted));
    const blanks = '\n\n'.slice(text.endsWith('\n\n') ? 2 : text.endsWith('\n') ? 1 : 0);
    const fix = isMisplaced || end === 0 ? undefined : inserting(text.length, `${blanks}${wanted}\n`);
    const message = isMisplaced ? 'Code follows the footer line' : 'The file has no footer line';
    report({ start: Math.max(0, end - 1), end }, message, `End the file with "${wanted}".`, fix);
  } else if (
    file
      .slice(footer)
      .trimEnd()
      .replace(/ \S+\//, ' ') !== wanted
  ) {
    report(footer, `The footer line is not "${wanted}"`, 'Correct it.', replacing(footer, wanted));
  }
}

export const HEADER_RULES: readonly Rule[] = [
  libraryRule('first-line', "The first line gives the file's name and a description.", checkFirstLine),
  libraryRule('copyright', 'The opening comments have a copyright notice.', (file, report) => {
    const notice = /copyright\b.*(?:\d{4}|\(c\)|©)|©|SPDX-FileCopyrightText|public domain/i;
    if (file.header.some((comment) => notice.test(file.slice(comment)))) return;
    report(START, 'The file has no copyright notice', 'Add ";; Copyright (C) YEAR NAME" after the first line.');
  }),
  libraryRule('author', 'An "Author" header says who wrote the library.', (file, report) => {
    if (headerValues(file, 'Authors?').length > 0) return;
    report(START, 'The file has no "Author" header', 'Add ";; Author: NAME <ADDRESS>" after the copyright notice.');
  }),
  libraryRule('address', 'An address after a name is in angle brackets.', (file, report) => {
    for (const value of [...headerValues(file, 'Authors?'), ...headerValues(file, 'Maintainers?')]) {
      const text = file.slice(value).trim();
      const bare = /(?<![^\s(])[\w.+-]+@[\w.-]*\w/.exec(text.replace(/<[^>]*>/g, (part) => ' '.repeat(part.length)));
      if (bare === null || text.split(/[\s,]+/).every((word) => word === '' || word.includes('@'))) continue;
      const span = { start: value.start + bare.index, end: value.start + bare.index + bare[0].length };
      report(span, 'The address is not in angle brackets', `Write NAME <${bare[0]}>.`);
    }
  }),
  libraryRule(
    'single-maintainer',
    'A "Maintainer" header names one person.',
    (file, report) => {
      const values = headerValues(file, 'Maintainers?');
      const addresses = values.flatMap((value) => file.slice(value).match(/@/g) ?? []);
      if (addresses.length > 1) report(values[0], 'The library has several maintainers', 'Name one.');
    },
    true,
  ),
  libraryRule('keywords', 'A "Keywords" header has a keyword that `finder-by-keyword` knows.', (file, report) => {
    const values = headerValues(file, 'Keywords?');
    const words = values.flatMap((value) =>
      file
        .slice(value)
        .toLowerCase()
        .split(/[\s,]+/),
    );
    if (words.some((word) => file.world.keywords.has(word)) || (values.length === 0 && file.hasTests)) return;
    const known = 'one of `finder-known-keywords`, such as "convenience", "languages", "lisp" or "tools"';
    if (values.length === 0) report(START, 'The file has no "Keywords" header', `Add ";; Keywords:" with ${known}.`);
    else report(values[0], '`finder-by-keyword` knows none of these keywords', `Add ${known}.`);
  }),
  libraryRule('sections', 'The file has a "Commentary" section, and then a "Code" section.', checkSections),
  libraryRule('footer', 'The file ends with a footer line.', checkFooter),
];
