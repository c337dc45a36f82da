/** From the text of a regexp to its tree. A unibyte pattern arrives with its high bytes as raw-byte characters. */
import { defineError } from '../eval/conditions.ts';
import { signal } from '../object/signal.ts';
import { charClassNamed, classNameAt } from './char-class.ts';
import { Alternative, CategorySet, setOf } from './char-set.ts';
import { ALL_CLASSES_MASK, type CaseFolding, designatedClass, WORD_MASK } from './rules.ts';
import {
  Assertion,
  assertionNode,
  charNode,
  choiceNode,
  groupNode,
  type Node,
  referenceNode,
  repeatNode,
  type Repetition,
  sequenceNode,
  setNode,
  syntaxNode,
  UNBOUNDED,
} from './tree.ts';

const invalidRegexp = defineError('invalid-regexp', 'Invalid regexp');

const LARGEST_COUNT = 0xffff;
const LARGEST_GROUP = 0xfffff;
const MALFORMED = 'Invalid regular expression';
const BAD_INTERVAL = 'Invalid content of \\{\\}';
const PREMATURE_END = 'Premature end of regular expression';
const TRAILING_BACKSLASH = 'Trailing backslash';

const ESCAPED_ASSERTIONS = new Map<string, number>([
  ['`', Assertion.textStart],
  ["'", Assertion.textEnd],
  ['=', Assertion.point],
  ['b', Assertion.wordBoundary],
  ['B', Assertion.notWordBoundary],
  ['<', Assertion.wordStart],
  ['>', Assertion.wordEnd],
]);

export interface ParseOptions {
  readonly folding: CaseFolding | null;
  /** The regexp that a run of spaces stands for. */
  readonly spaces: readonly number[] | null;
}

export interface ParsedPattern {
  readonly root: Node;
  /** The highest number of a group. */
  readonly lastGroup: number;
}

function reject(message: string): never {
  return signal(invalidRegexp, message);
}

let notNewline: Node | undefined;

class Parser {
  lastGroup = 0;
  private readonly chars: readonly number[];
  private readonly options: ParseOptions;
  private readonly openGroups: number[] = [];
  private at = 0;

  constructor(chars: readonly number[], options: ParseOptions) {
    this.chars = chars;
    this.options = options;
  }

  pattern(): Node {
    const root = this.choice();
    return this.at < this.chars.length ? reject('Unmatched ) or \\)') : root;
  }

  /** A character to come, as far as the grammar cares: '' at the end, and one letter for all beyond ASCII. */
  private peek(offset = 0): string {
    const at = this.at + offset;
    return at < this.chars.length ? String.fromCharCode(Math.min(this.chars[at], 0x80)) : '';
  }

  private accept(token: string): boolean {
    if (this.peek() !== token) return false;
    this.at++;
    return true;
  }

  private take(complaint = PREMATURE_END): number {
    return this.at < this.chars.length ? this.chars[this.at++] : reject(complaint);
  }

  private isAtBranchEnd(): boolean {
    const next = this.peek();
    return next === '' || (next === '\\' && (this.peek(1) === '|' || this.peek(1) === ')'));
  }

  private choice(): Node {
    const branches = [this.branch()];
    while (this.peek(1) === '|') {
      this.at += 2;
      branches.push(this.branch());
    }
    return choiceNode(branches);
  }

  private branch(): Node {
    const items: Node[] = [];
    if (this.accept('^')) items.push(assertionNode(Assertion.lineStart));
    // At the start, and after an anchor to the start, a postfix operator is an ordinary character.
    let hasOperand = false;
    for (;;) {
      if (this.addPlainText(items)) hasOperand = true;
      if (this.isAtBranchEnd()) return sequenceNode(items);
      const repetition = hasOperand ? this.repetition() : null;
      if (repetition !== null) {
        items[items.length - 1] = repeatNode(items[items.length - 1], repetition);
        continue;
      }
      hasOperand = this.peek() !== '\\' || this.peek(1) !== '`';
      items.push(this.item());
    }
  }

  /** Most of a pattern is letters and hyphens, which need none of the questions that other characters raise. */
  private addPlainText(items: Node[]): boolean {
    const { chars, at: start } = this;
    const { folding } = this.options;
    let at = start;
    for (; at < chars.length; at++) {
      const char = chars[at];
      if (char !== 0x2d && ((char | 0x20) < 0x61 || (char | 0x20) > 0x7a)) break;
      items.push(charNode(char, folding));
    }
    this.at = at;
    return at > start;
  }

  private isAtOperator(): boolean {
    const next = this.peek();
    return next === '*' || next === '+' || next === '?';
  }

  private repetition(): Repetition | null {
    if (this.peek() === '\\' && this.peek(1) === '{') {
      this.at += 2;
      return this.interval();
    }
    if (!this.isAtOperator()) return null;
    let allowsNone = false;
    let allowsMany = false;
    let isGreedy = true;
    for (; this.isAtOperator(); this.at++) {
      const operator = this.peek();
      if (operator === '?' && (allowsNone || allowsMany)) {
        isGreedy = false;
      } else {
        allowsNone ||= operator !== '+';
        allowsMany ||= operator !== '?';
      }
    }
    return { min: allowsNone ? 0 : 1, max: allowsMany ? UNBOUNDED : 1, isGreedy };
  }

