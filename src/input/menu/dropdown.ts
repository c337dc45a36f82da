/** A menu on a text terminal: a box of choices over the frame, which the keys of `tty-menu-navigation-map` move in. */
import { nameOf } from '../../display/face/attributes.ts';
import type { Paint } from '../../display/face/palette.ts';
import { frameView } from '../../display/layout/view.ts';
import { redisplay, showMatrix } from '../../display/redisplay/frame.ts';
import { layOutLine, paintLine } from '../../display/redisplay/paint.ts';
import { inhibitRedisplay } from '../../display/redisplay/variables.ts';
import { tty } from '../../display/terminal/device.ts';
import type { Matrix } from '../../display/terminal/matrix.ts';
import { recordUnwind, specbind, withUnwinding } from '../../eval/bindings.ts';
import { carSafe, cdrSafe, Cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { stringWidth } from '../../text/character/width.ts';
import { invoke, valueOf } from '../invoke.ts';
import { readKeySequence } from '../keyboard/key-sequence.ts';
import { commandKeys } from '../keyboard/records.ts';
import { overridingTerminalLocalMap } from '../keymap/active.ts';

export interface Choice {
  readonly text: string;
  readonly isEnabled: boolean;
  readonly value: Value;
}

export interface Dropdown {
  readonly title: string;
  readonly choices: readonly Choice[];
  /** Where the title's text starts. */
  readonly column: number;
  readonly row: number;
}

export type Outcome = Choice | 'cancelled' | 'next-menu' | 'previous-menu';

function widthOf(text: string): number {
  return stringWidth(makeString(text));
}

class OpenMenu {
  private readonly menu: Dropdown;
  private readonly background: Matrix;
  private readonly width: number;
  private readonly height: number;
  private readonly left: number;
  private readonly top: number;
  private selected = 0;
  private firstShown = 0;

  constructor(menu: Dropdown, background: Matrix) {
    // The echo area stays free.
    const lines = background.rows.length - 1;
    this.menu = menu;
    this.background = background;
    this.width = menu.choices.reduce((widest, { text }) => Math.max(widest, widthOf(text)), 0) + 2;
    this.left = Math.max(0, Math.min(menu.column - 1, background.columns - this.width));
    this.top = Math.max(0, Math.min(menu.row, lines - 1 - menu.choices.length));
    this.height = Math.max(1, Math.min(menu.choices.length, lines - 1 - this.top));
  }

  run(): Outcome {
    for (;;) {
      this.draw();
      const { events, binding } = readKeySequence(nil, false);
      const command = events.length === 0 ? 'tty-menu-exit' : nameOf(binding);
      if (command === 'tty-menu-exit') return 'cancelled';
      if (command === 'tty-menu-next-menu') return 'next-menu';
      if (command === 'tty-menu-prev-menu') return 'previous-menu';
      if (command === 'tty-menu-next-item') this.select(this.selected + 1);
      if (command === 'tty-menu-prev-item') this.select(this.selected - 1);
      if (command === 'tty-menu-mouse-movement') this.selectUnderMouse();
      if (command !== 'tty-menu-select') continue;
      const isMiss = events.at(-1) instanceof Cons && !this.selectUnderMouse();
      const choice = this.menu.choices[this.selected];
      return isMiss || !choice.isEnabled ? 'cancelled' : choice;
    }
  }

  private select(index: number): void {
    const { length } = this.menu.choices;
    this.selected = (index + length) % length;
    this.firstShown = Math.max(Math.min(this.firstShown, this.selected), this.selected - this.height + 1);
  }

  private selectUnderMouse(): boolean {
    const place = cdrSafe(invoke('mouse-position'));
    const [x, y] = [Number(carSafe(place)) - this.left, Number(cdrSafe(place)) - this.top - 1];
    const isInside = x >= 0 && x < this.width && y >= 0 && y < this.height;
    if (isInside) this.select(this.firstShown + y);
    return isInside;
  }

  private draw(): void {
    const { menu, background, left, top, width } = this;
    const matrix = background.copy();
    const view = frameView();
    const drawLine = (row: number, text: string, paint: Paint, from: number, to: number): void => {
      paintLine(matrix.rowAt(row), layOutLine(view, makeString(text), paint), paint, from, to);
    };
    const paintOf = (isEnabled: boolean, isSelected: boolean): Paint => {
      const paint = view.palette.basic(isEnabled ? 'tty-menu-enabled-face' : 'tty-menu-disabled-face');
      return isSelected ? view.palette.merge(intern('tty-menu-selected-face'), paint) : paint;
    };
    drawLine(top, ` ${menu.title} >`, paintOf(true, true), left, left + widthOf(menu.title) + 4);
    menu.choices.slice(this.firstShown, this.firstShown + this.height).forEach(({ text, isEnabled }, index) => {
      drawLine(
        top + 1 + index,
        ` ${text}`,
        paintOf(isEnabled, this.firstShown + index === this.selected),
        left,
        left + width,
      );
    });
    matrix.cursor = { row: top + 1 + this.selected - this.firstShown, column: left };
    showMatrix(matrix);
  }
}

/** Shows `menu` until the user chooses or leaves. */
export function runDropdown(menu: Dropdown): Outcome {
  redisplay();
  const background = tty?.shown ?? null;
  if (background === null || menu.choices.length === 0) return 'cancelled';
  return withUnwinding(() => {
    const { events, sequenceStart } = commandKeys;
    recordUnwind(() => {
      Object.assign(commandKeys, { events, sequenceStart });
      showMatrix(background);
    });
    specbind(inhibitRedisplay.symbol, t);
    specbind(overridingTerminalLocalMap, valueOf('tty-menu-navigation-map'));
    specbind(intern('echo-keystrokes'), 0);
    commandKeys.events = [];
    return new OpenMenu(menu, background).run();
  });
}
