/**
 * Redisplay. Each one lays out every window of the selected frame afresh into a desired matrix, so no
 * change can be missed, and sends the terminal only what differs from the matrix that it shows.
 */
import { recordUnwind, specbind, withUnwinding } from '../../eval/bindings.ts';
import { callWithArray } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { inhibitQuit } from '../../eval/poll.ts';
import type { TerminalSize } from '../../host/terminal.ts';
import { checkString } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import { LispString, makeString } from '../../object/string.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispBuffer } from '../../text/buffer/buffer.ts';
import { saveCurrentBuffer, setCurrentBuffer } from '../../text/buffer/current.ts';
import { getBuffer } from '../../text/buffer/registry.ts';
import { saveMatchData } from '../../text/search/match-data.ts';
import { noteFaceChange } from '../face/style.ts';
import { applyPendingSizes, followTerminalSize, refitWindows } from '../frame/size.ts';
import { frameView } from '../layout/view.ts';
import { runSafely, setting } from '../safely.ts';
import { checkLiveWindow, liveFrame, selectedFrame, selectedWindow } from '../screen.ts';
import { tty, type Tty } from '../terminal/device.ts';
import { Matrix } from '../terminal/matrix.ts';
import { outputBetween } from '../terminal/update.ts';
import { windowsShowing } from '../window/buffer.ts';
import { isLiveWindow, type LiveWindow } from '../window/window.ts';
import { logPrintedText } from './echo-area.ts';
import { runWindowChangeFunctions } from './hooks.ts';
import { drawMessage, echoed, fitMiniWindow } from './mini-window.ts';
import { layOutLine, paintLine } from './paint.ts';
import { runPreRedisplay } from './placement.ts';
import { inhibitRedisplay } from './variables.ts';
import { drawWindow } from './window.ts';

/** What redisplay needs from the layer that knows keymaps and keys. */
export interface InputView {
  /** The labels of a bar's items, for the selected window. */
  barLabels(bar: 'menu-bar' | 'tab-bar'): readonly LispString[];
  hasInput(): boolean;
}

let inputView: InputView | undefined;
let isRedisplaying = false;

export function setInputView(view: InputView): void {
  inputView = view;
}

function drawBar(matrix: Matrix, bar: 'menu-bar' | 'tab-bar', row: number): void {
  const separator = makeString(bar === 'menu-bar' ? ' ' : '');
  const labels = inputView?.barLabels(bar) ?? [];
  const view = frameView();
  const paint = view.palette.basic(bar === 'menu-bar' ? 'menu' : bar);
  const text = checkString(
    callWithArray(
      intern('concat'),
      labels.flatMap((label) => [label, separator]),
    ),
  );
  paintLine(matrix.rowAt(row), layOutLine(view, text, paint), paint, 0, matrix.columns);
}

/** Sends the terminal what it takes to show `matrix`. */
export function showMatrix(matrix: Matrix): void {
  if (tty?.isOpen !== true) return;
  const output = outputBetween(tty.shown, matrix);
  tty.shown = matrix;
  if (output !== '') tty.write(output);
}

function miniWindow(): LiveWindow {
  return checkLiveWindow(selectedFrame().minibufferWindow);
}

function drawMiniWindow(matrix: Matrix): void {
  const window = miniWindow();
  const hasMessage = echoed.message !== null;
  const cursor = hasMessage ? drawMessage(matrix, window) : drawWindow(matrix, window);
  if (window === selectedWindow() || (hasMessage && setting('cursor-in-echo-area') !== nil)) matrix.cursor = cursor;
}

function drawFrame({ device }: Tty): void {
  followTerminalSize(device.size());
  showMatrix(layOutFrame(device.size()));
}

