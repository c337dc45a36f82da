/** What the %-constructs of a mode line stand for. The window's buffer, or the one asked about, is current. */
import { call1 } from '../../eval/call.ts';
import { charToText, isCharacter } from '../../object/character.ts';
import { intern } from '../../object/obarray.ts';
import { LispString, makeString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer } from '../../text/buffer/current.ts';
import {
  bufferFileCodingSystem,
  bufferFileName,
  bufferReadOnly,
  defaultDirectory,
  modeName,
} from '../../text/buffer/variables.ts';
import { stringWidth } from '../../text/character/width.ts';
import { terminalCodings } from '../../text/coding/attributes.ts';
import { currentColumn } from '../../text/column/scan.ts';
import { countNewlines } from '../../text/motion/lines.ts';
import { nameOf } from '../face/attributes.ts';
import { lastShownEnd } from '../redisplay/state.ts';
import { callSafely, numericSetting, setting } from '../safely.ts';
import type { LiveWindow } from '../window/window.ts';

/** How many recursive edits are in progress, not counting minibuffers. The command loop keeps it. */
export const recursion = { edits: 0 };

const MOST_BRACKETS = 5;
const SIZE_PREFIXES = 'kMGTPEZY';

function textOf(value: Value): string {
  return value instanceof LispString ? value.text : '';
}

function percentage(part: number, whole: number): string {
  return `${String(Math.min(99, Math.ceil((100 * part) / Math.max(1, whole)))).padStart(2)}%`;
}

function humanSize(size: number): string {
  let scaled = size;
  let exponent = 0;
  for (; scaled >= 999.5; exponent++) scaled /= 1000;
  if (exponent === 0) return String(size);
  return (scaled < 9.95 ? scaled.toFixed(1) : String(Math.round(scaled))) + SIZE_PREFIXES[exponent - 1];
}

function describeView(construct: string, window: LiveWindow): string {
  const { begin, end } = currentBuffer;
  const top = window.start.position;
  const bottom = lastShownEnd(window);
  const [showsTop, showsBottom] = [top <= begin, bottom >= end];
  const above = percentage(top - begin, end - begin);
  const through = percentage(bottom - begin, end - begin);
  if (showsTop && showsBottom) return construct === 'q' ? 'All   ' : 'All';
  if (construct === 'q')
    return `${showsTop ? '0' : above.trim().slice(0, -1)}-${showsBottom ? '100%' : through.trim()}`;
  if (showsBottom) return 'Bottom';
  if (construct === 'P') return showsTop ? `Top${through}` : through;
  if (showsTop) return 'Top';
  return construct === 'o' ? percentage(top - begin, top - begin + end - bottom) : above;
}

function mnemonicOf(coding: Value): string {
  if (!currentBuffer.multibyte) return ' ';
  const mnemonic = coding === nil ? nil : callSafely(intern('coding-system-mnemonic'), coding);
  return isCharacter(mnemonic) ? charToText(mnemonic) : '-';
}

function lineEndOf(coding: Value): string {
  const type = coding === nil ? nil : callSafely(intern('coding-system-eol-type'), coding);
  const mnemonic = setting(`eol-mnemonic-${typeof type === 'number' ? ['unix', 'dos', 'mac'][type] : 'undecided'}`);
  return isCharacter(mnemonic) ? charToText(mnemonic) : textOf(mnemonic);
}

function describeCodings(withLineEnd: boolean): string {
  const { input, output } = terminalCodings.value;
  const coding = bufferFileCodingSystem.value;
  return [input, output, coding].map(mnemonicOf).join('') + (withLineEnd ? lineEndOf(coding) : '');
}

function brackets(bracket: string): string {
  if (recursion.edits <= MOST_BRACKETS) return bracket.repeat(recursion.edits);
  return bracket === '[' ? '[[[... ' : ' ...]]]';
}

function lineNumber(): string | number {
  const { begin, end, point } = currentBuffer;
  if (end - begin > numericSetting('line-number-display-limit', Infinity)) return '??';
  return countNewlines(currentBuffer, begin, point) + 1;
}

function processStatus(): string {
  const process = call1(intern('get-buffer-process'), currentBuffer);
  return process === nil ? 'no process' : nameOf(call1(intern('process-status'), process));
}

function remoteMark(): string {
  const directory = defaultDirectory.value;
  return directory instanceof LispString && callSafely(intern('file-remote-p'), directory) !== nil ? '@' : '-';
}

const CONSTRUCTS: Partial<Record<string, (window: LiveWindow) => string | number>> = {
  '%': () => '%',
  '*': () => (bufferReadOnly.isSet ? '%' : currentBuffer.text.isModified ? '*' : '-'),
  '+': () => (currentBuffer.text.isModified ? '*' : bufferReadOnly.isSet ? '%' : '-'),
  '&': () => (currentBuffer.text.isModified ? '*' : '-'),
  '[': () => brackets('['),
  ']': () => brackets(']'),
  '@': remoteMark,
  b: () => textOf(currentBuffer.name),
  c: currentColumn,
  C: () => currentColumn() + 1,
  f: () => textOf(bufferFileName.value),
  F: ({ frame }) => frame.name.text,
  i: () => currentBuffer.end - currentBuffer.begin,
  I: () => humanSize(currentBuffer.end - currentBuffer.begin),
  l: lineNumber,
  m: () => textOf(modeName.value),
  M: () => textOf(setting('global-mode-string')),
  n: () => (currentBuffer.isNarrowed ? ' Narrow' : ''),
  o: (window) => describeView('o', window),
  p: (window) => describeView('p', window),
  P: (window) => describeView('P', window),
  q: (window) => describeView('q', window),
  s: processStatus,
  z: () => describeCodings(false),
  Z: () => describeCodings(true),
};

/** A number is padded to `width` on the left, and text on the right. */
export function expandConstruct(construct: string, width: number, window: LiveWindow): string {
  const expansion = CONSTRUCTS[construct]?.(window) ?? '';
  if (typeof expansion === 'number' || construct === 'I') return String(expansion).padStart(width);
  return expansion + ' '.repeat(Math.max(0, width - stringWidth(makeString(expansion))));
}
