/** Recognising the forms that define a global name, and their parts. */
import { isNil, type Node, quoted } from '../syntax/tree.ts';

export type DefinitionKind = 'function' | 'macro' | 'method' | 'alias' | 'mode' | 'variable' | 'option' | 'other';

export interface Definition {
  readonly form: Node;
  readonly kind: DefinitionKind;
  readonly name: string;
  readonly nameNode: Node;
  readonly parameters: Node | undefined;
  /** Whatever stands in the docstring's place, if it is or may compute one. */
  readonly doc: Node | undefined;
  /** The forms after the parameters, or after the name if there are none. */
  readonly body: readonly Node[];
  readonly isCommand: boolean;
}

interface Definer {
  readonly kind: DefinitionKind;
  /** The index of the docstring, or `body` if it starts a function's body. */
  readonly doc: number | 'body';
  readonly quotesName: boolean;
}

function definers(names: string, kind: DefinitionKind, doc: Definer['doc'], quotesName = false): [string, Definer][] {
  return names.split(' ').map((name) => [name, { kind, doc, quotesName }]);
}

const DEFINERS = new Map([
  ...definers('defun defsubst cl-defun cl-defsubst cl-defgeneric define-inline iter-defun defun*', 'function', 'body'),
  ...definers('defmacro cl-defmacro defmacro*', 'macro', 'body'),
  ...definers('cl-defmethod', 'method', 'body'),
  ...definers('defalias fset', 'alias', 3, true),
  ...definers('define-derived-mode', 'mode', 4),
  ...definers('define-compilation-mode', 'mode', 3),
  ...definers('define-minor-mode', 'mode', 2),
  ...definers('define-globalized-minor-mode define-global-minor-mode', 'other', 4),
  ...definers('defvar defvar-local defconst', 'variable', 3),
  ...definers('defcustom', 'option', 3),
  ...definers('defface defgroup', 'other', 3),
  ...definers('defvaralias', 'other', 3, true),
  ...definers('cl-defstruct', 'other', 2),
  ...definers('defclass', 'other', 4),
  ...definers('defvar-keymap', 'other', Infinity),
]);

function definedName(form: Node, { quotesName }: Definer): Node | undefined {
  const written = form.items.at(1);
  if (quotesName) return quoted(written);
  return form.head === 'cl-defstruct' && written?.kind === 'list' ? written.items.at(0) : written;
}

/** A string that is a function's only form is its value, and no docstring to edit. */
function bodyDoc(form: Node, body: readonly Node[]): Node | undefined {
  const first = body.at(0);
  if (first?.head === ':documentation') return first;
  return first?.kind === 'string' && (body.length > 1 || form.head === 'cl-defgeneric') ? first : undefined;
}

/** Whether a form that starts with `head` may be a definition. */
export function defines(head: string): boolean {
  return DEFINERS.has(head);
}

export function definitionOf(form: Node): Definition | undefined {
  const definer = DEFINERS.get(form.head);
  if (definer === undefined) return undefined;
  const { items } = form;
  const { kind } = definer;
  const nameNode = definedName(form, definer);
  // `(defvar NAME)` only says that somebody else defines it.
  if (nameNode?.kind !== 'symbol' || (kind === 'variable' && items.length < 3)) return undefined;
  const { name } = nameNode;
  if (definer.doc === 'body') {
    const index = kind === 'method' ? items.findIndex((item, at) => at > 1 && item.kind === 'list') : 2;
    const body = items.slice(index + 1);
    const isCommand = body.slice(0, 3).some((item) => item.head === 'interactive');
    return { form, kind, name, nameNode, parameters: items.at(index), doc: bodyDoc(form, body), body, isCommand };
  }
  const isKeymap = definer.doc === Infinity;
  const written = items.at(isKeymap ? items.findIndex((item) => item.name === ':doc') + 1 : definer.doc);
  const mayCompute = !isNil(written) && written?.kind === 'list' && kind !== 'other' && kind !== 'mode';
  const doc = written?.kind === 'string' || mayCompute ? written : undefined;
  return { form, kind, name, nameNode, parameters: undefined, doc, body: items.slice(2), isCommand: kind === 'mode' };
}

export function definesFunction({ kind }: Definition): boolean {
  return kind === 'function' || kind === 'macro' || kind === 'alias' || kind === 'mode';
}

/** The names that an argument list binds, without keywords such as `&rest`. */
export function parameterNodes(parameters: Node | undefined): Node[] {
  const nodes = (parameters?.items ?? []).map((item) => (item.kind === 'list' ? (item.items.at(0) ?? item) : item));
  return nodes.filter((node) => node.kind === 'symbol' && !node.name.startsWith('&'));
}

/** The value that `(declare (PROPERTY VALUE))` gives in a definition's body. */
export function declared({ body }: Definition, property: string): Node | undefined {
  const declaration = body.slice(0, 3).find((item) => item.head === 'declare');
  return declaration?.items.find((item) => item.head === property)?.items.at(1);
}
