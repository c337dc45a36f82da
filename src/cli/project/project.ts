/** A package's folder: its settings, its Lisp files, and what they define. */
import fs from 'node:fs';
import path from 'node:path';
import ignore, { type Ignore } from 'ignore';
import type { Catalog } from '../../lint/code/catalog.ts';
import { type Outline, outlineOf } from '../../lint/code/outline.ts';
import { World } from '../../lint/code/world.ts';
import { Document } from '../../lint/source/document.ts';
import { Unreadable } from '../../lint/syntax/cursor.ts';
import { tryParse } from '../../lint/syntax/parser.ts';
import { skim } from '../../lint/syntax/skim.ts';
import { UsageError } from '../arguments.ts';
import { causeOf, openDocument } from './documents.ts';
import { readSettings, type Settings } from './settings.ts';

const SETTINGS_FILE = 'eland.json';
const LISP_FILE = /\.el(?:\.gz)?$/;
/** Hidden files, other people's code, and what package.el writes. */
const SKIPPED = /^\.|^node_modules$|-(?:autoloads|pkg)\.el$/;

function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true }).sort((one, other) => (one.name < other.name ? -1 : 1));
  } catch (thrown) {
    throw new UsageError(`Cannot read the folder ${folder}: ${causeOf(thrown)}`, { cause: thrown });
  }
}

/** The Lisp files that are in `folder` itself. */
function filesIn(folder: string): string[] {
  const names = fs.existsSync(folder) ? entriesOf(folder).map(({ name }) => name) : [];
  return names.filter((name) => LISP_FILE.test(name) && !SKIPPED.test(name)).map((name) => path.join(folder, name));
}

/** The name of `file` for users: from the current folder, if it is in there. */
export function shownName(file: string): string {
  const relative = path.relative(process.cwd(), file);
  return relative.startsWith('../') ? file : relative;
}

/** The absolute name of a file or folder that an option names. */
export function existing(file: string): string {
  if (!fs.existsSync(file)) throw new UsageError(`There is no file or folder ${file}`);
  return path.resolve(file);
}

export class Project {
  /** The folder of the settings file, or else the current one. */
  readonly root: string;
  readonly settings: Settings;
  private readonly dist: string;

  constructor(dist: string, settingsFile: string | undefined) {
    const candidates = ancestors(process.cwd()).map((folder) => path.join(folder, SETTINGS_FILE));
    const file = settingsFile ?? candidates.find((candidate) => fs.existsSync(candidate));
    this.dist = dist;
    this.root = file === undefined ? process.cwd() : path.dirname(path.resolve(file));
    this.settings = file === undefined ? {} : readSettings(shownName(path.resolve(file)));
  }

  /** Where `eland test` installs dependencies. */
  get packageFolder(): string {
    return path.join(this.root, '.eland', 'packages');
  }

  get loadPath(): string[] {
    return (this.settings.loadPath ?? []).map((folder) => path.resolve(this.root, folder));
  }

  /** Where `lisp/eland-link.el` is to find libraries: in `loadPath`, and among the installed dependencies. */
  libraries(loadPath: readonly string[]): { loadPath: readonly string[]; packages: string | undefined } {
    return { loadPath, packages: fs.existsSync(this.packageFolder) ? this.packageFolder : undefined };
  }

  /** A test of whether a file matches `patterns`, which are as in a `.gitignore` in the root. */
  matcher(patterns: readonly string[]): (file: string) => boolean {
    const matcher: Ignore = ignore({ ignorecase: false }).add(patterns);
    return (file) => {
      const relative = path.relative(this.root, file) + (file.endsWith('/') ? '/' : '');
      return ignore.isPathValid(relative) && matcher.ignores(relative);
    };
  }

  /** The Lisp files that `paths` name, as absolute names. A file that is named is never ignored. */
  findFiles(paths: readonly string[]): string[] {
    const gitignore = path.join(this.root, '.gitignore');
    const patterns = fs.existsSync(gitignore) ? fs.readFileSync(gitignore, 'utf8').split(/\r?\n/) : [];
    const isIgnored = this.matcher([...patterns, ...(this.settings.ignore ?? [])]);
    const found = new Set<string>();
    const search = (folder: string, obeysPatterns: boolean): void => {
      for (const entry of entriesOf(folder)) {
        const file = path.join(folder, entry.name);
        if (SKIPPED.test(entry.name) || (obeysPatterns && isIgnored(entry.isDirectory() ? `${file}/` : file))) continue;
        if (entry.isDirectory()) search(file, obeysPatterns);
        else if (LISP_FILE.test(file) && (entry.isFile() || entry.isSymbolicLink())) found.add(file);
      }
    };
    for (const given of paths) {
      const file = path.resolve(given);
      const status = fs.statSync(file, { throwIfNoEntry: false });
      if (status === undefined) throw new UsageError(`There is no file or folder ${given}`);
      if (status.isDirectory()) search(file, !isIgnored(`${file}/`));
      else if (status.isFile()) found.add(file);
      else throw new UsageError(`${given} is neither a file nor a folder`);
    }
    return [...found];
  }

  /** Like `findFiles`, with the current folder for no paths, and an error for no files. */
  requireFiles(paths: readonly string[]): string[] {
    const files = this.findFiles(paths.length === 0 ? ['.'] : paths);
    if (files.length > 0) return files;
    throw new UsageError(`There are no Lisp files in ${paths.length === 0 ? 'the current folder' : paths.join(', ')}`);
  }

  /** The folders of the package's own libraries. */
  get sourceFolders(): string[] {
    const usual = ['.', 'lisp', 'src'].map((name) => path.join(this.root, name));
    return [
      ...this.loadPath,
      ...usual.filter((folder) => fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()),
    ];
  }

  /**
   * What `files` see: standard Emacs, the installed dependencies, the package's libraries and their own neighbours.
   * The documents that this reads are added to `opened`.
   */
  world(files: readonly string[], opened?: Map<string, Document>): World {
    const installed = fs.existsSync(this.packageFolder)
      ? entriesOf(this.packageFolder).filter((entry) => entry.isDirectory())
      : [];
    const dependencies = installed.map(({ name }) => path.join(this.packageFolder, name));
    const folders = new Set([...dependencies, ...this.sourceFolders, ...files.map((file) => path.dirname(file))]);
    const outlines = [...new Set([...[...folders].flatMap(filesIn), ...files])].flatMap((file): Outline[] => {
      const document = openDocument(file, file);
      if (!(document instanceof Document)) return [];
      opened?.set(file, document);
      const tree = tryParse(document.text, skim);
      return tree instanceof Unreadable ? [] : [outlineOf(file, tree)];
    });
    return new World(this.catalog(), outlines);
  }

  private catalog(): Catalog {
    const file = path.join(this.dist, 'catalog.json');
    if (!fs.existsSync(file)) throw new UsageError(`${file} is missing. Run "npm run build" in Eland's folder.`);
    return JSON.parse(fs.readFileSync(file, 'utf8')) as Catalog;
  }
}
