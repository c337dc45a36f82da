/** The log of messages. Adding to it runs no hook, and leaves other buffers' state alone. */
import { withUnwinding } from '../../eval/bindings.ts';
import { call0, call1, call2 } from '../../eval/call.ts';
import { defvar } from '../../eval/defvar.ts';
import { intern } from '../../object/obarray.ts';
import { type LispString, makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';
import { LispBuffer } from '../../text/buffer/buffer.ts';
import { checkBuffer, saveCurrentBuffer, setCurrentBuffer } from '../../text/buffer/current.ts';
import { bufferUndoList } from '../../text/buffer/variables.ts';
import { deleteRange, Edit, insertString } from '../../text/edit/index.ts';
import { makeMarker } from '../../text/marker/marker.ts';

export const messageLogMax = defvar('message-log-max', 1000);
const messagesBufferName = defvar('messages-buffer-name', () => makeString('*Messages*'));

const NEWLINE = 10;
const REPEATS = /^ \[(\d+) times\]$/;

function enterLog(): LispBuffer {
  const existing = call1(intern('get-buffer'), messagesBufferName.value);
  const buffer = checkBuffer(existing ?? call2(intern('get-buffer-create'), messagesBufferName.value, nil));
  setCurrentBuffer(buffer);
  const mode = intern('messages-buffer-mode');
  if (!(existing instanceof LispBuffer) && mode.definition !== nil) call0(mode);
  return buffer;
}

/** The start of the line that the newline before `position` ends. */
function previousLineStart({ text }: LispBuffer, position: number): number {
  return position <= 2 ? 1 : text.lastIndexOf(NEWLINE, 0, position - 2) + 2;
}

function lineBetween(buffer: LispBuffer, start: number, next: number): string {
  let line = '';
  for (let at = start; at < next - 1; at++) line += String.fromCodePoint(buffer.charAt(at) % 0x110000);
  return line;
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

function foldRepetition(buffer: LispBuffer): void {
  const start = previousLineStart(buffer, buffer.end);
  if (start === 1) return;
  const before = previousLineStart(buffer, start);
  const count = repetitions(lineBetween(buffer, before, start), lineBetween(buffer, start, buffer.end));
  if (count > 0) deleteRange(before, start, Edit.silent);
  if (count > 1) {
    buffer.point = buffer.end - 1;
    insertString(makeString(` [${count} times]`), Edit.silent);
  }
}

function dropOldLines(buffer: LispBuffer): void {
  const limit = messageLogMax.integerOr(-1);
  if (limit < 0) return;
  const { text } = buffer;
  let cut = 0;
  for (let excess = text.newlines.before(text.length) - limit; excess > 0; excess--) {
    cut = text.indexOf(NEWLINE, cut, text.length) + 1;
  }
  if (cut > 0) deleteRange(1, cut + 1, Edit.silent);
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
    insertString(makeString(`${message.text}\n`), Edit.silent);
    foldRepetition(buffer);
    dropOldLines(buffer);
    buffer.point = point?.position ?? buffer.limit;
    buffer.restrict(begin.position, end?.position ?? buffer.limit);
    for (const marker of [begin, end, point]) marker?.detach();
  });
}
