/** The current buffer, and checks of arguments that name buffers and positions in them. */
import { type Cleanup, bindingMark, recordUnwind, unbindTo } from '../../eval/bindings.ts';
import { setCurrentScope } from '../../eval/locals.ts';
import { checkPosition } from '../../object/check.ts';
import { error, outOfRange, wrongType } from '../../object/signal.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispBuffer } from './buffer.ts';

/** Always live, once the runtime has started. */
export let currentBuffer = new LispBuffer(null);

/** `buffer` must be live. */
export function setCurrentBuffer(buffer: LispBuffer): void {
  currentBuffer = buffer;
  setCurrentScope(buffer);
}

class SavedBuffer implements Cleanup {
  private readonly buffer = currentBuffer;

  unwind(): void {
    if (this.buffer.isLive) setCurrentBuffer(this.buffer);
  }
}

/** Records on the binding stack that the current buffer is to be made current again, if it lives. */
export function saveCurrentBuffer(): void {
  recordUnwind(new SavedBuffer());
}

/** `with-current-buffer`. It also undoes whatever `body` bound or recorded. */
export function withCurrentBuffer<T>(buffer: LispBuffer, body: () => T): T {
  const mark = bindingMark();
  saveCurrentBuffer();
  setCurrentBuffer(buffer);
  const result = body();
  unbindTo(mark);
  return result;
}

/** A buffer, live or not. */
export function checkBuffer(value: Value): LispBuffer {
  return value instanceof LispBuffer ? value : wrongType('bufferp', value);
}

export function bufferOrCurrent(value: Value): LispBuffer {
  return value === nil ? currentBuffer : checkBuffer(value);
}

export function checkLive(buffer: LispBuffer): LispBuffer {
  return buffer.isLive ? buffer : error('Selecting deleted buffer');
}

/** Two positions of the current buffer's accessible part, the smaller one first. */
export function checkRegion(start: Value, end: Value): [from: number, to: number] {
  const first = checkPosition(start);
  const second = checkPosition(end);
  const from = first < second ? first : second;
  const to = first < second ? second : first;
  if (from < currentBuffer.begin || to > currentBuffer.end) outOfRange(currentBuffer, start, end);
  return [from, to];
}

let pointMover: ((position: number) => void) | null = null;

/** Has `mover` stand in for `setPoint`, while text properties may have a say in where point goes. */
export function setPointMover(mover: ((position: number) => void) | null): void {
  pointMover = mover;
}

/** Moves point in the current buffer to an accessible position. */
export function setPoint(position: number): void {
  if (pointMover === null) currentBuffer.point = position;
  else pointMover(position);
}
