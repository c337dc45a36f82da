/** Searching: choosing the positions where a match is attempted. */
import { attempt, endOfRun } from './interpret.ts';
import type { Matcher } from './matcher.ts';
import type { Program } from './program.ts';

/** Over a shorter stretch, making the prefix's table is not worth it. */
const PREFIX_STRETCH = 64;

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
  return interpretSearch(matcher, program, first, last, wantsLongest);
}