function layOutFrame(size: TerminalSize): Matrix {
  setCurrentBuffer(selectedWindow().buffer);
  runPreRedisplay(t);
  fitMiniWindow(miniWindow());
  runWindowChangeFunctions();
  const frame = selectedFrame();
  const matrix = new Matrix(size);
  setCurrentBuffer(selectedWindow().buffer);
  if (frame.menuBarLines > 0) drawBar(matrix, 'menu-bar', 0);
  if (frame.tabBarLines > 0) drawBar(matrix, 'tab-bar', frame.menuBarLines);
  for (const window of frame.root.leaves()) {
    runSafely(
      () => window.describe(),
      () => {
        const cursor = isLiveWindow(window) ? drawWindow(matrix, window) : null;
        if (window === frame.selectedWindow && window.showsCursor) matrix.cursor = cursor;
        return nil;
      },
    );
  }
  drawMiniWindow(matrix);
  return matrix;
}

/** Runs `draw` unless drawing is under way or forbidden. */
function guarded(draw: () => void): void {
  if (isRedisplaying || inhibitRedisplay.isSet) return;
  withUnwinding(() => {
    isRedisplaying = true;
    recordUnwind(() => (isRedisplaying = false));
    saveCurrentBuffer();
    saveMatchData();
    specbind(inhibitQuit.symbol, t);
    specbind(intern('deactivate-mark'), setting('deactivate-mark'));
    runSafely(
      () => '(redisplay)',
      () => {
        draw();
        return nil;
      },
    );
  });
}

/** Runs `draw` if there is a terminal to draw on. */
function drawing(draw: (target: Tty) => void): void {
  const target = tty;
  if (target?.isOpen === true) guarded(() => draw(target));
}

/** In batch, redisplay on request places windows and their starts as usual, and shows nothing. */
function redisplayUnseen(): void {
  applyPendingSizes();
  refitWindows(selectedFrame());
  layOutFrame(selectedFrame().size);
}

export function redisplay(): void {
  logPrintedText();
  drawing(drawFrame);
}

/** Shows a new message at once. The other windows stay as they are, unless it needs their room. */
export function redisplayEchoArea(): void {
  drawing((target) => {
    const { shown } = target;
    const window = miniWindow();
    const size = target.device.size();
    const isIntact = shown?.columns === size.columns && shown.rows.length === size.lines;
    if (!isIntact || fitMiniWindow(window) || echoed.message === null) {
      if (shown !== null || echoed.message !== null) drawFrame(target);
      return;
    }
    const matrix = new Matrix(size);
    matrix.cursor = shown.cursor;
    for (let row = 0; row < Math.min(window.y.start, size.lines); row++) matrix.rows[row] = shown.rows[row];
    drawMiniWindow(matrix);
    showMatrix(matrix);
  });
}

/** Has the next redisplay clear the screen and draw everything. */
export function forgetScreen(): Value {
  if (tty !== null) tty.shown = null;
  noteFaceChange();
  return nil;
}

defun('redisplay', { min: 0, max: 1 }, (force) => {
  if (tty === null) {
    if (setting('redisplay-skip-initial-frame') === nil) guarded(redisplayUnseen);
    return t;
  }
  if (setting('executing-kbd-macro') !== nil) return nil;
  if (force === nil && setting('redisplay-dont-pause') === nil && inputView?.hasInput() === true) return nil;
  redisplay();
  return t;
});

defun('redraw-display', { min: 0, max: 0, interactive: '' }, forgetScreen);
defun('redraw-frame', { min: 0, max: 1 }, (frame) => (liveFrame(frame) === selectedFrame() ? forgetScreen() : nil));

// Every redisplay covers every window, so nothing needs to be marked for it.
defun('set-buffer-redisplay', { min: 4, max: 4 }, () => nil);
defun('force-window-update', { min: 0, max: 1 }, (object) => {
  if (object === nil || isLiveWindow(object)) return t;
  const buffer = object instanceof LispString ? getBuffer(object) : object;
  return truth(buffer instanceof LispBuffer && windowsShowing(buffer).length > 0);
});
