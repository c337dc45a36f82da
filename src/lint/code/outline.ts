/** What other files need to know of a file: what it defines and requires at its top level. It is plain JSON. */
import { stringValue } from '../syntax/cursor.ts';
import { isNil, type Node, quoted, quotedName, type Tree } from '../syntax/tree.ts';
import { declared, type Definition, definesFunction, definitionOf } from './definitions.ts';
import { shapeOfMacro } from './shapes.ts';

/** A number, `defun`, or the name of a function, as in `(declare (indent …))`. */
export type Indentation = number | string;

export interface Outline {
  /** What the file provides, or else its name. */
  feature: string;
  /** What loading it loads. */
  readonly requires: string[];
  /** What only compiling it loads. */
  readonly compileRequires: string[];
  readonly functions: string[];
  readonly variables: string[];
  readonly macros: [name: string, shape: string][];
  readonly aliases: [name: string, target: string][];
  readonly autoloads: [name: string, library: string, isMacro: boolean][];
  readonly indentations: [name: string, Indentation][];
}

const WRAPPERS =
  /^(?:progn|prog1|eval-and-compile|eval-when-compile|when|unless|if|and|or|with-no-warnings|let|condition-case)$/;

/** A file's name without its folder and extensions. */
export function libraryName(file: string): string {
  return file.slice(file.lastIndexOf('/') + 1).replace(/\.el(?:\.gz)?$/, '');
}

function noteIndentation(outline: Outline, name: string, node: Node | undefined): void {
  if (node === undefined || isNil(node) || name === '') return;
  outline.indentations.push([name, node.code >= 0 ? node.code : node.name]);
}

function noteDefinition(outline: Outline, definition: Definition): void {
  const { name, kind, form } = definition;
  if (definesFunction(definition)) outline.functions.push(name);
  else if (kind === 'variable' || kind === 'option') outline.variables.push(name);
  if (kind === 'macro') outline.macros.push([name, shapeOfMacro(definition)]);
  const target = kind === 'alias' ? quotedName(form.items.at(2)) : '';
  if (target !== '') outline.aliases.push([name, target]);
  noteIndentation(outline, name, declared(definition, 'indent'));
}

export function outlineOf(file: string, { text, forms }: Tree): Outline {
  const outline: Outline = {
    feature: libraryName(file),
    requires: [],
    compileRequires: [],
    functions: [],
    variables: [],
    macros: [],
    aliases: [],
    autoloads: [],
    indentations: [],
  };
  const library = (node: Node | undefined): string =>
    node?.kind === 'string' ? libraryName(stringValue(text, node).value) : '';
  const visit = (form: Node, requires: string[]): void => {
    const { head, items } = form;
    const name = quotedName(items.at(1));
    const definition = definitionOf(form);
    if (definition !== undefined) {
      noteDefinition(outline, definition);
    } else if (WRAPPERS.test(head)) {
      for (const item of items) visit(item, head === 'eval-when-compile' ? outline.compileRequires : requires);
    } else if (head === 'require' || head === 'load') {
      requires.push(name || library(items.at(1)));
    } else if (head === 'provide' && name.endsWith(`/${outline.feature}`)) {
      outline.feature = name;
    } else if (head === 'autoload') {
      const type = items.at(5);
      outline.autoloads.push([
        name,
        library(items.at(2)),
        type?.name === 't' || /^(?:macro|t)$/.test(quotedName(type)),
      ]);
    } else if ((head === 'put' || head === 'function-put') && quotedName(items.at(2)) === 'lisp-indent-function') {
      noteIndentation(outline, name, quoted(items.at(3)) ?? items.at(3));
    }
  };
  for (const form of forms) visit(form, outline.requires);
  return outline;
}
