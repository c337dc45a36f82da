/** Point, the characters around it, and motion by characters. */
import { defun } from '../../eval/define.ts';
import { checkFixnum, checkPosition } from '../../object/check.ts';
import { signal } from '../../object/signal.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer, setPoint } from '../buffer/current.ts';
import { Marker } from '../marker/marker.ts';

const NEWLINE = 10;

defun('point', { min: 0, max: 0 }, () => currentBuffer.point);
defun('point-min', { min: 0, max: 0 }, () => currentBuffer.begin);
defun('point-max', { min: 0, max: 0 }, () => currentBuffer.end);
defun('bobp', { min: 0, max: 0 }, () => truth(currentBuffer.point === currentBuffer.begin));
defun('eobp', { min: 0, max: 0 }, () => truth(currentBuffer.point === currentBuffer.end));

defun('bolp', { min: 0, max: 0 }, () => {
  const buffer = currentBuffer;
  return truth(buffer.point === buffer.begin || buffer.charAt(buffer.point - 1) === NEWLINE);
});

defun('eolp', { min: 0, max: 0 }, () => {
  const buffer = currentBuffer;
  return truth(buffer.point === buffer.end || buffer.charAt(buffer.point) === NEWLINE);
});

defun('following-char', { min: 0, max: 0 }, () => {
  const buffer = currentBuffer;
  return buffer.point < buffer.end ? buffer.charAt(buffer.point) : 0;
});

defun('preceding-char', { min: 0, max: 0 }, () => {
  const buffer = currentBuffer;
  return buffer.point > buffer.begin ? buffer.charAt(buffer.point - 1) : 0;
});

defun('char-after', { min: 0, max: 1 }, (position) => {
  const buffer = currentBuffer;
  const at = position === nil ? buffer.point : checkPosition(position);
  return at >= buffer.begin && at < buffer.end ? buffer.charAt(at) : nil;
});

defun('char-before', { min: 0, max: 1 }, (position) => {
  const buffer = currentBuffer;
  const at = position === nil ? buffer.point : checkPosition(position);
  return at > buffer.begin && at <= buffer.end ? buffer.charAt(at - 1) : nil;
});

const READ_POSITION = '(goto-char--read-natnum-interactive "Go to char: ")';

defun('goto-char', { min: 1, max: 1, interactive: READ_POSITION }, (position) => {
  const target = position instanceof Marker ? position.toPosition() : checkFixnum(position, 'integer-or-marker-p');
  setPoint(currentBuffer.clip(target));
  return position;
});

/** Point gets as far as it can before the error. */
function moveBy(distance: number): Value {
  const buffer = currentBuffer;
  const target = buffer.point + distance;
  const reachable = buffer.clip(target);
  setPoint(reachable);
  return reachable === target ? nil : signal(target < reachable ? 'beginning-of-buffer' : 'end-of-buffer');
}

defun('forward-char', { min: 0, max: 1, interactive: '^p' }, (count) => moveBy(count === nil ? 1 : checkFixnum(count)));

defun('backward-char', { min: 0, max: 1, interactive: '^p' }, (count) =>
  moveBy(count === nil ? -1 : -checkFixnum(count)),
);

defun('position-bytes', { min: 1, max: 1 }, (value) => {
  const position = checkPosition(value);
  return position < 1 || position > currentBuffer.limit ? nil : currentBuffer.positionToByte(position);
});

defun('byte-to-position', { min: 1, max: 1 }, (value) => {
  const buffer = currentBuffer;
  const byte = checkFixnum(value);
  if (byte < 1 || (byte > buffer.limit && byte > buffer.positionToByte(buffer.limit))) return nil;
  return buffer.byteToPosition(byte);
});

defun('gap-position', { min: 0, max: 0 }, () => currentBuffer.text.gapStart + 1);
defun('gap-size', { min: 0, max: 0 }, () => currentBuffer.text.gapSize);
