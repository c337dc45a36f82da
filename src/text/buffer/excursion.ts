/** `save-excursion`, and the rest of what the evaluator needs from buffers. */
import { type Cleanup, recordUnwind } from '../../eval/bindings.ts';
import { setScopeHost } from '../../eval/locals.ts';
import { nil } from '../../object/value.ts';
import { makeMarker } from '../marker/marker.ts';
import { LispBuffer } from './buffer.ts';
import { bufferOrCurrent, currentBuffer, saveCurrentBuffer, setCurrentBuffer, setPoint } from './current.ts';
import { bufferViews } from './observer.ts';
import { saveRestriction } from './restriction.ts';

class Excursion implements Cleanup {
  private readonly point = makeMarker(currentBuffer, currentBuffer.point);
  private readonly window = bufferViews === null ? nil : bufferViews.selectedWindowOn(currentBuffer);

  unwind(): void {
    const { buffer, position } = this.point;
    if (buffer === null) return;
    this.point.detach();
    setCurrentBuffer(buffer);
    setPoint(buffer.clip(position));
    if (this.window !== nil) bufferViews?.restoreWindowPoint(this.window, buffer);
  }
}

/** Records on the binding stack that the current buffer and its point are to be restored. */
export function saveExcursion(): void {
  recordUnwind(new Excursion());
}

setScopeHost({
  scopeOf: bufferOrCurrent,
  valueOf: (scope) => (scope instanceof LispBuffer ? scope : nil),
  saveCurrentBuffer,
  saveExcursion,
  saveRestriction,
});
