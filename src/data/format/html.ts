/**
 * HTML to lists. The tokens are HTML5's, but the tree is the one that Emacs gets from libxml2, which
 * programs rely on: it has no `head` or `tbody` that nothing calls for, and nothing is moved.
 */
import type { Token, TokenHandler } from 'parse5';
import { library } from '../../host/libraries.ts';
import { nil, type Value } from '../../object/value.ts';
import { commentNode, DomDocument, isBlankText, OpenElement } from './dom.ts';
import {
  BOOLEAN_ATTRIBUTES,
  EMPTY_ELEMENTS,
  ENDED_BY,
  FRAME_ELEMENTS,
  HEAD_ELEMENTS,
  isAmong,
  rankOf,
  RAW_TEXT_ELEMENTS,
  TEXT_ELEMENTS,
} from './html-rules.ts';

const STRICT_DOCTYPE = /^-\/\/W3C\/\/DTD HTML 4(?:\.01)?\/\/EN$/i;

class HtmlBuilder {
  readonly document = new DomDocument();
  /** In a strict document, the body itself holds no text. */
  isStrict = false;
  private readonly open: OpenElement[] = [];
  private hasHad = { head: false, body: false };
  /** How many start tags of `html`, `head` and `body` were out of place, whose end tags are skipped too. */
  private ignoredCount = 0;
  /** The name of the current element's last child but for comments: empty for text, `null` for none. */
  private previous: string | null = null;
  private text = '';

  private get current(): string | undefined {
    return this.open.at(-1)?.name;
  }

  addText(text: string): void {
    this.text += text;
  }

  addComment(text: string): void {
    this.flush();
    if (this.open.length === 0) this.document.addComment(text);
    else this.add(commentNode(text));
  }

  add(node: Value): void {
    this.flush();
    this.open.at(-1)?.children.push(node);
  }

  start(name: string, attributes: [string, string][], isEmpty: boolean): void {
    this.flush();
    this.prepareFor(name);
    const isMisplaced =
      (name === 'html' && this.open.length > 0) ||
      (name === 'head' && this.open.length !== 1) ||
      (name === 'body' && this.isOpen('body'));
    if (isMisplaced) {
      this.ignoredCount++;
      return;
    }
    this.push(name, attributes);
    if (isEmpty) this.pop();
  }

  end(name: string): void {
    this.flush();
    if (this.ignoredCount > 0 && isAmong(name, 'html head body')) {
      this.ignoredCount--;
      return;
    }
    const index = this.open.findLastIndex((element) => element.name === name || rankOf(element.name) > rankOf(name));
    if (index >= 0 && this.open[index].name === name) while (this.open.length > index) this.pop();
  }

  finish(): void {
    if (!isBlankText(this.text)) this.flush();
    while (this.open.length > 0) this.pop();
  }

  private isOpen(name: string): boolean {
    return this.open.some((element) => element.name === name);
  }

  private push(name: string, attributes: [string, string][] = []): void {
    if (name === 'head' || name === 'body') this.hasHad[name] = true;
    this.open.push(new OpenElement(name.slice(name.indexOf(':') + 1), attributes));
    this.previous = null;
  }

  private pop(): void {
    const element = this.open.pop();
    if (element === undefined) return;
    this.previous = element.name;
    if (this.open.length === 0) this.document.addRoot(element.finish());
    else this.open[this.open.length - 1].children.push(element.finish());
  }

  /** Ends the elements that a start tag ends, and opens those that it takes for granted. */
  private prepareFor(name: string): void {
    while (isAmong(name, ENDED_BY.get(this.current ?? ''))) this.pop();
    if (name === 'html') return;
    if (this.open.length === 0) this.push('html');
    if (name === 'head' || name === 'body' || this.hasHad.body) return;
    if (this.open.length === 1 && isAmong(name, HEAD_ELEMENTS)) {
      if (!this.hasHad.head) this.push('head');
    } else if (!isAmong(name, FRAME_ELEMENTS) && !this.isOpen('head')) {
      this.push('body');
    }
  }

  private keepsBlank(current: string): boolean {
    if (current === 'body' && this.isStrict) return false;
    if (this.previous === '' || isAmong(current, RAW_TEXT_ELEMENTS)) return true;
    return isAmong(this.previous ?? current, TEXT_ELEMENTS);
  }

  private flush(): void {
    const { current = 'html' } = this;
    const isOutsideBody = current === 'html' || current === 'head';
    const text = this.open.length === 0 ? this.text.replace(/^[ \t\n]+/, '') : this.text;
    this.text = '';
    if (text === '' || (isBlankText(text) && (isOutsideBody || !this.keepsBlank(current)))) return;
    if (isOutsideBody) this.start('p', [], false);
    this.open[this.open.length - 1].addText(text);
    this.previous = '';
  }
}

function attributesOf({ attrs, location }: Token.TagToken): [string, string][] {
  return attrs.flatMap(({ name, value }): [string, string][] => {
    const place = location?.attrs?.[name];
    if (place === undefined || place.endOffset - place.startOffset > name.length) return [[name, value]];
    return isAmong(name, BOOLEAN_ATTRIBUTES) ? [[name, name]] : [];
  });
}

export function parseHtml(text: string, keepsTopComments: boolean): Value {
  const { Tokenizer, TokenizerMode } = library('parse5');
  const builder = new HtmlBuilder();
  const handler: TokenHandler = {
    onCharacter: ({ chars }) => builder.addText(chars),
    onWhitespaceCharacter: ({ chars }) => builder.addText(chars),
    onNullCharacter: () => builder.addText(' '),
    onDoctype: ({ publicId }) => (builder.isStrict = STRICT_DOCTYPE.test(publicId ?? '')),
    onEndTag: ({ tagName }) => builder.end(tagName),
    onEof: () => builder.finish(),
    onStartTag(tag) {
      builder.start(tag.tagName, attributesOf(tag), tag.selfClosing || isAmong(tag.tagName, EMPTY_ELEMENTS));
      if (!tag.selfClosing && isAmong(tag.tagName, RAW_TEXT_ELEMENTS)) tokenizer.state = TokenizerMode.RAWTEXT;
    },
    // HTML5 takes processing instructions and the like for comments.
    onComment({ data, location }) {
      if (location === null || text.startsWith('<!--', location.startOffset)) builder.addComment(data);
      else if (data.startsWith('?')) builder.add(nil);
      else builder.addText(text.slice(location.startOffset, location.endOffset));
    },
  };
  const tokenizer = new Tokenizer({ sourceCodeLocationInfo: true }, handler);
  tokenizer.write(text, true);
  return builder.document.finish(keepsTopComments);
}
