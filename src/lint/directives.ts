/** The comments that silence rules, such as `; eland-disable-line prefix`. */
import type { LispFile } from './file.ts';
import { RULE_NAMES } from './rules/index.ts';
import type { Report } from './rules/rule.ts';
import { type Comment, firstFrom, type Node, type Span } from './syntax/tree.ts';

const DIRECTIVE = /;\s*eland-disable(\S*)(.*?)(?: -- .*)?$/;
const USAGE = 'Write eland-disable-line, -next-line, -next-form or -file, and then the rules.';

interface Silence extends Span {
  /** Empty for all rules. */
  readonly rules: readonly string[];
}

function formAfter(items: readonly Node[], offset: number): Node | undefined {
  const index = firstFrom(items, offset);
  return index > 0 && items[index - 1].end > offset ? formAfter(items[index - 1].items, offset) : items.at(index);
}

function scopeOf(file: LispFile, comment: Comment, scope: string): Span | undefined {
  const { lines } = file;
  const line = lines.indexAt(comment.start);
  switch (scope) {
    case '-line':
      return { start: lines.start(line), end: lines.end(line) };
    case '-next-line':
      return { start: lines.start(line + 1), end: lines.end(line + 1) };
    case '-next-form':
      return formAfter(file.tree.forms, comment.start) ?? comment;
    case '-file':
      return { start: 0, end: file.text.length };
    default:
      return undefined;
  }
}

/** Gives a test of whether a rule is silenced at an offset, and reports the directives that are malformed. */
export function readDirectives(file: LispFile, report: Report): (rule: string, offset: number) => boolean {
  const silences: Silence[] = [];
  for (const comment of file.text.includes('eland-disable') ? file.tree.comments : []) {
    const match = DIRECTIVE.exec(file.slice(comment));
    if (match === null) continue;
    const scope = scopeOf(file, comment, match[1]);
    const rules = match[2].match(/[^\s,]+/g) ?? [];
    if (scope === undefined) report(comment, `"eland-disable${match[1]}" is no directive`, USAGE);
    else silences.push({ start: scope.start, end: scope.end, rules });
    for (const rule of rules) {
      if (!RULE_NAMES.has(rule))
        report(comment, `There is no rule "${rule}"`, '"eland lint --rules" lists them. A reason goes after " -- ".');
    }
  }
  return (rule, offset) =>
    silences.some(
      ({ start, end, rules }) => start <= offset && offset <= end && (rules.length === 0 || rules.includes(rule)),
    );
}
