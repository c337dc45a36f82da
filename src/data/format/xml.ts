/** XML to lists, in the shape that Emacs gets from libxml2: no prefixes, and no blanks between elements. */
import { library } from '../../host/libraries.ts';
import { nil, type Value } from '../../object/value.ts';
import { commentNode, DomDocument, isBlankText, OpenElement, textNode } from './dom.ts';

const ENTITY_DECLARATION = /<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)')/g;
/** Brackets the text of a declared entity. XML forbids this character, so no document has it. */
const ENTITY_MARK = '\uffff';

interface Scope {
  readonly element: OpenElement;
  readonly prefixes: readonly string[];
  /** What `xml:space` asks for, here or further out. */
  readonly preservesSpace: boolean;
  /** Whether the element has had text that begins with a blank, which shows that its blanks matter. */
  isMixed: boolean;
}

function withoutPrefix(name: string, prefixes: readonly string[]): string {
  const colon = name.indexOf(':');
  return colon > 0 && prefixes.includes(name.slice(0, colon)) ? name.slice(colon + 1) : name;
}

class XmlBuilder {
  readonly document = new DomDocument();
  private readonly scopes: Scope[] = [];
  /** Whether blank text counts depends on what follows, so text waits here. */
  private text = '';

  open(name: string, attributes: Record<string, string>): void {
    this.flush(false);
    const outer = this.scopes.at(-1);
    const all = Object.entries(attributes);
    const declared = all.filter(([key]) => key.startsWith('xmlns:')).map(([key]) => key.slice('xmlns:'.length));
    const prefixes = [...new Set([...(outer?.prefixes ?? ['xml']), ...declared])];
    const kept = all
      .filter(([key]) => key !== 'xmlns' && !key.startsWith('xmlns:'))
      .map(([key, value]): [string, string] => [withoutPrefix(key, prefixes), value.replaceAll(ENTITY_MARK, '')]);
    const preservesSpace =
      'xml:space' in attributes ? attributes['xml:space'] === 'preserve' : outer?.preservesSpace === true;
    const element = new OpenElement(withoutPrefix(name, prefixes), kept);
    this.scopes.push({ element, prefixes, preservesSpace, isMixed: false });
  }

  close(): void {
    this.flush(true);
    const node = this.scopes.pop()?.element.finish() ?? nil;
    if (this.scopes.length === 0) this.document.addRoot(node);
    else this.add(node);
  }

  addText(text: string): void {
    this.text += text;
  }

  addComment(text: string): void {
    if (this.scopes.length === 0) this.document.addComment(text);
    else this.add(commentNode(text));
  }

  add(node: Value): void {
    this.flush(false);
    this.scopes.at(-1)?.element.children.push(node);
  }

  private flush(isAtEndTag: boolean): void {
    const { text } = this;
    const scope = this.scopes.at(-1);
    this.text = '';
    if (scope === undefined || text === '') return;
    const { element } = scope;
    const amongText = element.children.length === 0 ? isAtEndTag : typeof element.children[0] === 'string';
    if (isBlankText(text) && !scope.preservesSpace && !scope.isMixed && !amongText) return;
    scope.isMixed ||= isBlankText(text[0]);
    text.split(ENTITY_MARK).forEach((part, index) => {
      if (index % 2 === 0) element.addText(part);
      else element.children.push(nil);
    });
  }
}

/** Nil if `text` is not well-formed. A processing instruction or a declared entity in text becomes nil. */
export function parseXml(text: string, keepsTopComments: boolean): Value {
  const parser = new (library('saxes').SaxesParser)({ position: false, xmlns: false });
  const builder = new XmlBuilder();
  const faults: Error[] = [];
  parser.on('error', (fault) => (faults[0] = fault));
  parser.on('opentag', (tag) => builder.open(tag.name, tag.attributes));
  parser.on('closetag', () => builder.close());
  parser.on('text', (part) => builder.addText(part));
  parser.on('cdata', (part) => builder.add(textNode(part)));
  parser.on('comment', (comment) => builder.addComment(comment));
  parser.on('processinginstruction', () => builder.add(nil));
  parser.on('doctype', (doctype) => {
    for (const match of doctype.matchAll(ENTITY_DECLARATION)) {
      parser.ENTITIES[match[1]] = ENTITY_MARK + (match.at(2) ?? match[3]) + ENTITY_MARK;
    }
  });
  parser.write(text).close();
  return faults.length === 0 ? builder.document.finish(keepsTopComments) : nil;
}
