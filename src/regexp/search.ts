/** Searching: choosing the tier, and the positions where the interpreter attempts a match. */
import { jitMode } from '../jit/mode.ts';
import { generateSearch } from './generate.ts';
import { attempt, endOfRun } from './interpret.ts';
import type { Matcher } from './matcher.ts';
import { PREFIX_STRETCH } from './prefix.ts';
import type { CompiledSearch, Program } from './program.ts';

/** A program is compiled once the interpreter has done this much work on it, and more for each of its words. */
const HOT = 200_000;
const HOT_PER_WORD = 1000;
/** The work that a call counts as, beside the characters that it passes. */
const CALL_WORK = 20;
/** The interpreter tries this many starts at a time, so that one long search gets compiled too. */
const SLICE = 1 << 16;

/** The first position from `from` to `to`, by `step`, whose surroundings let a match start, or -1. */
function nextStart(matcher: Matcher, program: Program, from: number, to: number, step: number): number {
  const { first } = program;
  const { begin, limit } = matcher;
  const needsLineStart = program.anchor === 'line';
  for (let position = from; position !== to + step; position += step) {
    if (needsLineStart && position > begin && matcher.at(position - 1) !== 0x0a) continue;
    if (position < limit ? first.admits(matcher.at(position)) : first.atLimit) return position;
  }
  return -1;
}

function interpretSearch(matcher: Matcher, program: Program, from: number, to: number, wantsLongest: boolean): number {
  const step = to < from ? -1 : 1;
  const prefix = to - from > PREFIX_STRETCH ? program.prefix : null;
  for (let next = from; step * (to - next) >= 0;) {
    const start = prefix === null ? nextStart(matcher, program, next, to, step) : prefix.find(matcher, next, to);
    if (start < 0) break;
    const end = attempt(matcher, program, start, wantsLongest);
    if (end >= 0) {
      matcher.registers[0] = start;
      matcher.registers[1] = end;
      return start;
    }
    if ((matcher.fuel -= 4) < 0) matcher.refuel();
    const canSkipRun = program.leadingRun >= 0 && step > 0 && start < to;
    next = (canSkipRun ? endOfRun(matcher, program, program.leadingRun + 1, start, to) : start) + step;
  }
  return -1;
}

function compiledSearch(program: Program, kind: number): CompiledSearch | null {
  if (jitMode === 'off') return null;
  const known = program.compiled[kind];
  if (known !== undefined) return known;
  if (jitMode === 'auto' && program.heat < HOT + HOT_PER_WORD * program.code.length) return null;
  return (program.compiled[kind] = generateSearch(program, kind));
}

/**
 * Tries the positions from `from` to `to` of the matcher's text, which may be downwards, and returns
 * the first where `program` matches, or -1. Neither may be beyond the matcher's limit.
 */
export function search(matcher: Matcher, program: Program, from: number, to: number, wantsLongest: boolean): number {
  let first = from;
  let last = to;
  if (program.anchor === 'text' || program.anchor === 'point') {
    first = last = program.anchor === 'text' ? matcher.begin : matcher.point;
    if (first < Math.min(from, to) || first > Math.max(from, to)) return -1;
  }
  matcher.prepare(program);
  for (;;) {
    const compiled = wantsLongest ? null : compiledSearch(program, matcher.kind);
    if (compiled !== null) return compiled(matcher, first, last);
    const stop = Math.max(first - SLICE, Math.min(last, first + SLICE));
    const { work } = matcher;
    const found = interpretSearch(matcher, program, first, stop, wantsLongest);
    const heat =
      program.heat + CALL_WORK + Math.abs((found < 0 ? stop : found) - first) + Math.abs(matcher.work - work);
    program.heat = Math.min(heat, 0x3fffffff);
    if (found >= 0 || stop === last) return found;
    first = stop + Math.sign(last - stop);
  }
}
