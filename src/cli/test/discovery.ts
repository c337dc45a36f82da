/** Finding a project's test files, and what each needs, from their syntax alone. */
import fs from 'node:fs';
import path from 'node:path';
import { definitionOf } from '../../lint/code/definitions.ts';
import { libraryName, outlineOf } from '../../lint/code/outline.ts';
import { Document } from '../../lint/source/document.ts';
import { Unreadable } from '../../lint/syntax/cursor.ts';
import { parse, tryParse } from '../../lint/syntax/parser.ts';
import { contains, type Node, type Tree } from '../../lint/syntax/tree.ts';
import { openDocument } from '../project/documents.ts';
import type { Project } from '../project/project.ts';

const TEST_NAME = /^test-(?!helpers?\.el)|-tests?\.el$/;
const TEST_FOLDER = /(?:^|\/)(?:tests?|specs?|dev)\//;
const HELPER = 'test-helper.el';

export interface TestFile {
  readonly file: string;
  readonly usesButtercup: boolean;
  /** The files that define its macros for writing tests, and that it does not require. */
  readonly needs: readonly string[];
  /** The `test-helper.el` beside it, or above it. */
  readonly helper: string | undefined;
}

export interface Survey {
  /** All of the project's Lisp files, and those that were named. */
  readonly trees: ReadonlyMap<string, Tree>;
  /** The test files to run. */
  readonly chosen: readonly TestFile[];
  /** The test files, whether they are to be run or not. */
  readonly testFiles: readonly string[];
  /** The files that are neither tests nor there for their sake. */
  readonly sources: readonly string[];
}

/** The heads of the forms that loading `forms` evaluates, as opposed to defines or quotes. */
function headsRun(forms: readonly Node[], heads = new Set<string>()): Set<string> {
  for (const form of forms) {
    if (form.kind !== 'list' || definitionOf(form) !== undefined || form.head === 'quote') continue;
    if (form.head !== 'describe' || form.items.at(1)?.kind === 'string') heads.add(form.head);
    headsRun(form.items, heads);
  }
  return heads;
}

/** The macros that expand to tests, each with its file. */
function testMacros(trees: ReadonlyMap<string, Tree>): Map<string, string> {
  const macros = [...trees].flatMap(([file, { forms }]) =>
    forms
      .flatMap((form) => definitionOf(form) ?? [])
      .flatMap((macro) => (macro.kind === 'macro' ? [{ file, macro }] : [])),
  );
  const found = new Map<string, string>();
  const definesTest = ({ head }: Node): boolean => head === 'ert-deftest' || found.has(head);
  for (let size = -1; size < found.size;) {
    size = found.size;
    for (const { file, macro } of macros)
      if (!found.has(macro.name) && contains(macro.form, definesTest)) found.set(macro.name, file);
  }
  return found;
}

function helperOf(file: string, root: string): string | undefined {
  for (let folder = path.dirname(file); ; folder = path.dirname(folder)) {
    const helper = path.join(folder, HELPER);
    if (helper !== file && fs.existsSync(helper)) return helper;
    if (!folder.startsWith(`${root}/`)) return undefined;
  }
}

export function survey(project: Project, paths: readonly string[]): Survey {
  const { root, settings } = project;
  const named = new Set(paths.map((given) => path.resolve(given)));
  const candidates = project.findFiles(paths.length > 0 ? paths : ['.']);
  const trees = new Map<string, Tree>();
  const suspects = new Set<string>();
  for (const file of new Set([...project.findFiles([root]), ...candidates])) {
    const document = openDocument(file, file);
    const text = document instanceof Document ? document.text : '';
    const tree = tryParse(text);
    trees.set(file, tree instanceof Unreadable ? { ...parse(''), text } : tree);
    // A test file that cannot be read has to fail the run, not drop out of it.
    const isBroken = tree instanceof Unreadable || !(document instanceof Document);
    if (isBroken && (TEST_NAME.test(path.basename(file)) || /^\((?:ert-deftest|describe) /m.test(text)))
      suspects.add(file);
  }
  const macros = testMacros(trees);
  const isListed = settings.test?.files === undefined ? undefined : project.matcher(settings.test.files);
  const tests = [...trees].flatMap(([file, tree]): TestFile[] => {
    const heads = headsRun(tree.forms);
    const usesButtercup = heads.has('describe') && heads.has('it');
    const homes = new Set([...heads].flatMap((head) => macros.get(head) ?? []));
    const hasTests = usesButtercup || heads.has('ert-deftest') || homes.size > 0 || suspects.has(file);
    const isNamedSo =
      TEST_NAME.test(path.basename(file)) &&
      TEST_FOLDER.test(path.relative(root, file)) &&
      ![...macros.values()].includes(file);
    if (!named.has(file) && !(isListed?.(file) ?? (hasTests || isNamedSo))) return [];
    const { requires, compileRequires } = outlineOf(file, tree);
    const helper = helperOf(file, root);
    const isLoaded = (home: string): boolean =>
      home === file || [...requires, ...compileRequires].includes(libraryName(home));
    return [
      {
        file,
        usesButtercup,
        needs: [...homes].filter((home) => !isLoaded(home)),
        helper: helper !== undefined && isLoaded(helper) ? undefined : helper,
      },
    ];
  });
  const wanted = new Set(candidates);
  const testFiles = tests.map(({ file }) => file);
  const isSource = (file: string): boolean => {
    const isApart =
      TEST_FOLDER.test(path.relative(root, file)) || TEST_NAME.test(path.basename(file)) || file.endsWith(HELPER);
    return !isApart && file.startsWith(`${root}/`);
  };
  return {
    trees,
    chosen: tests.filter(({ file }) => wanted.has(file)),
    testFiles,
    sources: [...trees.keys()].filter(isSource),
  };
}
