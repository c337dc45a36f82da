/** A file as the rules see it. What only some rules need is worked out at first use. */
import type { Definition } from './code/definitions.ts';
import { type KeyBinding, keyBindings } from './code/key-bindings.ts';
import { libraryName } from './code/outline.ts';
import { type Call, type Code, walk } from './code/walk.ts';
import type { World } from './code/world.ts';
import { Lines } from './source/lines.ts';
import { stringValue } from './syntax/cursor.ts';
import { type Comment, firstFrom, type Node, type Span, type Tree } from './syntax/tree.ts';

export interface Docstring {
  readonly value: string;
  readonly node: Node;
  readonly definition: Definition;
  /** The first line. */
  readonly summary: string;
  spanOf(index: number, length: number): Span;
}

export class LispFile {
  readonly tree: Tree;
  readonly text: string;
  readonly lines: Lines;
  readonly world: World;
  readonly code: Code;
  /** The file's name, such as "dash.el". */
  readonly name: string;
  /** Its name as a library, such as "dash". */
  readonly library: string;
  /** The prefixes that the settings allow. */
  readonly prefixes: readonly string[];
  /** The names that it defines. */
  readonly defined: ReadonlySet<string>;
  private foundDocstrings: Docstring[] | undefined;
  private foundComments: Comment[] | undefined;
  private foundKeys: KeyBinding[] | undefined;

  constructor(path: string, tree: Tree, world: World, prefixes: readonly string[]) {
    this.tree = tree;
    this.text = tree.text;
    this.lines = new Lines(tree.text);
    this.world = world;
    this.name = path.slice(path.lastIndexOf('/') + 1).replace(/\.gz$/, '');
    this.library = libraryName(path);
    this.prefixes = prefixes;
    this.code = walk(tree.forms, (name) => world.shapeOf(name));
    this.defined = new Set(this.code.definitions.map(([{ name }]) => name));
  }

  callsOf(...names: string[]): Call[] {
    return names.flatMap((name) => this.code.callees.get(name)?.calls ?? []);
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** The value of `node` if it is a string, and otherwise the empty string. */
  stringAt(node: Node | undefined): string {
    return node?.kind === 'string' ? stringValue(this.text, node).value : '';
  }

  /** Whether this is a user's own configuration or a script, rather than a library for others. */
  get isPersonal(): boolean {
    return /^(?:\.emacs|init|early-init)$/.test(this.library) || this.text.startsWith('#!');
  }

  /** Whether a program wrote the file, as its first line says, so that there is no point in editing it. */
  get isGenerated(): boolean {
    return /^;.*(?:do not edit|automatically (?:generated|extracted))/i.test(this.lines.line(0).slice(0, 200));
  }

  get hasTests(): boolean {
    return this.callsOf('ert-deftest', 'it').length > 0;
  }

  /** The comments before the first form. */
  get header(): Comment[] {
    const { comments, forms } = this.tree;
    return comments.slice(0, firstFrom(comments, forms.at(0)?.start ?? Infinity));
  }

  /** The comments on the lines right above `node`, the nearest first. */
  commentsAbove(node: Node): Comment[] {
    const { comments } = this.tree;
    const found: Comment[] = [];
    let line = this.lines.indexAt(node.start);
    for (let index = firstFrom(comments, node.start) - 1; index >= 0; index--) {
      const comment = comments[index];
      if (this.lines.indexAt(comment.start) !== --line || !this.lines.isFirst(comment.start)) break;
      found.push(comment);
    }
    return found;
  }

  /** The comments that are for people: not the settings of the file, nor cookies, which only count as they are. */
  get ordinaryComments(): readonly Comment[] {
    if (this.foundComments !== undefined) return this.foundComments;
    const { comments } = this.tree;
    const settings = comments.findLast((comment) => /^;+\s*Local Variables:/i.test(this.slice(comment)));
    return (this.foundComments = comments.filter((comment) => {
      const isSetting = settings !== undefined && comment.start >= settings.start;
      return comment.semicolons > 0 && !isSetting && !/^;+ ?###|-\*-/.test(this.slice(comment));
    }));
  }

  get keyBindings(): readonly KeyBinding[] {
    return (this.foundKeys ??= keyBindings(this.text, this.code));
  }

  get docstrings(): readonly Docstring[] {
    return (this.foundDocstrings ??= this.code.definitions.flatMap(([definition]) => {
      const node = definition.doc;
      if (node?.kind !== 'string') return [];
      const string = stringValue(this.text, node);
      const spanOf = (index: number, length: number): Span => ({
        start: string.offsetOf(index),
        end: string.offsetOf(index + length),
      });
      const { value } = string;
      return value.trim() === '' ? [] : [{ value, node, definition, summary: value.split('\n', 1)[0], spanOf }];
    }));
  }
}
