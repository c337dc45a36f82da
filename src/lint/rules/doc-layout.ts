/** Which definitions have docstrings, and how a docstring is laid out. */
import type { Definition } from '../code/definitions.ts';
import type { Call } from '../code/walk.ts';
import type { Docstring, LispFile } from '../file.ts';
import { widthOf } from '../source/lines.ts';
import { quoted } from '../syntax/tree.ts';
import { inserting, replacing, type Report, type Rule } from './rule.ts';

const WIDEST_LINE = 80;

/** A rule that looks at one docstring at a time. */
export function docRule(
  rule: Omit<Rule, 'check'>,
  check: (doc: Docstring, report: Report, file: LispFile) => void,
): Rule {
  return {
    ...rule,
    check(file, report) {
      for (const doc of file.docstrings) check(doc, report, file);
    },
  };
}

function isUndocumented(file: LispFile, definition: Definition, call: Call): boolean {
  const { kind, doc, body, form } = definition;
  if (call.owner !== undefined || kind === 'method' || kind === 'alias') return false;
  if (kind === 'other' && form.head !== 'defface' && form.head !== 'defgroup') return false;
  if (doc !== undefined) return doc.kind === 'string' && file.stringAt(doc).trim() === '';
  // `define-derived-mode` writes a docstring itself.
  return form.head !== 'define-derived-mode' && (definition.parameters === undefined || body.at(0)?.kind !== 'string');
}

function isInternal({ name }: Definition): boolean {
  return /.--|-internal$/.test(name);
}

function hasComment(file: LispFile, { form }: Definition): boolean {
  return file.commentsAbove(form).some(({ semicolons }) => semicolons === 2);
}

