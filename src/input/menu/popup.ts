/** Menus that pop up. */
import { defun } from '../../eval/define.ts';
import { checkList } from '../../object/check.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';

function declineMenu(position: Value): Value {
  if (position !== t) checkList(position);
  return nil;
}

defun('x-popup-menu', { min: 2, max: 2 }, declineMenu);
defun('x-popup-dialog', { min: 2, max: 3 }, declineMenu);
