/** The items of the menu bar and of the tab bar. */
import { callSafely, elementsOf } from '../../display/safely.ts';
import { liveFrame } from '../../display/screen.ts';
import { tty } from '../../display/terminal/device.ts';
import { defun } from '../../eval/define.ts';
import { checkFixnum } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import type { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer } from '../../text/buffer/current.ts';
import { observeBuffers } from '../../text/buffer/observer.ts';
import { markActive } from '../../text/buffer/variables.ts';
import { stringWidth } from '../../text/character/width.ts';
import { valueOf } from '../invoke.ts';
import { activeMaps } from '../keymap/active.ts';
import { Lookup, lookupEvent } from '../keymap/lookup.ts';
import { type MenuItem, menuItemsOf } from './items.ts';

/** The menu bar's items, and what they were worked out for. */
let known: { readonly state: readonly unknown[]; readonly items: MenuItem[] } | undefined;

function itemsOf(bar: string, keymaps: readonly Value[]): MenuItem[] {
  return menuItemsOf(keymaps.toReversed().map((keymap) => lookupEvent(keymap, intern(bar), Lookup.autoload)));
}

function barKeymaps(): Value[] {
  return activeMaps(valueOf('overriding-local-map-menu-flag') !== nil);
}

function menuBarItems(): MenuItem[] {
  const state = [currentBuffer, currentBuffer.text.isModified, markActive.value, modeLineTick, ...barKeymaps()];
  if (known?.state.length === state.length && known.state.every((part, index) => part === state[index]))
    return known.items;
  callSafely(intern('run-hooks'), intern('activate-menubar-hook'), intern('menu-bar-update-hook'));
  const last = elementsOf(valueOf('menu-bar-final-items'));
  const items = itemsOf('menu-bar', barKeymaps()).filter((item) => item.isEnabled && item.definition !== nil);
  items.sort((a, b) => last.indexOf(a.event) - last.indexOf(b.event));
  known = { state, items };
  return items;
}

/** Counts calls of `force-mode-line-update`, which also ask for new menus. */
let modeLineTick = 0;

export function watchMenuBar(): void {
  observeBuffers({ modeLineChanged: () => modeLineTick++ });
}

export function barLabels(bar: 'menu-bar' | 'tab-bar'): LispString[] {
  return (bar === 'menu-bar' ? menuBarItems() : itemsOf(bar, barKeymaps())).map(({ label }) => label);
}

/** The item of the menu bar that is `offset` places from the one in the column `x`, and where it starts. */
export function menuBarEntryAt(x: number, offset: number): { item: MenuItem; column: number } | undefined {
  let end = 0;
  const entries = menuBarItems().map((item) => {
    const column = end;
    end += stringWidth(item.label) + 1;
    return { item, column };
  });
  const index = entries.findLastIndex(({ column }) => column <= x);
  return index < 0 || x >= end ? undefined : entries.at((index + offset) % entries.length);
}

defun('menu-bar-menu-at-x-y', { min: 2, max: 3 }, (x, y, designator) => {
  const frame = liveFrame(designator);
  if (tty === null || checkFixnum(y) < 0 || checkFixnum(y) >= frame.menuBarLines) return nil;
  return menuBarEntryAt(checkFixnum(x), 0)?.item.event ?? nil;
});
