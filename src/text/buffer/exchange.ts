/** Changing a buffer's text wholesale: for another buffer's, or between characters and bytes. */
import { defun } from '../../eval/define.ts';
import { requote } from '../../eval/quoting.ts';
import { byteToChar, isRawByte, charByteLength } from '../../object/character.ts';
import { IntervalTree } from '../../object/interval/tree.ts';
import { list } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { t, truth } from '../../object/symbol.ts';
import { encodeUtf8, sequenceAt, sequenceLength } from '../../object/utf8.ts';
import { nil, type Value } from '../../object/value.ts';
import { isRecordingUndo, pushUndoEntry } from '../undo/record.ts';
import type { LispBuffer } from './buffer.ts';
import { checkBuffer, currentBuffer } from './current.ts';
import type { GapBuffer } from './gap.ts';
import { bufferObservers } from './observer.ts';
import { Tally } from './tally.ts';
import {
  bidiDisplayReordering,
  bidiParagraphDirection,
  bidiParagraphSeparateRe,
  bidiParagraphStartRe,
  bufferUndoList,
  enableMultibyteCharacters,
  markActive,
  pointBeforeScroll,
} from './variables.ts';

const SWAPPED_FIELDS = ['text', 'point', 'begin', 'end', 'multibyte', 'overlays', 'mark', 'restriction'] as const;
const SWAPPED_VARIABLES = [
  bufferUndoList,
  markActive,
  enableMultibyteCharacters,
  bidiDisplayReordering,
  bidiParagraphDirection,
  bidiParagraphSeparateRe,
  bidiParagraphStartRe,
];

/** Makes `buffer` the owner of the markers and overlays that came with its new text. */
function claimText(buffer: LispBuffer, tick: number): void {
  const { text } = buffer;
  for (const marker of text.markers.all) marker.buffer = buffer;
  for (const overlay of buffer.overlays?.all() ?? []) overlay.buffer = buffer;
  text.modifiedTick = text.charsTick = tick;
  pointBeforeScroll.setIn(buffer, nil);
}

defun('buffer-swap-text', { min: 1, max: 1 }, (value) => {
  const first = currentBuffer;
  const second = checkBuffer(value);
  if (!second.isLive) error(requote("Cannot swap a dead buffer's text"));
  if (first.base !== null || second.base !== null) error(requote("Cannot swap indirect buffers's text"));
  if (first.family !== null || second.family !== null) error('One of the buffers to swap has indirect buffers');
  const fieldsOf = (buffer: LispBuffer): object => Object.fromEntries(SWAPPED_FIELDS.map((key) => [key, buffer[key]]));
  const firstFields = fieldsOf(first);
  Object.assign(first, fieldsOf(second));
  Object.assign(second, firstFields);
  for (const variable of SWAPPED_VARIABLES) {
    const [mine, theirs] = [variable.valueIn(first), variable.valueIn(second)];
    if (mine === theirs) continue;
    variable.setIn(first, theirs);
    variable.setIn(second, mine);
  }
  // A cache that goes by a buffer's ticks must not mistake the new text for the old.
  const tick = Math.max(first.text.modifiedTick, second.text.modifiedTick) + 1;
  claimText(first, tick);
  claimText(second, tick);
  for (const observer of bufferObservers) observer.swapped?.(first, second);
  return nil;
});

/** Running totals of the bytes that `chars` take when a raw byte is one. */
function externalSizes(chars: GapBuffer): Tally {
  return new Tally(chars, (elements, start, end) => {
    let bytes = 0;
    for (let at = start; at < end; at++) bytes += isRawByte(elements[at]) ? 1 : charByteLength(elements[at]);
    return bytes;
  });
}

/** Moves every position that refers to the text of `buffer`. */
function remapPositions(buffer: LispBuffer, convert: (position: number) => number): void {
  const { text } = buffer;
  text.markers.rearrange(1, Infinity, convert);
  for (const member of buffer.family ?? [buffer]) {
    member.point = convert(member.point);
    member.begin = convert(member.begin);
    member.end = convert(member.end);
    member.overlays?.remap(convert);
  }
  const old = text.intervals;
  if (old === null) return;
  const intervals = (text.intervals = new IntervalTree(0));
  old.forEach(0, old.length, (_start, end, plist) => {
    intervals.append(convert(end + 1) - 1 - intervals.length, plist);
  });
}

function convertToBytes(buffer: LispBuffer): void {
  const { text } = buffer;
  const sizes = externalSizes(text);
  remapPositions(buffer, (position) => sizes.before(position - 1) + 1);
  const bytes = encodeUtf8(text.view(0, text.length), 'external');
  text.clear();
  text.adopt(bytes);
}

/** A position inside a character's bytes goes to its end. Unless `decodes`, each byte stays one character. */
function convertToCharacters(buffer: LispBuffer, decodes: boolean): void {
  const { text } = buffer;
  const bytes = new Uint8Array(text.view(0, text.length));
  text.clear();
  text.insertElements(0, decodes ? decodeOwnBytes(bytes) : new Uint32Array(bytes).map(byteToChar));
  if (text.length === bytes.length) return;
  const sizes = externalSizes(text);
  remapPositions(buffer, (position) => (position === 1 ? 1 : sizes.lastIndexWithin(position - 2) + 2));
}

/** Reads the internal encoding, except that the two bytes which spell a raw byte stay two raw bytes. */
function decodeOwnBytes(bytes: Uint8Array): Uint32Array {
  const chars = new Uint32Array(bytes.length);
  let count = 0;
  for (let at = 0; at < bytes.length; count++) {
    const lead = bytes[at];
    const char = lead < 0xc2 ? -1 : sequenceAt(bytes, at, bytes.length, 'internal');
    chars[count] = char < 0 ? byteToChar(lead) : char;
    at += char < 0 ? 1 : sequenceLength(lead);
  }
  return chars.subarray(0, count);
}

export const setBufferMultibyte = defun('set-buffer-multibyte', { min: 1, max: 1 }, (flag): Value => {
  const buffer = currentBuffer;
  const { text } = buffer;
  const multibyte = flag !== nil;
  if (buffer.base !== null) error(requote("Cannot do `set-buffer-multibyte' on an indirect buffer"));
  if (multibyte === buffer.multibyte) return flag;
  if (buffer.isNarrowed) error('Changing multibyteness in a narrowed buffer');
  if (!text.isAscii) {
    if (multibyte) convertToCharacters(buffer, flag === t);
    else convertToBytes(buffer);
  }
  if (isRecordingUndo(buffer)) {
    pushUndoEntry(buffer, list(intern('apply'), intern('set-buffer-multibyte'), truth(!multibyte)));
  }
  for (const member of buffer.family ?? [buffer]) {
    member.multibyte = multibyte;
    enableMultibyteCharacters.setIn(member, truth(multibyte));
  }
  for (const observer of bufferObservers) observer.multibyteChanged?.(buffer);
  return flag;
});
