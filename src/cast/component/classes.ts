/**
 * Finds a component's class on the search path. A class is a name and never a path, so a CAST file,
 * or whoever sends one to an agent, can run nothing that is not under a folder of that path.
 */
import fs from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { CastError } from '../errors.ts';
import type { ComponentDescription, Language } from '../language/system.ts';
import type { Program } from './child.ts';
import type { ModuleClass } from './thread.ts';

const CLASS_NAME = /^(?:([\p{L}\p{N}_][\p{L}\p{N}_+$.-]*)@)?([\p{L}\p{N}_][\p{L}\p{N}_+$-]*(?:\.[\p{L}\p{N}_+$-]+)*)$/u;
const BUILT_IN = /^(?:cast\.architecture\.(?:subarchitecture\.)?)?(\w+)$/;
const MEMORY = 'SubarchitectureWorkingMemory';
const MANAGER = 'AlwaysPositiveTaskManager';

const EXTENSIONS: Record<Language, readonly string[]> = {
  LISP: ['.el', '.elc'],
  JS: ['.js', '.mjs', '.cjs'],
  CPP: [''],
  JAVA: ['.class'],
  PYTHON: ['.py'],
};

export interface LispClass {
  readonly file: string;
  readonly name: string;
  readonly loadPath: readonly string[];
}

export type FoundClass =
  | ({ readonly kind: 'lisp' } & LispClass)
  | ({ readonly kind: 'module' } & ModuleClass)
  | ({ readonly kind: 'program' } & Program);

/** The standard memory and task manager are part of every process of a system, whatever their language and host. */
export function isBuiltIn({ role, class: className }: ComponentDescription): boolean {
  const name = BUILT_IN.exec(className)?.[1];
  return (role === 'WM' && name === MEMORY) || (role === 'TM' && name === MANAGER);
}

function isFile(file: string, mode = fs.constants.R_OK): boolean {
  try {
    fs.accessSync(file, mode);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

const isJar = (file: string): boolean => file.endsWith('.jar') && isFile(file);

function jarsAt(place: string): string[] {
  try {
    return (isJar(place) ? [place] : fs.readdirSync(place).map((name) => path.join(place, name))).filter(isJar).sort();
  } catch {
    return [];
  }
}

function jarHas(jar: string, entry: string): boolean {
  try {
    return entry in unzipSync(fs.readFileSync(jar), { filter: ({ name }) => name === entry });
  } catch {
    return false;
  }
}

function findInterpreter(name: string): string {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const found = folders.map((folder) => path.resolve(folder, name)).find((file) => isFile(file, fs.constants.X_OK));
  if (found === undefined) throw new CastError('setup', `it needs ${name}, which is not on PATH`);
  return found;
}

function explainAbsence(language: Language, library: string, names: string[], searchPath: readonly string[]): string {
  const files = (name: string): string[] => searchPath.map((folder) => path.join(folder, name));
  const original = language === 'CPP' ? files(`lib${library}.so`).find((file) => isFile(file)) : undefined;
  if (original !== undefined) return `${original} is a library for the original CAST, and those do not run on Eland`;
  const inert = names.flatMap(files).find((file) => isFile(file));
  if (inert !== undefined) return `${inert} is not executable`;
  const absence = `there is no ${names.join(' or ')} in ${searchPath.join(path.delimiter) || 'the empty search path'}`;
  if (language === 'LISP' || language === 'JS') return absence;
  return `${absence} (it must speak Eland's protocol: components built for the original CAST do not run)`;
}

/** `a.b` is the file `a/b` or `a.b`, with the language's extension. `Name@Library` is in the file of `Library`. */
export function findClass(component: ComponentDescription, searchPath: readonly string[]): FoundClass {
  const { role, language, class: className } = component;
  if (role === 'WM') throw new CastError('setup', `the only class of working memory is ${MEMORY}`);
  const match = CLASS_NAME.exec(className);
  if (match === null) throw new CastError('setup', 'a class is a name such as Name, package.Name or Name@Library');
  const member = match.at(1);
  const library = match[2];
  const nested = library.replaceAll('.', '/');
  const stems = language === 'JAVA' ? [nested] : [...new Set([nested, library])];
  const names = stems.flatMap((stem) => EXTENSIONS[language].map((extension) => stem + extension));
  const jars = language === 'JAVA' ? searchPath.flatMap(jarsAt) : [];
  const file =
    searchPath
      .flatMap((folder) => names.map((name) => path.join(folder, name)))
      .find((candidate) => isFile(candidate, language === 'CPP' ? fs.constants.X_OK : fs.constants.R_OK)) ??
    jars.find((jar) => jarHas(jar, names[0]));
  if (file === undefined) throw new CastError('setup', explainAbsence(language, library, names, searchPath));
  switch (language) {
    case 'LISP':
      return { kind: 'lisp', file, name: member ?? '', loadPath: [path.dirname(file), ...searchPath] };
    case 'JS':
      return { kind: 'module', file, exportName: member ?? 'default' };
    case 'CPP':
      return { kind: 'program', command: file, args: [] };
    case 'JAVA': {
      const classPath = [...new Set([...searchPath, ...jars])].join(path.delimiter);
      return { kind: 'program', command: findInterpreter('java'), args: ['-cp', classPath, library] };
    }
    case 'PYTHON': {
      const PYTHONPATH = [...searchPath, process.env.PYTHONPATH ?? []].flat().join(path.delimiter);
      return { kind: 'program', command: findInterpreter('python3'), args: ['-u', file], env: { PYTHONPATH } };
    }
  }
}
