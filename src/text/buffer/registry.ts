/** The live buffers: by name, and in the order of `buffer-list`. */
import { concat } from '../../data/string/concat.ts';
import { runHook } from '../../eval/hooks.ts';
import { checkString } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import { defineRoot } from '../../object/persistence.ts';
import { error } from '../../object/signal.ts';
import { type LispString, makeString } from '../../object/string.ts';
import type { Value } from '../../object/value.ts';
import { LispBuffer } from './buffer.ts';

const byName = defineRoot('buffers-by-name', () => new Map<string, LispBuffer>());
const inOrder = defineRoot('buffer-list', (): LispBuffer[] => []);

const bufferListUpdateHook = intern('buffer-list-update-hook');

/** Most recently selected first. Copy it before running Lisp. */
export function liveBuffers(): readonly LispBuffer[] {
  return inOrder.value;
}

export function findBuffer(name: string): LispBuffer | null {
  return byName.value.get(name) ?? null;
}

/** `get-buffer`. */
export function getBuffer(bufferOrName: Value): LispBuffer | null {
  return bufferOrName instanceof LispBuffer ? bufferOrName : findBuffer(checkString(bufferOrName).text);
}

/** Like `getBuffer`, but signals if no buffer has the name. The result may be dead. */
export function existingBuffer(bufferOrName: Value): LispBuffer {
  return getBuffer(bufferOrName) ?? error(`No buffer named ${checkString(bufferOrName).text}`);
}

/** Gives `buffer` a name that is free, or with `null` takes its name away. */
export function setBufferName(buffer: LispBuffer, name: LispString | null): void {
  const old = buffer.name;
  // Lisp may have changed the string that `buffer-name` gave it.
  if (old !== null && !byName.value.delete(old.text)) {
    for (const [key, other] of byName.value) if (other === buffer) byName.value.delete(key);
  }
  buffer.lastName = old ?? name;
  buffer.name = name;
  if (name !== null) byName.value.set(name.text, buffer);
}

export function addToBufferList(buffer: LispBuffer): void {
  inOrder.value.push(buffer);
}

export function removeFromBufferList(buffer: LispBuffer): void {
  const buffers = inOrder.value;
  if (buffers[buffers.length - 1] === buffer) buffers.pop();
  else if (buffers.includes(buffer)) buffers.splice(buffers.lastIndexOf(buffer), 1);
}

/** Tells Lisp that the buffer list has changed on account of `buffer`. */
export function runBufferListHook(buffer: LispBuffer): void {
  if (!buffer.inhibitsHooks) runHook(bufferListUpdateHook);
}

/** Puts a live buffer first in the list, as selecting its window does, and runs the hook. */
export function recordBuffer(buffer: LispBuffer): void {
  if (inOrder.value[0] !== buffer) {
    removeFromBufferList(buffer);
    inOrder.value.unshift(buffer);
  }
  runBufferListHook(buffer);
}

function withSuffix(name: LispString, suffix: string): LispString {
  return concat([name, makeString(suffix)]);
}

/** `generate-new-buffer-name`. A name that is `acceptable` will do even if it is taken. */
export function uniqueBufferName(name: LispString, acceptable: string | null = null): LispString {
  const isFree = (text: string): boolean => text === acceptable || findBuffer(text) === null;
  if (isFree(name.text)) return name;
  // Internal buffers can be very many, and counting up through them would take long.
  const stem = name.text.startsWith(' ') ? withSuffix(name, `-${Math.floor(Math.random() * 1_000_000)}`) : name;
  const { text } = stem;
  if (isFree(text)) return stem;
  let number = 2;
  while (!isFree(`${text}<${number}>`)) number++;
  return withSuffix(stem, `<${number}>`);
}
