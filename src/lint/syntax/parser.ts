/** Reading a text into a tree, by the lexical rules of the runtime's reader. Nothing is interned or evaluated. */
import { readCharacter, readStringEscape } from '../../data/reader/escapes.ts';
import {
  Char,
  digitValue,
  END_OF_INPUT,
  endsToken,
  isBlank,
  isNumberToken,
  makesDotStandAlone,
} from '../../data/reader/lexical.ts';
import { Cursor, matchEnd, PLAIN_TEXT, Unreadable } from './cursor.ts';
import { type Comment, Node, type NodeKind, type Tree } from './tree.ts';

/** Everything that works on a tree may recurse over it. */
export const DEEPEST_NESTING = 1000;

const SHARP_SYNTAX = /#(?:['$!#:_([]|s\(|\^\^?\[|&\d+(?=")|[xob]|\d+[r=#]|@\d+)/iy;
const RADIXES: Readonly<Record<string, number>> = { x: 16, o: 8, b: 2 };

function smallNatural(value: number): number {
  return Number.isInteger(value) && value >= 0 && value < 1 << 30 ? value | 0 : -1;
}

export class Parser extends Cursor {
  readonly comments: Comment[] = [];
  protected depth = 0;
  /** The elements of all open lists. An array that is cut from here has no spare room, as one that grew would. */
  private readonly pending: Node[] = [];
  private pendingCount = 0;
  /** Whether the last token had a backslash. */
  private hasEscape = false;
  private readonly labels = new Set<string>();

  forms(): Node[] {
    const forms: Node[] = [];
    while (this.skipBlanks() !== END_OF_INPUT) {
      forms.push(this.form());
      this.labels.clear();
    }
    return forms;
  }

  private lineEnd(from: number): number {
    const end = this.text.indexOf('\n', from);
    return end < 0 ? this.text.length : end;
  }

  /** Moves to the next token, and gives its first unit. */
  protected skipBlanks(): number {
    const { text } = this;
    for (let { at } = this; at < text.length; at++) {
      const char = text.charCodeAt(at);
      if (isBlank(char)) continue;
      if (char === Char.semicolon || (char === Char.hash && text.charCodeAt(at + 1) === Char.bang)) {
        let semicolons = 0;
        while (text.charCodeAt(at + semicolons) === Char.semicolon) semicolons++;
        const end = this.lineEnd(at);
        this.comments.push({ start: at, end, semicolons });
        at = end;
        continue;
      }
      this.at = this.start = at;
      return char;
    }
    this.at = text.length;
    return END_OF_INPUT;
  }

  protected form(): Node {
    const { start, text } = this;
    const char = text.charCodeAt(this.at++);
    switch (char) {
      case Char.openParen:
        return this.sequence('list', start, Char.closeParen);
      case Char.openBracket:
        return this.sequence('vector', start, Char.closeBracket);
      case Char.closeParen:
      case Char.closeBracket:
        return this.fail(`This "${text[start]}" closes nothing`, 'Remove it, or add the bracket that it should close.');
      case Char.doubleQuote:
        return this.string(start);
      case Char.quote:
        return this.prefixed('quote', start);
      case Char.backquote:
        return this.prefixed('backquote', start);
      case Char.comma:
        if (this.peek() === Char.at) this.at++;
        return this.prefixed('unquote', start);
      case Char.question:
        return this.character(start);
      case Char.hash:
        return this.sharp(start);
      default:
        if (char === Char.dot && this.isDot(start)) this.fail('A dot may only come before the last element of a list');
        return this.atom(start);
    }
  }

  protected isDot(at: number): boolean {
    return this.text.charCodeAt(at) === Char.dot && makesDotStandAlone(this.text.codePointAt(at + 1) ?? END_OF_INPUT);
  }

  protected descend(start: number): void {
    if (++this.depth <= DEEPEST_NESTING) return;
    const message = `Forms are nested more than ${DEEPEST_NESTING} deep, so the file is not checked`;
    throw new Unreadable('limit', start, message, 'Flatten the form, or list the file under "ignore".');
  }

  protected sequence(kind: NodeKind, start: number, closer: number): Node {
    const node = new Node(kind, start, start);
    const first = this.pendingCount;
    this.descend(start);
    for (let char = this.skipBlanks(); char !== closer; char = this.skipBlanks()) {
      if (char === END_OF_INPUT) {
        this.start = start;
        this.endsEarly('This bracket is never closed', `Add a "${String.fromCharCode(closer)}" where the form ends.`);
      }
      if (char === Char.closeParen || char === Char.closeBracket) {
        this.fail(
          `Expected "${String.fromCharCode(closer)}", but found "${this.text[this.at]}"`,
          'Make the brackets match.',
        );
      }
      if (node.isDotted) this.fail('Only one form may follow the dot of a pair');
      node.isDotted = char === Char.dot && kind === 'list' && this.pendingCount > first && this.isDot(this.at);
      const item = node.isDotted ? this.operand(this.at++) : this.form();
      this.pending[this.pendingCount++] = item;
    }
    node.items = this.pending.slice(first, this.pendingCount);
    this.pendingCount = first;
    this.depth--;
    node.end = ++this.at;
    return node;
  }

