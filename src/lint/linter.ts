/** Checking a document against the rules, and mending it. */
import type { World } from './code/world.ts';
import { readDirectives } from './directives.ts';
import { LispFile } from './file.ts';
import { type Finding, locate, type Problem } from './finding.ts';
import { RULES } from './rules/index.ts';
import type { Report, Severity } from './rules/rule.ts';
import type { Document, Edit } from './source/document.ts';
import { Lines } from './source/lines.ts';
import { Unreadable } from './syntax/cursor.ts';
import { tryParse } from './syntax/parser.ts';
import type { Node } from './syntax/tree.ts';

/** One fix can uncover another, as when trimming a docstring shows that it lacks a period. */
const MOST_PASSES = 10;

export type Level = Severity | 'off';

export interface LintOptions {
  readonly world: World;
  readonly isClassic: boolean;
  /** The rules that are not as the preset has them. */
  readonly levels: Readonly<Record<string, Level>>;
  readonly prefixes: readonly string[];
}

function problemsOf(file: LispFile, { levels, isClassic }: LintOptions): Problem[] {
  if (file.isGenerated) return [];
  const problems: Problem[] = [];
  const reporter = (rule: string, severity: Severity): Report => {
    return (span, message, help, fix) => problems.push({ span, rule, severity, message, help, fix });
  };
  const isSilenced = readDirectives(file, reporter('directive', 'error'));
  for (const rule of RULES) {
    const level = levels[rule.name] ?? (rule.isClassic === true && !isClassic ? 'off' : (rule.severity ?? 'warning'));
    if (level !== 'off') rule.check(file, reporter(rule.name, level));
  }
  return problems
    .filter(({ rule, span }) => rule === 'directive' || !isSilenced(rule, span.start))
    .sort((one, other) => one.span.start - other.span.start);
}

function open(path: string, text: string, options: LintOptions): LispFile | Unreadable {
  const tree = tryParse(text);
  return tree instanceof Unreadable ? tree : new LispFile(path, tree, options.world, options.prefixes);
}

export function unreadableFinding(path: string, text: string, { rule, offset, message, help }: Unreadable): Finding {
  const problem = { span: { start: offset, end: offset + 1 }, rule, severity: 'error', message, help } as const;
  return locate(path, text, new Lines(text), [problem])[0];
}

export function lint(path: string, { text }: Document, options: LintOptions): Finding[] {
  const file = open(path, text, options);
  if (file instanceof Unreadable) return [unreadableFinding(path, text, file)];
  return locate(path, text, file.lines, problemsOf(file, options));
}

/** The file's forms without blanks, comments and the text of docstrings: what no fix may change. */
function meaningOf(file: LispFile): string {
  const docs = new Set(file.code.definitions.map(([{ doc }]) => doc));
  const spell = (node: Node): string => {
    if (node.kind === 'string' && docs.has(node)) return '""';
    if (node.items.length === 0) return file.slice(node);
    return `${node.kind}${node.isDotted ? '.' : ''}(${node.items.map(spell).join(' ')})`;
  };
  return file.tree.forms.map(spell).join('\n');
}

function disjointFixes(problems: readonly Problem[]): Edit[] {
  const edits: Edit[] = [];
  for (const edit of problems.flatMap(({ fix }) => fix ?? []).sort((one, other) => one.start - other.start)) {
    if (edit.start > (edits.at(-1)?.end ?? -1)) edits.push(edit);
  }
  return edits;
}

/** The document with every fix made, and how many there were. */
export function fix(path: string, original: Document, options: LintOptions): { document: Document; count: number } {
  let document = original;
  let count = 0;
  let file = open(path, document.text, options);
  for (let pass = 0; pass < MOST_PASSES && file instanceof LispFile; pass++) {
    const edits = disjointFixes(problemsOf(file, options));
    if (edits.length === 0) break;
    // A file's name may have characters that its coding lacks.
    const plain = edits.filter(({ text }) => /^[\0-\x7f]*$/.test(text));
    const whole = document.edited(edits);
    const edited = whole ?? (plain.length > 0 ? document.edited(plain) : undefined);
    if (edited === undefined) break;
    const next = open(path, edited.text, options);
    if (next instanceof Unreadable || meaningOf(next) !== meaningOf(file)) break;
    count += (whole === undefined ? plain : edits).length;
    document = edited;
    file = next;
  }
  return { document, count };
}
