/** The interpreter of programs: one attempt to match at one position. */
import { unitAt } from '../object/character.ts';
import { type Matcher, TextKind } from './matcher.ts';
import { AHEAD_SIZE, Op, type Program, RECORD_SIZE, Rest, TEST_SIZE } from './program.ts';

/** Where the characters from `from` on that pass the test at `test` end, at `stop` at the latest. */
function endOfRun(matcher: Matcher, program: Program, test: number, from: number, stop: number): number {
  const { code } = program;
  const { units, array, gap, shift } = matcher;
  const isString = matcher.kind === TextKind.string;
  const rest = code[test + 4];
  let position = from;
  for (; position < stop; position++) {
    const element = isString ? unitAt(units, position) : array[position < gap ? position - 1 : position + shift];
    if (element < 0x80 && ((code[test + (element >> 5)] >> element) & 1) !== 0) continue;
    if (rest === Rest.refuse || !matcher.restAdmits(program, rest, position, element)) break;
  }
  matcher.fuel -= position - from;
  return position;
}

/** Whether the AHEAD at `address` passes for `element`, which is -1 at the limit. */
function isAhead(code: Int32Array, address: number, element: number): boolean {
  if (element >>> 7 === 0) return ((code[address + (element >> 5)] >> element) & 1) !== 0;
  return code[address + (element < 0 ? TEST_SIZE : 4)] !== 0;
}

/** The last position from `from` down to `floor` where the AHEAD at `address` passes, or less than `floor`. */
function giveBack(matcher: Matcher, code: Int32Array, address: number, from: number, floor: number): number {
  let position = from;
  while (position >= floor && !isAhead(code, address, position < matcher.limit ? matcher.at(position) : -1)) position--;
  return position;
}

/**
 * Where a match from `start` ends, or -1. With `wantsLongest`, every way to match is tried. The
 * registers of groups must be unset, as they are again after a failure.
 */
export function attempt(matcher: Matcher, program: Program, start: number, wantsLongest: boolean): number {
  const { code } = program;
  const { registers, limit } = matcher;
  let { stack } = matcher;
  let top = 0;
  let pc = 0;
  let position = start;
  let floor = 0;
  let longest = -1;
  let longestRegisters: Int32Array | null = null;

  // Each case goes on with `continue`, or fails with `break`. Labels are literals for the sake of a jump table.
  for (;;) {
    const op = code[pc];
    const element = op <= 4 && position < limit ? matcher.at(position) : -1;
    switch (op) {
      case 0 satisfies typeof Op.char:
        if (element !== code[pc + 1] && element !== code[pc + 2]) break;
        position++;
        pc += 3;
        continue;
      case 1 satisfies typeof Op.wideChar: {
        const char = element + matcher.wideBase;
        if (element < 0x80 || (char !== code[pc + 1] && char !== code[pc + 2])) break;
        position++;
        pc += 3;
        continue;
      }
      case 2 satisfies typeof Op.test:
        if (element < 0) break;
        if (element >= 0x80 || ((code[pc + 1 + (element >> 5)] >> element) & 1) === 0) {
          if (!matcher.restAdmits(program, code[pc + TEST_SIZE], position, element)) break;
        }
        position++;
        pc += 1 + TEST_SIZE;
        continue;
      case 3 satisfies typeof Op.branch:
        if (!isAhead(code, pc + 1, element)) {
          pc = code[pc + 1 + AHEAD_SIZE];
          continue;
        }
        if (code[pc + 2 + AHEAD_SIZE] !== 0) {
          stack[top] = code[pc + 1 + AHEAD_SIZE];
          stack[top + 1] = position;
          top += RECORD_SIZE;
        }
        pc += 3 + AHEAD_SIZE;
        continue;
      case 4 satisfies typeof Op.dispatch:
        pc = code[pc + 1 + (element >>> 7 === 0 ? element : 0x80)];
        continue;
      case 5 satisfies typeof Op.run: {
        const max = code[pc + 2 + TEST_SIZE];
        floor = position + code[pc + 1 + TEST_SIZE];
        position = endOfRun(matcher, program, pc + 1, position, max < limit - position ? position + max : limit);
        if (pc === program.leadingRun) matcher.leadingRunEnd = position;
        if (position < floor) break;
        pc += 3 + TEST_SIZE;
        continue;
      }
      case 6 satisfies typeof Op.giveBack:
        position = giveBack(matcher, code, pc + 1, position, floor);
        if (position < floor) break;
        if (position > floor) {
          stack[top] = pc;
          stack[top + 1] = position - 1;
          stack[top + 2] = floor;
          top += RECORD_SIZE;
        }
        pc += 1 + AHEAD_SIZE;
        continue;
      case 7 satisfies typeof Op.jump:
        pc = code[pc + 1];
        continue;
      case 8 satisfies typeof Op.loop:
        stack = matcher.stackWithRoom(top + program.headroom);
        matcher.spend(1);
        pc = code[pc + 1];
        continue;
      case 9 satisfies typeof Op.open:
      case 13 satisfies typeof Op.reset:
      case 15 satisfies typeof Op.round: {
        const register = code[pc + 1];
        stack[top] = ~register;
        stack[top + 1] = registers[register];
        stack[top + 2] = registers[register + 1];
        top += RECORD_SIZE;
        if (op === Op.round) {
          registers[register + 1] = ++registers[register] > code[pc + 2] ? position : -1;
          pc += 3;
        } else {
          registers[register] = op === Op.open ? position : 0;
          registers[register + 1] = -1;
          pc += 2;
        }
        continue;
      }
      case 10 satisfies typeof Op.close:
        registers[code[pc + 1] + 1] = position;
        pc += 2;
        continue;
      case 11 satisfies typeof Op.assert:
        if (!matcher.holds(code[pc + 1], position)) break;
        pc += 2;
        continue;
      case 12 satisfies typeof Op.reference:
        position = matcher.repeatedText(program, registers[code[pc + 1]], registers[code[pc + 1] + 1], position);
        if (position < 0) break;
        pc += 2;
        continue;
      case 14 satisfies typeof Op.count: {
        const count = registers[code[pc + 1]];
        if (count < code[pc + 2]) pc = code[pc + 4];
        else if (count === code[pc + 3] || registers[code[pc + 1] + 1] === position) pc = code[pc + 5];
        else pc += 6;
        continue;
      }
      default:
        if (!wantsLongest || position === limit) return position;
        if (position > longest) {
          longest = position;
          longestRegisters = registers.slice(0, program.registerCount);
        }
    }

    do {
      if (top === 0) {
        if (longestRegisters !== null) registers.set(longestRegisters);
        return longest;
      }
      top -= RECORD_SIZE;
      pc = stack[top];
      position = stack[top + 1];
      floor = stack[top + 2];
      if (pc < 0) {
        registers[~pc] = position;
        registers[~pc + 1] = floor;
      }
    } while (pc < 0);
    matcher.spend(1);
  }
}
