/**
 * The program of a backtracking machine, which both tiers run.
 *
 * Registers come in pairs: the bounds of each group, then the count and the starting position of
 * each loop that needs them. A record on the backtracking stack is three numbers: an address with a
 * position and the floor of a run, or the complement of a register with the old contents of its pair.
 */
import type { CharSet } from './char-set.ts';
import type { Matcher } from './matcher.ts';
import { type CaseFolding, rules } from './rules.ts';
import type { StartFinder } from './start.ts';

/**
 * A TEST is four words of bits for ASCII and a `Rest`. An AHEAD is a test, and 1 if it passes at the
 * limit. The instructions up to `dispatch` look at the next character.
 */
export const Op = {
  /** CHAR OTHER: one of two ASCII characters. */
  char: 0,
  /** CHAR OTHER: one of two other characters. */
  wideChar: 1,
  /** TEST: one character that passes. */
  test: 2,
  /** AHEAD TARGET KEEP: jumps if the test fails, and otherwise, if KEEP is 1, on backtracking. */
  branch: 3,
  /** 129 TARGETS: jumps by the next character. The last target is for all but ASCII. */
  dispatch: 4,
  /** TEST MIN MAX: as many characters as pass. The floor is where MIN of them end. */
  run: 5,
  /** AHEAD: gives characters of the run back, down to its floor, until the test passes. */
  giveBack: 6,
  /** TARGET */
  jump: 7,
  /** TARGET: a jump backwards, which makes room on the stack and polls. */
  loop: 8,
  /** REGISTER */
  open: 9,
  /** REGISTER */
  close: 10,
  /** ASSERTION */
  assert: 11,
  /** REGISTER: the text of a group again. */
  reference: 12,
  /** REGISTER: starts counting. */
  reset: 13,
  /** REGISTER MIN MAX BODY EXIT: jumps if the count, or an empty round, leaves no choice. */
  count: 14,
  /** REGISTER MIN: counts a round. */
  round: 15,
  match: 16,
} as const;

export const TEST_SIZE = 5;
export const AHEAD_SIZE = TEST_SIZE + 1;
export const RECORD_SIZE = 3;

/**
 * What a test does with a character that its bits do not admit. From `firstSet` up, it asks that
 * set about those beyond ASCII; from `askAlways` down, about all of them.
 */
export const Rest = {
  refuse: 0,
  admitWide: 1,
  firstSet: 2,
  /** Less a mask of syntax classes: the character's syntax decides. */
  syntax: -1,
  askAlways: -0x20000,
} as const;

export type Anchor = 'none' | 'line' | 'text' | 'point' | 'word' | 'symbol';

/** Where a match from `start` ends, or -1, as the interpreter's `attempt` says, on one kind of text. */
export type CompiledAttempt = (matcher: Matcher, start: number) => number;

export class Program {
  code: Int32Array;
  readonly sets: CharSet[] = [];
  /** The address of each test whose bits depend on the syntax table, with its set. */
  readonly syntaxTests: { readonly address: number; readonly set: CharSet }[] = [];
  readonly folding: CaseFolding | null;
  readonly lastGroup: number;
  registerCount: number;
  /** How far the stack can grow between two `loop` instructions. */
  headroom = 0;
  usesSyntax = false;

  /** What is known of where a match can start. */
  readonly anchor: Anchor;
  readonly starts: StartFinder;
  /** The address of a `run` such that, if a match fails, so do all that start within that run. */
  leadingRun = -1;

  /** The work that the interpreter has done, and the JavaScript for each `TextKind`: `null` if there can be none. */
  heat = 0;
  readonly compiled: (CompiledAttempt | null | undefined)[] = [undefined, undefined, undefined, undefined];
  private boundSyntax: Int32Array | null = null;

  constructor(anchor: Anchor, starts: StartFinder, lastGroup: number, folding: CaseFolding | null) {
    this.code = NO_CODE;
    this.anchor = anchor;
    this.starts = starts;
    this.lastGroup = lastGroup;
    this.registerCount = 2 * (lastGroup + 1);
    this.folding = folding;
  }

  /** Brings the tests up to date with the current syntax table. */
  bindSyntax(): void {
    if (this.syntaxTests.length === 0) return;
    const syntax = rules.asciiSyntax();
    if (syntax === this.boundSyntax) return;
    this.boundSyntax = syntax;
    for (const { address, set } of this.syntaxTests) {
      const { bits0, bits1, bits2, bits3 } = set.summary();
      this.code.set([bits0, bits1, bits2, bits3], address);
    }
  }
}

const NO_CODE = new Int32Array(0);