/** Roughly what Help shows for `line`, where a substituted key is shorter than its command. */
function displayed(line: string): string {
  return line
    .replace(/\\=(.)/g, '$1')
    .replace(/\\\[[^\]]*\]/g, 'C-x')
    .replace(/\\<[^>]*>|\\\{[^}]*\}|\\(?=`)/g, '');
}

export const DOC_LAYOUT_RULES: readonly Rule[] = [
  {
    name: 'doc-missing',
    summary: 'Commands, options and public functions and variables have docstrings.',
    check(file, report) {
      for (const [definition, call] of file.code.definitions) {
        if (!isUndocumented(file, definition, call)) continue;
        const { name, nameNode, kind, form, isCommand } = definition;
        const isAutoloaded = file.commentsAbove(form).some((comment) => file.slice(comment).includes('###autoload'));
        const isForUsers =
          isAutoloaded || kind === 'option' || kind === 'other' || (isCommand && !isInternal(definition));
        if (!isForUsers && (isInternal(definition) || hasComment(file, definition))) continue;
        const help = isForUsers ? 'Add one.' : 'Add one, or mark the name as internal with "--" after its prefix.';
        report(nameNode, `\`${name}\` has no docstring`, help);
      }
    },
  },
  {
    name: 'function-comment',
    summary: 'An internal function without a docstring has a comment before it.',
    check(file, report) {
      for (const [definition, call] of file.code.definitions) {
        if (definition.parameters === undefined || !isInternal(definition)) continue;
        if (!isUndocumented(file, definition, call) || hasComment(file, definition)) continue;
        const help = 'Say what it does and what its arguments mean, in a docstring or a ";;" comment above it.';
        report(definition.nameNode, `\`${definition.name}\` has neither a docstring nor a comment`, help);
      }
    },
  },
  docRule({ name: 'doc-capital', summary: 'A docstring starts with a capital letter.' }, (doc, report, file) => {
    const match = /^(\*?\s*)(\p{Ll}+)(?=[ ,:]|\.?$)/u.exec(doc.summary);
    if (match === null || /^(?:nil|t)$/.test(match[2]) || match[2] === file.library) return;
    const span = doc.spanOf(match[1].length, 1);
    const capital = match[2][0].toUpperCase();
    const fix = /^[a-z]$/.test(file.slice(span)) && match[2].length > 1 ? replacing(span, capital) : undefined;
    report(span, 'The docstring starts with a small letter', `Start it with "${capital}".`, fix);
  }),
  docRule({ name: 'doc-summary', summary: "A docstring's first line is a complete sentence." }, (doc, report) => {
    const summary = doc.summary.trimEnd();
    if (summary === '' || /[.?!。][)\]"'’”]*(?:\s*\\<[^>]*>)?$/.test(summary)) return;
    const span = doc.spanOf(summary.length - 1, 1);
    const rest = doc.value.slice(summary.length);
    if (rest.trim() === '' || /^ *\n *\n/.test(rest)) {
      const fix = /(?:^| )[\p{L}`'-]+$/u.test(summary) ? inserting(span.end, '.') : undefined;
      report(span, 'The first line of the docstring does not end with a period', 'End it with one.', fix);
    } else {
      const help = 'Make the first line a summary that ends with a period; `apropos` shows nothing else.';
      report(span, 'The first line of the docstring is not a complete sentence', help);
    }
  }),
  docRule(
    { name: 'doc-whitespace', summary: 'A docstring neither starts nor ends with whitespace.' },
    (doc, report) => {
      const { value } = doc;
      const leading = value.length - value.trimStart().length;
      const kept = value.trimEnd().length;
      // A docstring that holds only the usage has to start with a blank line.
      if (leading > 0 && !value.startsWith('\n\n(fn')) {
        const span = doc.spanOf(0, leading);
        report(span, 'The docstring starts with whitespace', 'Remove it.', replacing(span, ''));
      }
      if (kept < value.length) {
        const span = doc.spanOf(kept, value.length - kept);
        report(span, 'The docstring ends with whitespace', 'Remove it.', replacing(span, ''));
      }
    },
  ),
  docRule({ name: 'doc-width', summary: `A docstring's lines fit in ${WIDEST_LINE} columns.` }, (doc, report) => {
    let index = 0;
    for (const line of doc.value.split('\n')) {
      const width = line.length > WIDEST_LINE || line.includes('\t') ? widthOf(displayed(line)) : 0;
      if (width > WIDEST_LINE && !/^\(fn |\w:\/\/\S{40}/.test(line)) {
        const help = `Break it, so that it fits in ${WIDEST_LINE} columns.`;
        report(doc.spanOf(index, line.length), `This line of the docstring is ${width} columns wide`, help);
      }
      index += line.length + 1;
    }
  }),
  docRule(
    { name: 'doc-indentation', summary: "A docstring's later lines start at the left margin." },
    (doc, report, file) => {
      const second = /\n\S/.test(doc.value) ? null : /(?<=\n)([ \t]*)\S/.exec(doc.value);
      if (second === null) return;
      const column = file.lines.column(doc.node.start);
      const { index, 1: blanks } = second;
      // Indented text after a blank line or a colon is an example or a table.
      const before = doc.value.slice(0, index);
      const isSetOff = before.endsWith('\n\n');
      if (before.trimEnd().endsWith(':')) return;
      if (widthOf(blanks) !== column + 1 && (widthOf(blanks) !== column || isSetOff)) return;
      const help = 'Start its lines at the left margin; Help shows the indentation too.';
      report(doc.spanOf(index, blanks.length), 'The docstring is indented to line up with its first line', help);
    },
  ),
  docRule(
    { name: 'doc-star', summary: 'A star starts the docstrings of the options that users often set.', isClassic: true },
    (doc, report) => {
      const { kind, body } = doc.definition;
      if (kind !== 'option' && kind !== 'variable') return;
      const [value] = body;
      const isElaborate =
        value.kind === 'function' || value.head === 'lambda' || (quoted(value)?.items.length ?? 0) > 3;
      const span = doc.spanOf(0, 1);
      if (doc.value.startsWith('*')) {
        if (isElaborate)
          report(span, 'A star marks a variable that holds a function or a long list', 'Remove the star.');
      } else if (kind === 'option' && !isElaborate) {
        report(span, "The option's docstring does not start with a star", 'Start it with "*".');
      }
    },
  ),
];
