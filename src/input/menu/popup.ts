/** Menus and dialogs that pop up. Batch mode has nowhere to show one, so there nothing is ever chosen. */
import { nameOf } from '../../display/face/attributes.ts';
import { LispFrame } from '../../display/frame/frame.ts';
import { callSafely, elementsOf } from '../../display/safely.ts';
import { liveWindow, selectedFrame } from '../../display/screen.ts';
import { tty } from '../../display/terminal/device.ts';
import { isLiveWindow } from '../../display/window/window.ts';
import { defun } from '../../eval/define.ts';
import { isFunction } from '../../eval/definitions.ts';
import { runHook } from '../../eval/hooks.ts';
import { checkFixnum, checkList, checkString } from '../../object/check.ts';
import { car, carSafe, cdr, cdrSafe, Cons, cons } from '../../object/cons.ts';
import { list, listToArray, plistGet } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { signal } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { LispSymbol, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { stringWidth } from '../../text/character/width.ts';
import { invoke } from '../invoke.ts';
import { isKeymap, keymapPrompt } from '../keymap/keymap.ts';
import { menuBarEntryAt } from './bar.ts';
import { type Choice, type Dropdown, runDropdown } from './dropdown.ts';
import { type MenuItem, menuItemsOf } from './items.ts';

function keysOf({ properties, definition }: MenuItem): string {
  const given = plistGet(properties, intern(':keys'));
  const text = isFunction(given) ? callSafely(given) : given;
  if (text instanceof LispString) return checkString(invoke('substitute-command-keys', text)).text;
  const key = definition instanceof LispSymbol ? invoke('where-is-internal', definition, nil, t) : nil;
  const isOnMenu = key instanceof LispVector && nameOf(key.items[0] ?? nil).endsWith('-bar');
  return key === nil || isOnMenu ? '' : checkString(invoke('key-description', key)).text;
}

function isSeparator({ label }: MenuItem): boolean {
  return label.text.startsWith('--');
}

function labelOf(item: MenuItem, hasButtons: boolean): string {
  const { label, button, definition } = item;
  const mark =
    button === null ? '   ' : button.isRadio ? `(${button.isOn ? '*' : ' '})` : `[${button.isOn ? 'X' : ' '}]`;
  const isMarked = hasButtons && !isSeparator(item);
  return `${isMarked ? `${mark} ` : ''}${label.text}${isKeymap(definition) ? ' >' : ''}`;
}

function keymapChoices(keymaps: readonly Value[]): Choice[] {
  const items = menuItemsOf(keymaps).map((item) => ({ ...item }));
  const hasButtons = items.some(({ button }) => button !== null);
  const labels = items.map((item) => labelOf(item, hasButtons));
  const widths = labels.map((label) => stringWidth(makeString(label)));
  const widest = Math.max(...widths);
  return items.map((item, index) => {
    const keys = keysOf(item);
    return {
      text: labels[index] + (keys === '' ? '' : ' '.repeat(widest - widths[index] + 2) + keys),
      isEnabled: item.isEnabled && (item.definition !== nil || isSeparator(item)),
      value: item.definition === nil ? nil : list(item.event),
    };
  });
}

/** Each item is a string, which cannot be chosen, or a string consed on its value. */
function listedChoices(items: Value): Choice[] {
  return listToArray(items)
    .filter((item) => item !== nil)
    .map((item) => ({
      text: checkString(item instanceof Cons ? item.car : item).text,
      isEnabled: item instanceof Cons,
      value: cdrSafe(item),
    }));
}

interface Place {
  readonly column: number;
  readonly row: number;
  readonly isOnMenuBar: boolean;
  /** Whether a click or the menu bar asked for the menu, rather than a program. */
  readonly isForEvent: boolean;
}

function placeOf(position: Value): Place {
  if (position === t) {
    const mouse = cdrSafe(invoke('mouse-position'));
    return { column: Number(carSafe(mouse)), row: Number(cdrSafe(mouse)), isOnMenuBar: false, isForEvent: false };
  }
  const isForEvent = !(car(position) instanceof Cons);
  const second = carSafe(cdrSafe(position));
  const [home = nil, area = nil, offsets = nil] = isForEvent ? elementsOf(second) : [second];
  const [x, y] = isForEvent ? [carSafe(offsets), cdrSafe(offsets)] : elementsOf(car(position));
  const window = home instanceof LispFrame ? null : liveWindow(home);
  return {
    column: checkFixnum(x ?? 0) + (window?.x.start ?? 0),
    row: checkFixnum(y ?? 0) + (window?.y.start ?? 0),
    isOnMenuBar: carSafe(area) === intern('menu-bar'),
    isForEvent,
  };
}

function textOf(title: Value): string {
  return title instanceof LispString ? title.text : '';
}

function contentsOf(menu: Value): Pick<Dropdown, 'title' | 'choices'> {
  const keymaps = isKeymap(menu) ? [menu] : isKeymap(carSafe(menu)) ? listToArray(menu) : null;
  if (keymaps !== null) {
    const title = keymaps.map((keymap) => textOf(keymapPrompt(keymap))).find(Boolean) ?? '';
    return { title, choices: keymapChoices(keymaps) };
  }
  const panes = listToArray(cdr(menu));
  const title = panes.length === 1 ? car(panes[0]) : checkString(car(menu));
  return { title: textOf(title), choices: panes.flatMap((pane) => listedChoices(cdr(pane))) };
}

export const popupMenu = defun('x-popup-menu', { min: 2, max: 2 }, (position, menu): Value => {
  if (position !== t) checkList(position);
  if (tty === null || position === nil) return nil;
  const { column, row, isOnMenuBar, isForEvent } = placeOf(position);
  const contents = contentsOf(menu);
  const title = (isOnMenuBar ? menuBarEntryAt(column, 0)?.item.label.text : undefined) ?? contents.title;
  runHook(intern('x-pre-popup-menu-hook'));
  for (;;) {
    const outcome = runDropdown({ title, choices: contents.choices, column, row: isOnMenuBar ? 0 : row });
    if (typeof outcome !== 'string') return outcome.value;
    if (outcome === 'cancelled') return isForEvent ? nil : signal('quit');
    if (isOnMenuBar) return cons(menuBarEntryAt(column, outcome === 'next-menu' ? 1 : -1)?.column ?? 0, 0);
  }
});

defun('x-popup-dialog', { min: 2, max: 3 }, (position, contents) => {
  if (position !== t && !(position instanceof LispFrame) && !isLiveWindow(position)) checkList(position);
  if (tty === null) return nil;
  const title = checkString(car(contents));
  const { columns, lines } = selectedFrame().size;
  const corner = list((columns >> 1) - (stringWidth(title) >> 1) - 1, (lines >> 1) - 1);
  return popupMenu(list(corner, selectedFrame()), list(title, contents));
});
