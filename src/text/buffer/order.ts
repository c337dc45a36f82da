/** The buffer list as frames see it, and choosing a buffer from it. */
import { call0, call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { listFrom } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from './buffer.ts';
import { bufferNamed } from './create.ts';
import { checkBuffer } from './current.ts';
import { bufferObservers, bufferViews } from './observer.ts';
import { addToBufferList, liveBuffers, removeFromBufferList, runBufferListHook } from './registry.ts';

const SPACE = 32;
const makeScratch = intern('get-scratch-buffer-create');

defun('buffer-list', { min: 0, max: 1 }, (frame) => {
  const shown = frame === nil ? null : (bufferViews?.frameBuffers(frame) ?? null);
  if (shown === null) return listFrom(liveBuffers());
  const buried = bufferViews?.buriedBuffers(frame) ?? [];
  const others = liveBuffers().filter((buffer) => !shown.includes(buffer) && !buried.includes(buffer));
  return listFrom([...shown, ...others, ...buried.toReversed()]);
});

defun('bury-buffer-internal', { min: 1, max: 1 }, (value) => {
  const buffer = checkBuffer(value);
  if (!buffer.isLive) return nil;
  removeFromBufferList(buffer);
  addToBufferList(buffer);
  for (const observer of bufferObservers) observer.buried?.(buffer);
  runBufferListHook(buffer);
  return nil;
});

function isCandidate(buffer: LispBuffer, excluded: Value): boolean {
  return buffer !== excluded && buffer.name !== null && buffer.name.at(0) !== SPACE;
}

export const otherBuffer = defun('other-buffer', { min: 0, max: 3 }, (excluded, visibleOk, frame): LispBuffer => {
  const shown = bufferViews?.frameBuffers(frame) ?? null;
  const predicate = bufferViews?.bufferPredicate(shown === null ? nil : frame) ?? nil;
  let fallback: LispBuffer | null = null;
  for (const buffers of [shown ?? bufferViews?.frameBuffers(nil) ?? [], liveBuffers()]) {
    for (const buffer of predicate === nil ? buffers : [...buffers]) {
      if (!isCandidate(buffer, excluded) || (predicate !== nil && call1(predicate, buffer) === nil)) continue;
      if (visibleOk !== nil || bufferViews?.isVisible(buffer) !== true) return buffer;
      fallback ??= buffer;
    }
  }
  return fallback ?? (makeScratch.definition === nil ? bufferNamed('*scratch*') : checkBuffer(call0(makeScratch)));
});

/** A buffer to show in place of `excluded`, found without asking a frame's predicate. */
export function otherBufferSafely(excluded: LispBuffer): LispBuffer {
  return liveBuffers().find((buffer) => isCandidate(buffer, excluded)) ?? bufferNamed('*scratch*');
}
