/** Installing what a project's `Package-Requires` headers list, into a folder of its own. */
import fs from 'node:fs';
import path from 'node:path';
import { libraryName } from '../../lint/code/outline.ts';
import { stringValue, Unreadable } from '../../lint/syntax/cursor.ts';
import { tryParse } from '../../lint/syntax/parser.ts';
import { EMACS_VERSION } from '../../runtime/version.ts';
import { Child } from '../project/child.ts';
import { colors } from '../project/colors.ts';
import { type Project, shownName } from '../project/project.ts';
import { makeScratchFolder } from '../project/scratch.ts';
import type { Survey } from './discovery.ts';

const HEADER = /^;+[ \t]*Package-Requires[ \t]*:(.*(?:\n;+(?:\t| {2})[ \t]*[()].*)*)/im;

export class InstallError extends Error {}

interface Requirement {
  readonly name: string;
  readonly version: string;
}

interface Progress {
  readonly missing?: string;
  readonly installed?: string;
  readonly error?: string;
  readonly done?: boolean;
}

function headerRequirements(file: string, header: string): Requirement[] {
  const text = HEADER.exec(header)?.[1].replace(/\n;+/g, '\n') ?? '';
  const tree = tryParse(text);
  const entries = tree instanceof Unreadable ? undefined : (tree.forms.at(0)?.items ?? []);
  if (entries === undefined || entries.some((entry) => (entry.name || entry.head) === '')) {
    throw new InstallError(`The Package-Requires header of ${shownName(file)} is not a list such as ((dash "2.19"))`);
  }
  return entries.map(({ name, head, items }) => ({
    name: name || head,
    version: items.at(1)?.kind === 'string' ? stringValue(text, items[1]).value : '0',
  }));
}

function requirementsOf(project: Project, { trees, chosen, sources }: Survey): Requirement[] {
  const own = new Set(sources.map(libraryName));
  const listed = [...sources, ...chosen.map(({ file }) => file)].flatMap((file) => {
    const tree = trees.get(file);
    return headerRequirements(file, tree?.text.slice(0, tree.forms.at(0)?.start) ?? '');
  });
  const extra = [
    ...(project.settings.test?.dependencies ?? []),
    ...(chosen.some((test) => test.usesButtercup) ? ['buttercup'] : []),
  ];
  const isMet = ({ name, version }: Requirement): boolean =>
    own.has(name) || (name === 'emacs' && parseInt(version) < parseInt(EMACS_VERSION));
  return [...listed, ...extra.map((name) => ({ name, version: '0' }))].filter((requirement) => !isMet(requirement));
}

/** An archive is an address or a folder. */
function archiveLocation(location: string, base: string): string {
  return `${/^\w+:\/\//.test(location) ? location.replace(/\/$/, '') : path.resolve(base, location)}/`;
}

export interface Installation {
  readonly dist: string;
  readonly project: Project;
  readonly loadPath: readonly string[];
  /** From the command line; they replace those of the settings. */
  readonly archives: readonly string[];
}

export async function installDependencies(
  { dist, project, loadPath, archives }: Installation,
  found: Survey,
): Promise<void> {
  const requirements = requirementsOf(project, found);
  if (requirements.length === 0) return;
  const { root, packageFolder, settings } = project;
  const given = archives.map((location, index) => [`archive-${index + 1}`, archiveLocation(location, '.')]);
  const configured = Object.entries(settings.test?.archives ?? {}).map(([name, location]) => [
    name,
    archiveLocation(location, root),
  ]);
  const result: { error?: string; done?: boolean } = {};
  let output = '';
  const child = new Child<Progress>({
    dist,
    program: 'eland-install',
    folder: root,
    args: ['--init-directory', makeScratchFolder()],
    onOutput: (text) => (output += text),
    onEvent({ missing, installed, error, done }) {
      if (missing !== undefined) {
        console.log(colors.dim(`Installing ${missing} in ${shownName(packageFolder)}`));
        fs.mkdirSync(packageFolder, { recursive: true });
        fs.writeFileSync(path.join(packageFolder, '..', '.gitignore'), '*\n');
      }
      if (installed !== undefined) console.log(colors.dim(`Installed ${installed}`));
      Object.assign(result, { error, done });
    },
  });
  child.send({ requirements, packages: packageFolder, loadPath, archives: given.length > 0 ? given : configured });
  child.close();
  const how = await child.ended;
  if (result.done === true) return;
  const log = output.trim().split('\n').slice(-8).join('\n');
  const advice = 'Name an archive with --archive or "test.archives", or a folder that has the package with -L.';
  throw new InstallError(
    `Cannot install the dependencies: ${result.error ?? `Eland ended with ${how}`}\n${log}\n${advice}`,
  );
}
