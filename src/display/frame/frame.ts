/** The frame object. On a text terminal a pixel is a character cell. */
import { makeHashTable } from '../../object/hash-table.ts';
import { Opaque } from '../../object/opaque.ts';
import { defineStoredType } from '../../object/persistence.ts';
import type { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { LispWindow } from '../window/window.ts';

export interface FrameSize {
  readonly columns: number;
  readonly lines: number;
}

export class LispFrame extends Opaque {
  readonly terminal: Terminal;
  name: LispString;
  parameters: Value = nil;
  root: LispWindow;
  readonly minibufferWindow: LispWindow;
  selectedWindow: LispWindow;
  /** The whole size, and the lines of it that are below the menu bar and the tab bar. */
  size: FrameSize;
  textLines: number;
  /** A whole size to lay the windows out in at the next wait. */
  pendingSize: FrameSize | null = null;
  menuBarLines = 0;
  tabBarLines = 0;
  /** The buffers that were shown here and those that were buried here, latest first. */
  buffers: LispBuffer[] = [];
  buriedBuffers: LispBuffer[] = [];
  /** The vectors of attributes of the frame's faces, by name. */
  readonly faces = makeHashTable('eq');
  focus: Value = nil;
  hasStateChanged = false;

  /** The root window and the minibuffer window take `firstWindowId` and the next, and have no size yet. */
  constructor(terminal: Terminal, name: LispString, size: FrameSize, firstWindowId: number) {
    super();
    this.terminal = terminal;
    this.name = name;
    this.size = size;
    this.textLines = size.lines;
    this.root = this.selectedWindow = new LispWindow(this, firstWindowId);
    this.minibufferWindow = new LispWindow(this, firstWindowId + 1);
  }

  override get typeName(): string {
    return 'frame';
  }

  /** Where Emacs prints an address, the first window's number tells frames apart. */
  override describe(): string {
    return `${this.isLive ? '' : 'dead '}frame ${this.name.text} 0x${this.minibufferWindow.id.toString(16).padStart(12, '0')}`;
  }

  get isLive(): boolean {
    return this.minibufferWindow.buffer !== null;
  }

  get topMargin(): number {
    return this.menuBarLines + this.tabBarLines;
  }
}

/** The live windows of `frames` in cyclic order, each frame's minibuffer window after its others. */
export function liveWindowsOf(frames: readonly LispFrame[]): LispWindow[] {
  const windows: LispWindow[] = [];
  for (const { root, minibufferWindow } of frames) root.leaves(windows).push(minibufferWindow);
  return windows;
}

defineStoredType('frame', LispFrame, {
  blank: () => Object.create(LispFrame.prototype) as LispFrame,
  fields: [
    'terminal',
    'name',
    'parameters',
    'root',
    'minibufferWindow',
    'selectedWindow',
    'size',
    'textLines',
    'pendingSize',
    'menuBarLines',
    'tabBarLines',
    'buffers',
    'buriedBuffers',
    'faces',
    'focus',
    'hasStateChanged',
  ],
});
