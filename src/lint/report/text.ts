/** Findings for people: each with its source line, its rule and how to mend it. */
import type { Colors } from 'picocolors/types.ts';
import type { Finding } from '../finding.ts';
import { widthOf } from '../source/lines.ts';

/** `text` without the control characters that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/[\0-\x08\x0a-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, '\ufffd');
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function withoutTabs(line: string): string {
  return line.split('\t').reduce((done, part) => done + ' '.repeat(widthOf(`${done}\t`) - widthOf(done)) + part);
}

export function describeFinding(finding: Finding, colors: Colors): string {
  const { file, line, column, rule, severity, message, help, excerpt, isFixable } = finding;
  const tint = severity === 'error' ? colors.red : colors.yellow;
  const place = colors.bold(`${printable(file)}:${line}:${column}`);
  const rows = [`${place}: ${tint(severity)}: ${printable(message)} ${colors.dim(`[${rule}]`)}`];
  const source = excerpt.join('');
  const gutter = ' '.repeat(String(line).length + 2);
  if (source !== '') {
    const start = widthOf(excerpt[0]);
    const marks = '^'.repeat(Math.max(1, widthOf(excerpt[0] + excerpt[1]) - start));
    rows.push(`${colors.dim(`  ${line} |`)} ${printable(withoutTabs(source))}`);
    rows.push(`${colors.dim(`${gutter} |`)} ${' '.repeat(start)}${tint(marks)}`);
  }
  rows.push(`${gutter} ${colors.cyan('=')} ${printable(help)}${isFixable ? colors.dim(' (--fix does this)') : ''}`);
  return `${rows.join('\n')}\n\n`;
}

export function summarize(findings: readonly Finding[], files: number, fixed: number, colors: Colors): string {
  const done = fixed > 0 ? `Fixed ${plural(fixed, 'finding')}. ` : '';
  if (findings.length === 0) return `${done}${colors.green(`No findings in ${plural(files, 'file')}.`)}\n`;
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  const fixable = findings.filter(({ isFixable }) => isFixable).length;
  const counts = `${plural(errors, 'error')} and ${plural(findings.length - errors, 'warning')}`;
  const offer = fixable > 0 ? ` --fix mends ${fixable} of them.` : '';
  return `${done}${colors.bold(`${counts} in ${plural(files, 'file')}.`)}${offer}\n`;
}
