/**
 * JavaScript for looking at the text, for `generate.ts`. Only numbers are ever written into source;
 * tables reach it as constants. The names are those of the generated function's variables.
 */
import { TextKind } from './matcher.ts';
import { type Program, Rest, TEST_SIZE } from './program.ts';
import { SYMBOL_MASK, WORD_MASK } from './rules.ts';
import { Assertion } from './tree.ts';

/** With more ranges than this, a table is quicker than comparisons. */
const MOST_RANGES = 2;

function rangesOf(members: Uint8Array, wanted: number): [first: number, last: number][] {
  const ranges: [number, number][] = [];
  for (let char = 0; char < members.length; char++) {
    if (members[char] !== wanted) continue;
    if (char > 0 && members[char - 1] === wanted) ranges[ranges.length - 1][1] = char;
    else ranges.push([char, char]);
  }
  return ranges;
}

/** A range that reaches 128 takes in everything beyond. */
function withinRanges(ranges: readonly [number, number][]): string {
  const tests = ranges.map(([first, last]) => {
    if (last === 0x80) return `c >= ${first}`;
    return first === last ? `c === ${first}` : `(c - ${first}) >>> 0 <= ${last - first}`;
  });
  return `(${tests.join(' || ') || 'false'})`;
}

export class Expressions {
  readonly constants: unknown[] = [];
  private readonly program: Program;
  private readonly kind: number;

  constructor(program: Program, kind: number) {
    this.program = program;
    this.kind = kind;
  }

  constant(value: unknown): string {
    return `k${this.constants.push(value) - 1}`;
  }

  element(position: string): string {
    if (this.kind === TextKind.string) return `units.charCodeAt(${position})`;
    return `array[${position} < gap ? ${position} - 1 : ${position} + shift]`;
  }

  /** Whether `c` is among the ASCII characters of `words`, or is another and `admitsWide`. */
  among(words: ArrayLike<number>, admitsWide: boolean): string {
    const members = new Uint8Array(0x81).map((_, char) => (words[char >> 5] >> char) & 1);
    members[0x80] = Number(admitsWide);
    const inside = rangesOf(members, 1);
    const outside = rangesOf(members, 0);
    if (inside.length <= MOST_RANGES && inside.length <= outside.length) return withinRanges(inside);
    if (outside.length <= MOST_RANGES) return `!${withinRanges(outside)}`;
    return `(c < 128 ? ${this.constant(members)}[c] === 1 : ${admitsWide})`;
  }

  /** Whether `c`, which is at `position`, has a syntax class in `mask`. */
  private hasSyntax(position: string, mask: number): string {
    return `((${mask} >> m.syntaxOf(${position}, c) & 1) === 1)`;
  }

  /** Whether `c`, which is at `p`, passes the TEST at `address`. */
  test(address: number): string {
    const { code, sets, syntaxTests } = this.program;
    const rest = code[address + 4];
    if (rest <= Rest.askAlways) return `${this.constant(sets[Rest.askAlways - rest])}.has(m.charAt(p))`;
    if (rest < 0) return this.hasSyntax('p', Rest.syntax - rest);
    const isFixed = !syntaxTests.some((test) => test.address === address);
    const words = code.subarray(address, address + 4);
    if (isFixed && rest < Rest.firstSet) return this.among(words, rest === Rest.admitWide);
    const ascii = isFixed ? this.among(words, false) : `(${this.constant(words)}[c >> 5] >> c & 1) === 1`;
    const wide =
      rest < Rest.firstSet ? rest === Rest.admitWide : `${this.constant(sets[rest - Rest.firstSet])}.has(c + wideBase)`;
    return `(c < 128 ? ${ascii} : ${wide})`;
  }

  /** Whether `position` is before the limit and its element, which goes into `c`, passes `test`; else `atLimit`. */
  next(position: string, test: string, atLimit = false): string {
    return `(${position} < limit ? (c = ${this.element(position)}, ${test}) : ${atLimit})`;
  }

  /** Whether the AHEAD at `address` passes at `p`. */
  ahead(address: number): string {
    const { code } = this.program;
    const test = this.among(code.subarray(address, address + 4), code[address + 4] !== Rest.refuse);
    return this.next('p', test, code[address + TEST_SIZE] !== 0);
  }

  private isConstituent(position: string, mask: number): string {
    return `(c = ${this.element(position)}, ${this.hasSyntax(position, mask)})`;
  }

  /** Whether `assertion` holds at `p`. It says in JavaScript what `Matcher.holds` does. */
  assertion(assertion: number): string {
    const isOfSymbols = assertion === Assertion.symbolStart || assertion === Assertion.symbolEnd;
    const mask = isOfSymbols ? SYMBOL_MASK : WORD_MASK;
    const before = this.isConstituent('(p - 1)', mask);
    const after = this.isConstituent('p', mask);
    const splits = isOfSymbols ? 'false' : 'm.splitsWord(p)';
    const boundary = `(p === begin || p === end || (${before} ? !${after} || ${splits} : ${after}))`;
    switch (assertion) {
      case Assertion.lineStart:
        return `(p === begin || ${this.element('(p - 1)')} === 10)`;
      case Assertion.lineEnd:
        return `(p === end || ${this.element('p')} === 10)`;
      case Assertion.wordBoundary:
        return boundary;
      case Assertion.notWordBoundary:
        return `!${boundary}`;
      case Assertion.wordStart:
      case Assertion.symbolStart:
        return `(p < limit && ${after} && (p === begin || !${before} || ${splits}))`;
      case Assertion.wordEnd:
      case Assertion.symbolEnd:
        return `(p !== begin && ${before} && (p === end || !${after} || ${splits}))`;
      case Assertion.textStart:
        return '(p === begin)';
      default:
        return assertion === Assertion.textEnd ? '(p === end)' : '(p === m.point)';
    }
  }
}
