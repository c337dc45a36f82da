/** Changing the case of buffer text. Characters are overwritten, so markers and properties stay put. */
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { withBinding } from '../../eval/bindings.ts';
import { checkCons, checkFixnum } from '../../object/check.ts';
import { listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import type { LispString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { checkRegion, currentBuffer, setPoint } from '../buffer/current.ts';
import { bufferUndoList } from '../buffer/variables.ts';
import { Edit, insertString, prepareToOverwrite, signalAfterChange, substringOf } from '../edit/index.ts';
import { scanWords } from '../syntax/word.ts';
import { isRecordingUndo, recordDeletion, recordInsertion } from '../undo/record.ts';
import { Caser, type Casing } from './caser.ts';

const regionExtractFunction = defvar('region-extract-function', nil);

/** Makes the one character at `position` into all of `replacement`. The caller records that for undo. */
function expand(position: number, replacement: LispString): void {
  const buffer = currentBuffer;
  const { point } = buffer;
  buffer.text.setAt(position - 1, replacement.at(0));
  buffer.point = position + 1;
  withBinding(bufferUndoList.symbol, t, () => {
    insertString(replacement.slice(1, replacement.length), Edit.silent | Edit.inherit | Edit.beforeMarkers);
  });
  buffer.point = point > position ? point + replacement.length - 1 : point;
}

/** Changes the case of an accessible range, and returns where it ends afterwards. */
export function caseRange(casing: Casing, from: number, to: number): number {
  if (from === to) return to;
  prepareToOverwrite(from, to);
  const buffer = currentBuffer;
  const { text, multibyte } = buffer;
  const start = buffer.clip(from);
  const oldEnd = buffer.clip(to);
  if (isRecordingUndo(buffer)) recordDeletion(buffer, start, substringOf(buffer, start, oldEnd), false);
  const caser = new Caser(casing, true);
  let end = oldEnd;
  let firstChange = Infinity;
  let lastChange = 0;
  for (let position = start; position < end; position++) {
    const char = text.at(position - 1);
    const cased = multibyte ? caser.full(char, position + 1 < end ? text.at(position) : -1) : caser.byte(char);
    if (cased === char) continue;
    firstChange = Math.min(firstChange, position);
    if (typeof cased === 'number') {
      text.setAt(position - 1, cased);
    } else {
      expand(position, cased);
      position += cased.length - 1;
      end += cased.length - 1;
    }
    lastChange = position + 1;
  }
  recordInsertion(buffer, start, end - start);
  const changed = lastChange - firstChange;
  if (changed > 0) signalAfterChange(firstChange, changed - (end - oldEnd), changed);
  return end;
}

function caseRegion(casing: Casing, start: Value, end: Value, isNoncontiguous: Value): Value {
  if (isNoncontiguous === nil) {
    caseRange(casing, ...checkRegion(start, end));
    return nil;
  }
  for (const bounds of listToArray(call1(regionExtractFunction.value, intern('bounds')))) {
    caseRange(casing, ...checkRegion(checkCons(bounds).car, checkCons(bounds).cdr));
  }
  return nil;
}

function caseWords(casing: Casing, argument: Value): Value {
  const count = checkFixnum(argument);
  const { point, begin, end } = currentBuffer;
  const found = scanWords(point, count);
  const other = found !== 0 ? found : count > 0 ? end : begin;
  setPoint(caseRange(casing, Math.min(point, other), Math.max(point, other)));
  return nil;
}

const ON_REGION = { min: 2, max: 3, interactive: '(list (region-beginning) (region-end) (region-noncontiguous-p))' };
const ON_WORDS = { min: 1, max: 1, interactive: 'p' };

defun('upcase-region', ON_REGION, (start, end, pieces) => caseRegion('up', start, end, pieces));
defun('downcase-region', ON_REGION, (start, end, pieces) => caseRegion('down', start, end, pieces));
defun('capitalize-region', ON_REGION, (start, end, pieces) => caseRegion('capitalize', start, end, pieces));
defun('upcase-initials-region', ON_REGION, (start, end, pieces) => caseRegion('initials', start, end, pieces));
defun('upcase-word', ON_WORDS, (count) => caseWords('up', count));
defun('downcase-word', ON_WORDS, (count) => caseWords('down', count));
defun('capitalize-word', ON_WORDS, (count) => caseWords('capitalize', count));
