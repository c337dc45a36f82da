/** The log of messages. Adding to it runs no hook, and leaves other buffers' state alone. */
import { withUnwinding } from '../../eval/bindings.ts';
import { call0, call2 } from '../../eval/call.ts';
import { defvar } from '../../eval/defvar.ts';
import { checkString } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import { type LispString, makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { checkBuffer, saveCurrentBuffer, setCurrentBuffer } from '../../text/buffer/current.ts';
import { findBuffer } from '../../text/buffer/registry.ts';
import type { BufferText } from '../../text/buffer/text.ts';
import { bufferUndoList } from '../../text/buffer/variables.ts';
import { deleteRange, Edit, insertString, plainSubstring } from '../../text/edit/index.ts';
import { makeMarker } from '../../text/marker/marker.ts';

export const messageLogMax = defvar('message-log-max', 1000);
const messagesBufferName = defvar('messages-buffer-name', () => makeString('*Messages*'));

const logMode = intern('messages-buffer-mode');

const NEWLINE = 10;
const REPEATS = /^ \[(\d+) times\]$/;

function enterLog(): LispBuffer {
  const name = checkString(messagesBufferName.value);
  const existing = findBuffer(name.text);
  const buffer = existing ?? checkBuffer(call2(intern('get-buffer-create'), name, nil));
  setCurrentBuffer(buffer);
  if (buffer !== existing && logMode.definition !== nil) call0(logMode);
  return buffer;
}

/** The start of the line that the newline before `position` ends. */
function previousLineStart({ text }: LispBuffer, position: number): number {
  return position <= 2 ? 1 : text.lastIndexOf(NEWLINE, 0, position - 2) + 2;
}

function lineBetween(buffer: LispBuffer, start: number, next: number): string {
  return plainSubstring(buffer, start, next - 1).text;
}

/** How often `line` has now been said if it repeats `previous`, 1 if it takes up its "...", else 0. */
function repetitions(previous: string, line: string): number {
  if (previous.startsWith(line)) {
    const rest = previous.slice(line.length);
    return rest === '' ? 2 : Number(REPEATS.exec(rest)?.[1] ?? -1) + 1;
  }
  const dots = previous.indexOf('...');
  return dots >= 0 && line.startsWith(previous.slice(0, dots + 3)) ? 1 : 0;
}

/** Merges the last line with the one before if it repeats that, and says whether it did. */
function foldRepetition(buffer: LispBuffer): boolean {
  const start = previousLineStart(buffer, buffer.end);
  if (start === 1) return false;
  const before = previousLineStart(buffer, start);
  const count = repetitions(lineBetween(buffer, before, start), lineBetween(buffer, start, buffer.end));
  if (count > 0) deleteRange(before, start, Edit.silent);
  if (count > 1) {
    buffer.point = buffer.end - 1;
    insertString(makeString(` [${count} times]`), Edit.silent);
  }
  return count > 0;
}

/** How many lines the log had when it was last added to, which saves counting while nothing else edits it. */
const counted = { text: null as BufferText | null, tick: 0, lines: 0 };

function countLines(text: BufferText): number {
  return counted.text === text && counted.tick === text.charsTick ? counted.lines : text.newlines.before(text.length);
}

/** Cuts the log, which has `lines`, to its limit. */
function dropOldLines({ text }: LispBuffer, lines: number): void {
  const limit = messageLogMax.integerOr(-1);
  const kept = limit < 0 ? lines : Math.min(lines, limit);
  let cut = 0;
  for (let count = kept; count < lines; count++) cut = text.indexOf(NEWLINE, cut, text.length) + 1;
  if (cut > 0) deleteRange(1, cut + 1, Edit.silent);
  counted.text = text;
  counted.tick = text.charsTick;
  counted.lines = kept;
}

/** Adds `message` as a line of its own. Point and the end of the accessible part follow if they were at the end. */
export function logMessage(message: LispString): void {
  if (!messageLogMax.isSet) return;
  withUnwinding(() => {
    saveCurrentBuffer();
    const buffer = enterLog();
    bufferUndoList.value = t;
    const begin = makeMarker(buffer, buffer.begin);
    const [end, point] = [buffer.end, buffer.point].map((at) => (at < buffer.limit ? makeMarker(buffer, at) : null));
    buffer.restrict(1, buffer.limit);
    buffer.point = buffer.end;
    const lines = countLines(buffer.text) + message.text.split('\n').length;
    insertString(makeString(`${message.text}\n`), Edit.silent);
    dropOldLines(buffer, foldRepetition(buffer) ? lines - 1 : lines);
    buffer.point = point?.position ?? buffer.limit;
    buffer.restrict(begin.position, end?.position ?? buffer.limit);
    for (const marker of [begin, end, point]) marker?.detach();
  });
}
