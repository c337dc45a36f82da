/** The direction of paragraphs, and text whose direction is forced. Text is never reordered for display. */
import { recordUnwind, withUnwinding } from '../../eval/bindings.ts';
import { call2 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { checkFixnum, checkString, checkSymbol } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import { signal } from '../../object/signal.ts';
import type { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispBuffer } from '../../text/buffer/buffer.ts';
import { bufferOrCurrent, checkRegion, currentBuffer, setPoint, withCurrentBuffer } from '../../text/buffer/current.ts';
import { bidiDisplayReordering, bidiParagraphDirection } from '../../text/buffer/variables.ts';
import { lineEnd, lineStart } from '../../text/motion/lines.ts';
import { charPropertyAt } from '../../text/property/lookup.ts';
import { invisibilityOf, invisibleSymbol } from '../../text/property/visibility.ts';
import { isLiveWindow } from '../window/window.ts';

const leftToRight = intern('left-to-right');
const rightToLeft = intern('right-to-left');
/** So many characters on either side of point are looked at. */
const LONGEST_PARAGRAPH = 7500;
const BLANKS = [32, 9, 12];
const ISOLATES = ['LRI', 'RLI', 'FSI'];

/** The class of `char` in the Unicode Bidirectional Algorithm. */
function classOf(char: number): string {
  // Plain English then needs no Unicode table to be loaded.
  if ((char | 0x20) >= 0x61 && (char | 0x20) <= 0x7a) return 'L';
  if (char === 32) return 'WS';
  return checkSymbol(call2(intern('get-char-code-property'), char, intern('bidi-class'))).name;
}

/** The direction of the first strong character outside isolates, if there is one. */
function firstDirection(charAt: (index: number) => number, from: number, to: number): Value {
  let depth = 0;
  for (let index = from; index < to; index++) {
    maybeQuit();
    const char = charAt(index);
    const kind = char < 0x41 ? 'ON' : classOf(char);
    if (ISOLATES.includes(kind)) depth++;
    else if (kind === 'PDI') depth = Math.max(0, depth - 1);
    else if (depth === 0 && kind === 'L') return leftToRight;
    else if (depth === 0 && (kind === 'R' || kind === 'AL')) return rightToLeft;
  }
  return nil;
}

function isBlankLine(buffer: LispBuffer, start: number): boolean {
  let position = start;
  while (position < buffer.end && BLANKS.includes(buffer.charAt(position))) position++;
  return position === buffer.end || buffer.charAt(position) === 10;
}

/** Blank lines, and paragraphs without a strong character, take the direction of the text before them. */
function paragraphDirection(buffer: LispBuffer): Value {
  if (!buffer.multibyte || bidiDisplayReordering.valueIn(buffer) === nil) return leftToRight;
  const direction = bidiParagraphDirection.valueIn(buffer);
  const { begin, end: limit, point } = buffer;
  // Each line motion asks, so a paragraph without bounds must not be read to its ends.
  buffer.restrict(buffer.clip(point - LONGEST_PARAGRAPH), buffer.clip(point + LONGEST_PARAGRAPH));
  return withUnwinding(() => {
    recordUnwind(() => {
      buffer.restrict(begin, limit);
    });
    return direction ?? nearestDirection(buffer) ?? leftToRight;
  });
}

function nearestDirection(buffer: LispBuffer): Value {
  let direction: Value = nil;
  let start = lineStart(buffer, buffer.point);
  let end = start;
  while (end < buffer.end && !isBlankLine(buffer, end)) end = buffer.clip(lineEnd(buffer, end) + 1);
  while (direction === nil) {
    while (start > buffer.begin && !isBlankLine(buffer, lineStart(buffer, start - 1)))
      start = lineStart(buffer, start - 1);
    direction = firstDirection((position) => buffer.charAt(position), start, end);
    if (start === buffer.begin) break;
    end = start = lineStart(buffer, start - 1);
  }
  return direction;
}

defun('current-bidi-paragraph-direction', { min: 0, max: 1 }, (buffer) => paragraphDirection(bufferOrCurrent(buffer)));

defun('move-point-visually', { min: 1, max: 1 }, (direction) => {
  const buffer = currentBuffer;
  const step = checkFixnum(direction) > 0 === (paragraphDirection(buffer) === leftToRight) ? 1 : -1;
  if (buffer.point === (step > 0 ? buffer.end : buffer.begin))
    signal(step > 0 ? 'end-of-buffer' : 'beginning-of-buffer');
  let position = buffer.point + step;
  while (
    position > buffer.begin &&
    position < buffer.end &&
    invisibilityOf(charPropertyAt(buffer, position, invisibleSymbol)) > 0
  ) {
    position += step;
  }
  setPoint(position);
  return buffer.point;
});

interface Embedding {
  readonly level: number;
  readonly isIsolate: boolean;
}

/** The first character that explicit formatting puts on a level where it reads otherwise than it is stored. */
function findOverride(charAt: (index: number) => number, from: number, to: number, baseLevel: number): Value {
  const embeddings: Embedding[] = [];
  for (let index = from; index < to; index++) {
    maybeQuit();
    const char = charAt(index);
    if (embeddings.length === 0 && char < 0x202a) continue;
    const kind = classOf(char);
    const level = embeddings.at(-1)?.level ?? baseLevel;
    if (/^(LR|RL|FS)[EOI]$/.test(kind)) {
      const isOdd = kind === 'FSI' ? firstDirection(charAt, index + 1, to) === rightToLeft : kind.startsWith('R');
      embeddings.push({ level: isOdd ? (level + 1) | 1 : (level + 2) & ~1, isIsolate: kind.endsWith('I') });
    } else if (kind === 'PDF') {
      if (embeddings.at(-1)?.isIsolate === false) embeddings.pop();
    } else if (kind === 'PDI') {
      const opener = embeddings.findLastIndex(({ isIsolate }) => isIsolate);
      if (opener >= 0) embeddings.length = opener;
    } else if (kind === 'B') {
      embeddings.length = 0;
    } else if (!['WS', 'S', 'BN'].includes(kind) && level > (kind === 'L' || kind === 'EN' ? baseLevel : 1)) {
      return index;
    }
  }
  return nil;
}

function findInString(string: LispString, from: Value, to: Value, baseLevel: number): Value {
  const end = Math.min(to === nil ? Infinity : checkFixnum(to), string.length);
  return findOverride(
    (index) => string.charAt(index),
    Math.max(0, from === nil ? 0 : checkFixnum(from)),
    end,
    baseLevel,
  );
}

defun('bidi-find-overridden-directionality', { min: 3, max: 4 }, (from, to, object, baseDirection) => {
  const baseLevel = Number(baseDirection === rightToLeft);
  const subject = isLiveWindow(object) ? object.buffer : (object ?? currentBuffer);
  if (!(subject instanceof LispBuffer)) return findInString(checkString(subject), from, to, baseLevel);
  return withCurrentBuffer(subject, () =>
    findOverride((position) => subject.charAt(position), ...checkRegion(from, to), baseLevel),
  );
});
