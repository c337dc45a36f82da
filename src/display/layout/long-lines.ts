/** The bounds of lines, remembered for one that is so long that finding them at every step would be felt. */
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import type { BufferText } from '../../text/buffer/text.ts';
import { longLineThreshold } from '../../text/buffer/variables.ts';
import { lineEnd, lineStart } from '../../text/motion/lines.ts';

export interface Line {
  readonly start: number;
  readonly end: number;
}

const SHORTEST_REMEMBERED = 5000;

const remembered = new WeakMap<
  LispBuffer,
  { line: Line; text: BufferText; tick: number; begin: number; end: number }
>();

export function lineAround(buffer: LispBuffer, position: number): Line {
  const { text, begin, end } = buffer;
  const known = remembered.get(buffer);
  const isCurrent = known?.text === text && known.tick === text.charsTick && known.begin === begin && known.end === end;
  if (isCurrent && position >= known.line.start && position <= known.line.end) return known.line;
  const line = { start: lineStart(buffer, position), end: lineEnd(buffer, position) };
  if (line.end - line.start >= SHORTEST_REMEMBERED)
    remembered.set(buffer, { line, text, tick: text.charsTick, begin, end });
  return line;
}

/** Whether the line of `position` is so long that only the text nearby is looked at. */
export function isInLongLine(buffer: LispBuffer, position: number): boolean {
  const { start, end } = lineAround(buffer, position);
  return end - start > longLineThreshold.integerOr(Infinity);
}
