/** Building the lists that stand for XML and HTML: `(TAG ATTRIBUTES . CHILDREN)`. */
import { cons } from '../../object/cons.ts';
import { sharedIfEmpty } from '../../object/empty.ts';
import { list, listFrom } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { type LispString, makeString } from '../../object/string.ts';
import { symbolAsValue } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { nconc } from '../sequence/list.ts';

/** A child that is a JavaScript string is text, which further text may join. */
export type DomChild = Value | string;

/** An element whose end has not been reached. */
export class OpenElement {
  readonly name: string;
  readonly attributes: [name: string, value: string][];
  readonly children: DomChild[] = [];

  constructor(name: string, attributes: [name: string, value: string][] = []) {
    this.name = name;
    this.attributes = attributes;
  }

  addText(text: string): void {
    const last = this.children.at(-1);
    if (typeof last === 'string') this.children[this.children.length - 1] = last + text;
    else if (text !== '') this.children.push(text);
  }

  finish(): Value {
    const attributes = this.attributes.map(([name, value]) => cons(symbolAsValue(intern(name)), textNode(value)));
    const children = this.children.map((child) => (typeof child === 'string' ? textNode(child) : child));
    return cons(symbolAsValue(intern(this.name)), cons(listFrom(attributes), listFrom(children)));
  }
}

export function textNode(text: string): LispString {
  return sharedIfEmpty(makeString(text));
}

export function commentNode(text: string): Value {
  return list(intern('comment'), nil, textNode(text));
}

export function isBlankText(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

/** What is outside all elements: the root, and any comments around it. */
export class DomDocument {
  private readonly top = new OpenElement('top');
  private root: Value = nil;

  /** HTML that goes on after its end has more roots, which become children of the first. */
  addRoot(root: Value): void {
    if (this.root === nil) this.top.children.push((this.root = root));
    else nconc([this.root, list(root)]);
  }

  addComment(text: string): void {
    this.top.children.push(commentNode(text));
  }

  /** The root alone, unless there are comments around it that are to be kept. */
  finish(keepsComments: boolean): Value {
    return keepsComments && this.root !== nil && this.top.children.length > 1 ? this.top.finish() : this.root;
  }
}
