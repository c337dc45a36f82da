/** The terminal that frames are drawn on. A batch run has none. */
import { findValue } from '../../eval/variables.ts';
import { hostTextToBytes } from '../../host/bytes.ts';
import { unlessFailing } from '../../host/failure.ts';
import type { OpenFile } from '../../host/files.ts';
import type { TerminalDevice } from '../../host/terminal.ts';
import { cdrSafe, Cons } from '../../object/cons.ts';
import { assq } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { nil } from '../../object/value.ts';
import { alistGet } from '../alist.ts';
import { selectedFrame } from '../screen.ts';
import { ENTER, LEAVE, moveCursor } from './escapes.ts';
import type { Matrix } from './matrix.ts';
import type { Terminal } from './terminal.ts';

export class Tty {
  readonly device: TerminalDevice;
  readonly terminal: Terminal;
  /** False while the run is suspended. */
  isOpen = false;
  /** What the terminal shows, or `null` if that is not known. */
  shown: Matrix | null = null;
  /** Gets a copy of all output. */
  script: OpenFile | null = null;
  allowsUnderline = true;

  constructor(device: TerminalDevice, terminal: Terminal) {
    this.device = device;
    this.terminal = terminal;
  }

  /** The device's own number of colors, unless the `tty-color-mode` parameter says otherwise. */
  get colors(): number {
    const mode = alistGet(selectedFrame().parameters, intern('tty-color-mode'));
    const count =
      typeof mode === 'number' ? mode : cdrSafe(assq(mode, findValue(intern('tty-color-mode-alist')) ?? nil));
    return typeof count === 'number' && count !== 0 ? Math.max(0, count) : this.device.colors;
  }

  write(text: string): void {
    this.device.write(text);
    const { script } = this;
    if (script !== null) unlessFailing(() => script.write(hostTextToBytes(text), null));
  }

  open(): void {
    if (this.isOpen) return;
    this.device.open();
    this.isOpen = true;
    this.shown = null;
    this.write(ENTER + this.modeStrings('tty-mode-set-strings'));
    this.planExit();
  }

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.write(this.farewell());
    this.device.close();
  }

  /** Tells the host how to restore the terminal, which changes as Lisp turns on modes. */
  planExit(): void {
    this.device.onAbruptEnd?.(this.farewell());
  }

  private farewell(): string {
    return `${this.modeStrings('tty-mode-reset-strings')}${moveCursor(this.device.size().lines - 1, 0)}${LEAVE}`;
  }

  private modeStrings(parameter: string): string {
    let text = '';
    for (let tail = alistGet(this.terminal.parameters, intern(parameter)); tail instanceof Cons; tail = tail.cdr) {
      if (tail.car instanceof LispString) text += tail.car.text;
    }
    return text;
  }
}

export let tty: Tty | null = null;

export function setTty(attached: Tty): void {
  tty = attached;
}
