/** What standard Emacs defines. The build makes this from the library's sources, and stores it as JSON. */
import { quoted, type Tree } from '../syntax/tree.ts';
import type { Outline } from './outline.ts';

export interface Catalog {
  readonly primitives: string[];
  /** The functions that need no `require`, each with the library that defines it. */
  readonly functions: [name: string, library: string][];
  readonly variables: string[];
  readonly preloaded: string[];
  /** Without their functions and variables. */
  readonly libraries: Outline[];
  /** What `finder-by-keyword` knows. */
  readonly keywords: string[];
}

/** `documentation` is the text of etc/DOC, and `finder` the tree of finder.el. */
export function makeCatalog(outlines: readonly Outline[], documentation: string, finder: Tree): Catalog {
  const documented = (kind: string): string[] =>
    Array.from(documentation.matchAll(new RegExp(`\x1f${kind}(.+)`, 'g')), (match) => match[1]);
  const loaded = new Set(outlines.find(({ feature }) => feature === 'loadup')?.requires);
  const preloaded = outlines.filter(({ feature }) => loaded.has(feature));
  // A system's own files define again what other systems have as primitives, or elsewhere.
  const functions = new Map<string, string>();
  for (const { functions: names, feature } of preloaded) for (const name of names) functions.set(name, feature);
  for (const { autoloads } of preloaded) for (const [name, library] of autoloads) functions.set(name, library);
  const keywords = finder.forms.find((form) => form.items.at(1)?.name === 'finder-known-keywords')?.items.at(2);
  return {
    primitives: documented('F').filter((name) => !functions.has(name)),
    functions: [...functions],
    variables: [...new Set([...documented('V'), ...preloaded.flatMap(({ variables }) => variables)])],
    preloaded: [...loaded],
    libraries: outlines.map((outline) => ({
      ...outline,
      functions: [],
      variables: [],
      aliases: loaded.has(outline.feature) ? [] : outline.aliases,
      autoloads: outline.autoloads.filter(([, , isMacro]) => isMacro),
    })),
    keywords: quoted(keywords)?.items.map((entry) => entry.head) ?? [],
  };
}
