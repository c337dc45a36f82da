/** Searching: attempts at the positions where a match can start, by the tier that suits the program. */
import { jitMode } from '../jit/mode.ts';
import { generateAttempt } from './generate.ts';
import { attempt } from './interpret.ts';
import type { Matcher } from './matcher.ts';
import type { Program } from './program.ts';

/** A program is compiled once the interpreter has done this much work on it, and more for each of its words. */
const HOT = 400_000;
const HOT_PER_WORD = 10_000;
/** The work that an attempt counts as, beside its loops and its backtracking. */
const ATTEMPT_WORK = 8;

function interpret(matcher: Matcher, program: Program, start: number, wantsLongest: boolean): number {
  const { fuel } = matcher;
  const end = attempt(matcher, program, start, wantsLongest);
  if (program.heat < HOT + HOT_PER_WORD * program.code.length) {
    program.heat += ATTEMPT_WORK + Math.abs(fuel - matcher.fuel);
  } else if (jitMode !== 'off' && program.compiled[matcher.kind] === undefined) {
    program.compiled[matcher.kind] = generateAttempt(program, matcher.kind);
  }
  return end;
}

/**
 * Tries the positions from `from` to `to` of the matcher's text, which may be downwards, and returns
 * the first where `program` matches, or -1. Neither may be beyond the matcher's limit.
 */
export function search(matcher: Matcher, program: Program, from: number, to: number, wantsLongest: boolean): number {
  const { anchor, starts, compiled } = program;
  let next = from;
  let last = to;
  if (anchor === 'text' || anchor === 'point') {
    next = last = anchor === 'text' ? matcher.begin : matcher.point;
    if (next < Math.min(from, to) || next > Math.max(from, to)) return -1;
  }
  const isBackward = last < next;
  const { kind } = matcher;
  if (jitMode === 'eager' && compiled[kind] === undefined) compiled[kind] = generateAttempt(program, kind);
  for (let isPrepared = false; ; isPrepared = true) {
    const start = isBackward ? starts.previous(matcher, next, last) : starts.next(matcher, next, last);
    if (start < 0) return -1;
    if (!isPrepared) matcher.prepare(program);
    matcher.leadingRunEnd = start;
    const fast = wantsLongest || jitMode === 'off' ? null : (compiled[kind] ?? null);
    const end = fast === null ? interpret(matcher, program, start, wantsLongest) : fast(matcher, start);
    if (end >= 0) {
      matcher.registers[0] = start;
      matcher.registers[1] = end;
      return start;
    }
    // A long literal may have been compared to its end, in no loop that counts.
    matcher.spend(ATTEMPT_WORK + (program.code.length >> 6));
    next = isBackward ? start - 1 : matcher.leadingRunEnd + 1;
  }
}