  /** Reads the form that the prefix or dot at `start` needs. */
  protected operand(start: number): Node {
    const end = this.at;
    const char = this.skipBlanks();
    if (char !== END_OF_INPUT && char !== Char.closeParen && char !== Char.closeBracket) return this.form();
    this.start = start;
    const message = `No form follows "${this.text.slice(start, end)}"`;
    return char === END_OF_INPUT ? this.endsEarly(message) : this.fail(message);
  }

  private prefixed(kind: NodeKind, start: number): Node {
    this.descend(start);
    const item = this.operand(start);
    this.depth--;
    const node = new Node(kind, start, item.end);
    node.items = [item];
    return node;
  }

  private string(start: number): Node {
    const { text } = this;
    for (;;) {
      const at = matchEnd(PLAIN_TEXT, text, this.at);
      this.at = at + 1;
      if (text.charCodeAt(at) === Char.doubleQuote) return new Node('string', start, this.at);
      if (this.at >= text.length) break;
      this.start = at;
      readStringEscape(this);
    }
    this.start = start;
    return this.endsEarly('This string is never closed', 'Add the closing quote, or escape an earlier one as \\".');
  }

  private character(start: number): Node {
    const code = readCharacter(this, this.expect());
    const node = new Node('character', start, this.at);
    node.code = code;
    return node;
  }

  private token(start: number): string {
    const { text } = this;
    let at = start;
    this.hasEscape = false;
    for (; at < text.length; at++) {
      const char = text.charCodeAt(at);
      if (endsToken(char)) break;
      if (char !== Char.backslash) continue;
      if (++at === text.length) this.endsEarly('The file ends after a backslash');
      this.hasEscape = true;
    }
    this.at = at;
    return text.slice(start, at);
  }

  private atom(start: number): Node {
    const token = this.token(start);
    const isNumber = isNumberToken(token);
    const node = new Node(isNumber ? 'number' : 'symbol', start, this.at);
    if (isNumber) node.code = smallNatural(Number(token));
    else node.name = this.hasEscape ? token.replace(/\\(.)/gs, '$1') : token;
    return node;
  }

  private integer(start: number, radix: number): Node {
    if (this.peek() === Char.minus || this.peek() === Char.plus) this.at++;
    const first = this.at;
    let isValid = radix >= 2 && radix <= 36;
    while (digitValue(this.peek()) >= 0) isValid = digitValue(this.next()) < radix && isValid;
    if (!isValid || this.at === first) this.fail(`This is not an integer in radix ${radix}`);
    const node = new Node('number', start, this.at);
    node.code = smallNatural(parseInt(this.text.slice(first, this.at), radix));
    return node;
  }

  private sharp(start: number): Node {
    SHARP_SYNTAX.lastIndex = start;
    const prefix = SHARP_SYNTAX.exec(this.text)?.[0];
    if (prefix === undefined || prefix === '#S(') return this.invalid(this.text.slice(start, start + 2).trim());
    this.at = start + prefix.length;
    const last = prefix.slice(-1).toLowerCase();
    const digits = prefix.slice(1, -1);
    if (last === "'") return this.prefixed('function', start);
    if (last === '(') return this.sequence('literal', start, Char.closeParen);
    if (last === '[') return this.sequence('literal', start, Char.closeBracket);
    if (last === 'r' || last in RADIXES) return this.integer(start, last === 'r' ? Number(digits) : RADIXES[last]);
    if (last === '=') this.labels.add(digits);
    if (last === '=' || prefix[1] === '&') return this.prefixed('literal', start);
    if (last === '#' && digits !== '' && !this.labels.has(digits)) this.fail(`No "#${digits}=" comes before this`);
    if (last === ':' || last === '_') this.token(this.at);
    if (prefix === '#@00') this.at = this.text.length;
    else if (prefix[1] === '@') this.at = this.text.indexOf('\x1f', this.at) + 1 || this.text.length;
    return new Node('literal', start, this.at);
  }
}

/** Throws `Unreadable` at the first fault. */
export function parse(text: string): Tree {
  const parser = new Parser(text, 0);
  return { text, forms: parser.forms(), comments: parser.comments };
}

/** The tree of `text`, or the reason that it has none. */
export function tryParse(text: string, read = parse): Tree | Unreadable {
  try {
    return read(text);
  } catch (thrown) {
    if (thrown instanceof Unreadable) return thrown;
    throw thrown;
  }
}
