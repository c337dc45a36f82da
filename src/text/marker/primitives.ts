/** Marker primitives, and the mark. */
import { defineError } from '../../eval/conditions.ts';
import { defun } from '../../eval/define.ts';
import { findValue } from '../../eval/variables.ts';
import { checkFixnum } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import { error, signal } from '../../object/signal.ts';
import { truth } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';
import { bufferOrCurrent, currentBuffer } from '../buffer/current.ts';
import { liveBuffers } from '../buffer/registry.ts';
import { markActive, transientMarkMode } from '../buffer/variables.ts';
import { checkMarker, makeMarker, Marker } from './marker.ts';

const markInactive = defineError('mark-inactive', 'The mark is not active now');
const markEvenIfInactive = intern('mark-even-if-inactive');

defun('make-marker', { min: 0, max: 0 }, () => new Marker());
defun('marker-buffer', { min: 1, max: 1 }, (marker) => checkMarker(marker).buffer);
defun('marker-last-position', { min: 1, max: 1 }, (marker) => checkMarker(marker).position);
defun('marker-insertion-type', { min: 1, max: 1 }, (marker) => truth(checkMarker(marker).advances));

defun('marker-position', { min: 1, max: 1 }, (value) => {
  const marker = checkMarker(value);
  return marker.buffer === null ? nil : marker.position;
});

defun('set-marker-insertion-type', { min: 2, max: 2 }, (marker, type) => {
  checkMarker(marker).setAdvances(type !== nil);
  return type;
});

export const setMarker = defun('set-marker', { min: 2, max: 3 }, (value, position, buffer): Marker => {
  const marker = checkMarker(value);
  const target = bufferOrCurrent(buffer);
  if (position === nil || (position instanceof Marker && position.buffer === null)) marker.detach();
  else if (position instanceof Marker) marker.moveTo(target, position.position);
  else marker.moveTo(target, checkFixnum(position, 'integer-or-marker-p'));
  return marker;
});

defun('copy-marker', { min: 0, max: 2 }, (position, type): Marker => {
  const marker = new Marker();
  marker.advances = type !== nil;
  return setMarker(marker, position, position instanceof Marker ? position.buffer : nil);
});

defun('point-marker', { min: 0, max: 0 }, () => makeMarker(currentBuffer, currentBuffer.point));
defun('point-min-marker', { min: 0, max: 0 }, () => makeMarker(currentBuffer, currentBuffer.begin));
defun('point-max-marker', { min: 0, max: 0 }, () => makeMarker(currentBuffer, currentBuffer.end));
defun('mark-marker', { min: 0, max: 0 }, () => currentBuffer.mark);

/** Comes before a garbage collection, so that it can free the markers that Lisp has dropped. */
export function releaseMarkers(): void {
  for (const { text } of liveBuffers()) text.markers.release();
}

/** The end of the region that is not point. */
function regionMark(): number {
  const { mark } = currentBuffer;
  if (transientMarkMode.isSet && !markActive.isSet && findValue(markEvenIfInactive) === nil) signal(markInactive);
  if (mark.buffer === null) error('The mark is not set now, so there is no region');
  return currentBuffer.clip(mark.position);
}

defun('region-beginning', { min: 0, max: 0 }, () => Math.min(currentBuffer.point, regionMark()));
defun('region-end', { min: 0, max: 0 }, () => Math.max(currentBuffer.point, regionMark()));
