/** Everything around a file: standard Emacs, and the project, whose libraries hide those of the same name. */
import type { Catalog } from './catalog.ts';
import type { Indentation, Outline } from './outline.ts';
import { guessShape } from './shapes.ts';

export interface Macro {
  readonly shape: string;
  /** The features that define or autoload it, the best one to require first. */
  readonly features: string[];
}

export class World {
  readonly primitives: ReadonlySet<string>;
  /** The library of each function that needs no `require`. */
  readonly standardFunctions: ReadonlyMap<string, string>;
  readonly standardVariables: ReadonlySet<string>;
  readonly standardLibraries: ReadonlySet<string>;
  readonly keywords: ReadonlySet<string>;
  private readonly preloaded: readonly string[];
  private readonly project: readonly Outline[];
  private readonly libraries = new Map<string, Outline>();
  private readonly macros = new Map<string, Macro>();
  private readonly shapes = new Map<string, string>();

  constructor(catalog: Catalog, project: readonly Outline[]) {
    this.primitives = new Set(catalog.primitives);
    this.standardFunctions = new Map(catalog.functions);
    this.standardVariables = new Set(catalog.variables);
    this.standardLibraries = new Set(catalog.libraries.map(({ feature }) => feature));
    this.keywords = new Set(catalog.keywords);
    this.preloaded = catalog.preloaded;
    this.project = project;
    for (const outline of [...catalog.libraries, ...project]) this.libraries.set(outline.feature, outline);
    this.indexMacros();
  }

  private indexMacros(): void {
    const { macros, libraries } = this;
    for (const { macros: defined, feature } of libraries.values()) {
      for (const [name, shape] of defined) {
        macros.set(name, { shape, features: [feature, ...(macros.get(name)?.features ?? [])] });
      }
    }
    for (const { autoloads, feature } of libraries.values()) {
      for (const [name, , isMacro] of autoloads) if (isMacro) macros.get(name)?.features.push(feature);
    }
    // A name that the project also defines as a function may well be that function.
    for (const { functions, macros: defined } of this.project) {
      const own = new Set(defined.map(([name]) => name));
      for (const name of functions) if (!own.has(name) && !this.standardFunctions.has(name)) macros.delete(name);
    }
  }

  macro(name: string): Macro | undefined {
    return this.macros.get(name);
  }

  knows(feature: string): boolean {
    return this.libraries.has(feature);
  }

  isStandardFunction(name: string): boolean {
    return this.primitives.has(name) || this.standardFunctions.has(name);
  }

  /** Which arguments of a call of `name` are code. */
  shapeOf(name: string): string {
    let shape = this.shapes.get(name);
    if (shape === undefined) {
      shape = this.macros.get(name)?.shape ?? (this.isStandardFunction(name) ? 'c' : guessShape(name));
      this.shapes.set(name, shape);
    }
    return shape;
  }

  /** Adds `feature` to `loaded`, with all that loading it loads. */
  load(feature: string, loaded: Set<string>): void {
    const pending = [feature];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (loaded.has(next)) continue;
      loaded.add(next);
      pending.push(...(this.libraries.get(next)?.requires ?? []));
    }
  }

  /** How the forms indent that the project defines, and those of the libraries that it uses. */
  indentations(): Map<string, Indentation> {
    const loaded = new Set(this.preloaded);
    for (const { requires, compileRequires } of this.project) {
      for (const feature of [...requires, ...compileRequires]) this.load(feature, loaded);
    }
    // The autoloads of a library say nothing of how its macros indent.
    for (const feature of [...loaded]) {
      for (const [, library] of this.libraries.get(feature)?.autoloads ?? []) loaded.add(library);
    }
    const outlines = [...[...loaded].flatMap((feature) => this.libraries.get(feature) ?? []), ...this.project];
    const result = new Map(outlines.flatMap(({ indentations }) => indentations));
    for (const [name, target] of outlines.flatMap(({ aliases }) => aliases)) {
      const inherited = result.get(target);
      if (inherited !== undefined && !result.has(name)) result.set(name, inherited);
    }
    return result;
  }
}
