/** Skipping the characters of a set, or of some syntax classes. */
import { defun } from '../../eval/define.ts';
import { byteToChar, isRawByte } from '../../object/character.ts';
import { checkPosition, checkString } from '../../object/check.ts';
import { error } from '../../object/signal.ts';
import type { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { type CharClass, charClassNamed, classNameAt } from '../../regexp/char-class.ts';
import { ALL_CLASSES_MASK, designatedClass } from '../../regexp/rules.ts';
import { currentBuffer, setPoint } from '../buffer/current.ts';
import { isAmong, PREFIX_FLAG, SyntaxClass } from './code.ts';
import { Scanner } from './scanner.ts';

const CARET = 0x5e;
const BACKSLASH = 0x5c;
const HYPHEN = 0x2d;
const MOST_CACHED_SETS = 1000;

/** What a set's table says of an ASCII character. `ask` is for classes that depend on the buffer. */
const Answer = { no: 0, yes: 1, ask: 2 } as const;

/** Here these two tell the characters that fit in a byte from the others. */
const BYTE_CLASSES = new Map<string, CharClass>([
  ['unibyte', { has: (char) => char <= 0xff }],
  ['multibyte', { has: (char) => char > 0xff }],
]);

class SkipSet {
  readonly ascii = new Uint8Array(0x80);
  readonly multibyte: boolean;
  private readonly isNegated: boolean;
  private readonly ranges: number[] = [];
  private readonly classes: CharClass[] = [];

  constructor(spec: LispString) {
    const chars = spec.multibyte ? spec.elements() : spec.elements().map(byteToChar);
    this.multibyte = spec.multibyte;
    this.isNegated = chars[0] === CARET;
    this.parse(chars);
    const varies = this.classes.some((charClass) => charClass.dependsOn !== undefined);
    for (let char = 0; char < 0x80; char++) this.ascii[char] = varies ? Answer.ask : Number(this.has(char, true));
  }

  private parse(chars: Uint32Array): void {
    const { length } = chars;
    for (let at = Number(this.isNegated); at < length;) {
      const name = classNameAt(chars, at);
      if (name !== undefined) {
        this.classes.push(BYTE_CLASSES.get(name) ?? charClassNamed(name) ?? error('Invalid ISO C character class'));
        at += name.length + 4;
        continue;
      }
      if (chars[at] === BACKSLASH && ++at === length) break;
      const first = chars[at++];
      let last = first;
      if (chars[at] === HYPHEN && at + 1 < length) {
        at += chars[at + 1] === BACKSLASH && at + 2 < length ? 2 : 1;
        last = chars[at++];
      }
      if (first < 0x80 || isRawByte(first) || !isRawByte(last)) this.ranges.push(first, last);
    }
  }

  /** Classes take a byte of unibyte text for a Latin-1 character, and ranges for either that or a raw byte. */
  has(element: number, isMultibyteText: boolean): boolean {
    const { ranges } = this;
    const char = isMultibyteText ? element : byteToChar(element);
    for (let at = 0; at < ranges.length; at += 2) {
      const sought = isRawByte(ranges[at + 1]) ? char : element;
      if (sought >= ranges[at] && sought <= ranges[at + 1]) return !this.isNegated;
    }
    for (const charClass of this.classes) if (charClass.has(element)) return !this.isNegated;
    return this.isNegated;
  }
}

const skipSets = new Map<string, SkipSet>();

function skipSetFor(spec: LispString): SkipSet {
  const key = spec.narrow() ?? spec.text;
  let set = skipSets.get(key);
  if (set?.multibyte !== spec.multibyte) {
    if (skipSets.size >= MOST_CACHED_SETS) skipSets.clear();
    skipSets.set(key, (set = new SkipSet(spec)));
  }
  return set;
}

function moveTo(position: number): number {
  const distance = position - currentBuffer.point;
  setPoint(position);
  return distance;
}

function checkLimit(limit: Value, edge: number): number {
  return limit === nil ? edge : currentBuffer.clip(checkPosition(limit));
}

/** Skips the characters at the indices from `from` up to, but not including, `stop`, and returns the next. */
function skipChars(spec: LispString, from: number, stop: number, step: number): number {
  const set = skipSetFor(spec);
  const { ascii } = set;
  const { text, multibyte } = currentBuffer;
  const { chars, gapStart, gapSize } = text;
  let index = from;
  for (; index !== stop; index += step) {
    const element = chars[index < gapStart ? index : index + gapSize];
    const answer = element < 0x80 ? ascii[element] : Answer.ask;
    if (answer !== Answer.yes && (answer === Answer.no || !set.has(element, multibyte))) break;
  }
  return index;
}

defun('skip-chars-forward', { min: 1, max: 2 }, (string, limit) => {
  const spec = checkString(string);
  const { point, end } = currentBuffer;
  return moveTo(skipChars(spec, point - 1, Math.max(point, checkLimit(limit, end)) - 1, 1) + 1);
});

defun('skip-chars-backward', { min: 1, max: 2 }, (string, limit) => {
  const spec = checkString(string);
  const { point, begin } = currentBuffer;
  return moveTo(skipChars(spec, point - 2, Math.min(point, checkLimit(limit, begin)) - 2, -1) + 2);
});

/** The classes that `syntaxes` does not skip. */
function stoppingClasses(syntaxes: Value): number {
  const spec = checkString(syntaxes);
  const isNegated = spec.length > 0 && spec.at(0) === CARET;
  let classes = 0;
  for (let at = Number(isNegated); at < spec.length; at++) {
    const syntaxClass = designatedClass(spec.at(at));
    if (syntaxClass >= 0) classes |= 1 << syntaxClass;
  }
  return isNegated ? classes : classes ^ ALL_CLASSES_MASK;
}

defun('skip-syntax-forward', { min: 1, max: 2 }, (syntaxes, limit) => {
  const classes = stoppingClasses(syntaxes);
  const { point, end } = currentBuffer;
  return moveTo(new Scanner().find(point, checkLimit(limit, end), classes, 0));
});

defun('skip-syntax-backward', { min: 1, max: 2 }, (syntaxes, limit) => {
  const classes = stoppingClasses(syntaxes);
  const { point, begin } = currentBuffer;
  return moveTo(new Scanner().findBackward(point, checkLimit(limit, begin), classes, 0));
});

defun('backward-prefix-chars', { min: 0, max: 0 }, () => {
  const scanner = new Scanner();
  let position = currentBuffer.point;
  for (; position > scanner.begin && !scanner.isQuoted(position - 1); position--) {
    const code = scanner.codeAt(position - 1);
    if (!isAmong(code, 1 << SyntaxClass.prefix) && (code & PREFIX_FLAG) === 0) break;
  }
  setPoint(position);
  return nil;
});
