/** The primitives that measure, reach and indent to columns. */
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { checkFixnum, checkWholeNumber } from '../../object/check.ts';
import { t } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';
import { currentBuffer, setPoint } from '../buffer/current.ts';
import { saneTabWidth } from '../character/width.ts';
import { deleteRange, Edit, insertChar } from '../edit/change.ts';
import { lineStart } from '../motion/lines.ts';
import { ColumnScan, currentColumn, indentationAt } from './scan.ts';

const TAB = 9;
const SPACE = 32;

const indentTabsMode = defvar('indent-tabs-mode', t, { type: 'boolean', local: 'when-set' });

defun('current-column', { min: 0, max: 0 }, currentColumn);

defun('current-indentation', { min: 0, max: 0 }, () =>
  indentationAt(currentBuffer, lineStart(currentBuffer, currentBuffer.point)),
);

function indentTo(goal: number, leastSpaces: number): number {
  let column = currentColumn();
  const target = Math.max(goal, column + leastSpaces);
  if (indentTabsMode.isSet) {
    const width = saneTabWidth();
    const tabs = Math.floor(target / width) - Math.floor(column / width);
    insertChar(TAB, tabs, Edit.inherit);
    if (tabs > 0) column = target - (target % width);
  }
  insertChar(SPACE, target - column, Edit.inherit);
  return target;
}

defun('indent-to', { min: 1, max: 2, interactive: 'NIndent to column: ' }, (column, minimum) =>
  indentTo(checkFixnum(column), minimum === nil ? 0 : checkFixnum(minimum)),
);

/** Makes the tab that `scan` has just passed end at `goal` in spaces, and leaves the text after it in its column. */
function splitTab({ previousPosition, previousColumn, column }: ColumnScan, goal: number): void {
  setPoint(previousPosition);
  insertChar(SPACE, goal - previousColumn, Edit.inherit);
  const { point } = currentBuffer;
  deleteRange(point, point + 1);
  indentTo(column, 0);
  setPoint(currentBuffer.clip(point));
}

defun('move-to-column', { min: 1, max: 2, interactive: 'NMove to column: ' }, (column, force) => {
  const buffer = currentBuffer;
  const goal = checkWholeNumber(column);
  const scan = new ColumnScan(buffer.point).advance(buffer.end, goal);
  setPoint(scan.position);
  if (force !== nil && scan.column > goal && buffer.charAt(scan.previousPosition) === TAB) {
    splitTab(scan, goal);
    return goal;
  }
  return force === t && scan.column < goal ? indentTo(goal, 0) : scan.column;
});
