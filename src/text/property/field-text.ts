/** The text of the field around a position. */
import { defun } from '../../eval/define.ts';
import { nil, type Value } from '../../object/value.ts';
import { deleteRange } from '../edit/change.ts';
import { bufferSubstring } from '../edit/substring.ts';
import { fieldBeginning, fieldEnd, positionOrPoint } from './field.ts';

function fieldAround(position: Value): [from: number, to: number] {
  const at = positionOrPoint(position);
  return [fieldBeginning(at), fieldEnd(at)];
}

defun('field-string', { min: 0, max: 1 }, (position) => bufferSubstring(...fieldAround(position), true));

defun('field-string-no-properties', { min: 0, max: 1 }, (position) => bufferSubstring(...fieldAround(position), false));

defun('delete-field', { min: 0, max: 1 }, (position) => {
  deleteRange(...fieldAround(position));
  return nil;
});