  private number(largest: number, complaint: string): number | undefined {
    let number: number | undefined;
    while (this.peek() >= '0' && this.peek() <= '9') {
      number = (number ?? 0) * 10 + this.take() - 0x30;
      if (number > largest) reject(complaint);
    }
    return number;
  }

  private interval(): Repetition {
    const min = this.number(LARGEST_COUNT, BAD_INTERVAL) ?? 0;
    const max = this.accept(',') ? (this.number(LARGEST_COUNT, BAD_INTERVAL) ?? UNBOUNDED) : min;
    if (this.take('Unmatched \\{') !== 0x5c || max < min) reject(BAD_INTERVAL);
    if (this.take(TRAILING_BACKSLASH) !== 0x7d) reject(BAD_INTERVAL);
    return { min, max, isGreedy: true };
  }

  private item(): Node {
    const token = this.peek();
    const char = this.take();
    if (token === '\\') return this.escape();
    if (token === '[') return this.alternative();
    if (token === '.') return (notNewline ??= setNode(setOf([0x0a], true)));
    if (token === '$' && this.isAtBranchEnd()) return assertionNode(Assertion.lineEnd);
    return (token === ' ' ? this.spaces() : null) ?? charNode(char, this.options.folding);
  }

  /** What a run of spaces stands for, unless an operator follows it. */
  private spaces(): Node | null {
    const { spaces, folding } = this.options;
    if (spaces === null) return null;
    const start = this.at;
    while (this.peek() === ' ') this.at++;
    if (this.isAtOperator() || (this.peek() === '\\' && this.peek(1) === '{')) {
      this.at = start;
      return null;
    }
    const inner = new Parser(spaces, { folding, spaces: null });
    inner.lastGroup = this.lastGroup;
    const node = inner.pattern();
    this.lastGroup = inner.lastGroup;
    return node;
  }

  private escape(): Node {
    const token = this.peek();
    const char = this.take(TRAILING_BACKSLASH);
    switch (token) {
      case '(':
        return this.group();
      case 'w':
      case 'W':
        return syntaxNode(token === 'w' ? WORD_MASK : ALL_CLASSES_MASK ^ WORD_MASK);
      case 's':
      case 'S': {
        const syntaxClass = designatedClass(this.take());
        const mask = syntaxClass < 0 ? 0 : 1 << syntaxClass;
        return syntaxNode(token === 's' ? mask : ALL_CLASSES_MASK ^ mask);
      }
      case 'c':
      case 'C':
        return setNode(new CategorySet(this.take(), token === 'C'));
      case '_':
        if (this.accept('<')) return assertionNode(Assertion.symbolStart);
        return this.take() === 0x3e ? assertionNode(Assertion.symbolEnd) : reject(MALFORMED);
      case '{': {
        // With nothing to repeat this is text, but it still has to be well formed.
        const start = this.at;
        this.interval();
        this.at = start;
        break;
      }
    }
    if (token >= '1' && token <= '9') return this.reference(char - 0x30);
    const assertion = ESCAPED_ASSERTIONS.get(token);
    return assertion === undefined ? charNode(char, this.options.folding) : assertionNode(assertion);
  }

  private reference(group: number): Node {
    if (group > this.lastGroup || this.openGroups.includes(group)) reject('Invalid back reference');
    return referenceNode(group);
  }

  /** The number of the group that starts here, or 0 for a shy one. */
  private groupNumber(): number {
    if (this.peek(1) === '' || !this.accept('?')) return this.lastGroup + 1;
    if (this.peek() === '0') reject(MALFORMED);
    const number = this.number(LARGEST_GROUP, 'Regular expression too big') ?? 0;
    if (this.take() !== 0x3a || (number > 0 && this.openGroups.includes(number))) reject(MALFORMED);
    return number;
  }

  private group(): Node {
    const number = this.groupNumber();
    this.lastGroup = Math.max(this.lastGroup, number);
    this.openGroups.push(number);
    const body = this.choice();
    this.openGroups.pop();
    if (this.peek() === '') reject('Unmatched ( or \\(');
    this.at += 2;
    return number === 0 ? body : groupNode(number, body);
  }

  private alternative(): Node {
    const set = new Alternative(this.accept('^'), this.options.folding);
    const start = this.at;
    while (this.at === start || !this.accept(']')) {
      const name = classNameAt(this.chars, this.at);
      if (name === undefined) {
        const first = this.take('Unmatched [ or [^');
        set.addRange(first, this.peek(1) !== ']' && this.accept('-') ? this.take() : first);
      } else {
        set.addClass(charClassNamed(name) ?? reject('Invalid character class name'));
        this.at += name.length + 4;
      }
    }
    return setNode(set);
  }
}

export function parseRegexp(chars: readonly number[], options: ParseOptions): ParsedPattern {
  const parser = new Parser(chars, options);
  return { root: parser.pattern(), lastGroup: parser.lastGroup };
}

/** The pattern that matches just `chars`. */
export function parseLiteral(chars: readonly number[], { folding }: ParseOptions): ParsedPattern {
  return { root: sequenceNode(chars.map((char) => charNode(char, folding))), lastGroup: 0 };
}
