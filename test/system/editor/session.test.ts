/** Starting, interrupting, suspending and ending the editor. Each run starts from a shell, which gets the terminal back. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { eventually, Pane } from './tmux.ts';

const ELAND = path.resolve(import.meta.dirname, '../../../bin/eland.js');
const NOTE_PID = `--eval '(write-region (format "%d" (emacs-pid)) nil "pid")'`;

let folder;
let pane;

const read = (name) =>
  fs.existsSync(path.join(folder, name)) ? fs.readFileSync(path.join(folder, name), 'utf8') : null;

async function start(args, expected = 'F1', variables = {}) {
  pane = new Pane(folder, 'shell', ['sh', '-i'], { PS1: 'shell> ', ELAND, ...variables });
  pane.type(`\`stty -g > before; "$ELAND" ${args}\` RET`);
  await pane.shows(expected);
}

async function expectTerminalRestored() {
  expect(
    await eventually(
      () => pane.ask('alternate_on'),
      (isOn) => isOn === '0',
    ),
  ).toBe('0');
  await eventually(
    () => pane.text(),
    (text) => text.trimEnd().endsWith('shell>'),
  );
  pane.type('`stty -g > after` RET');
  expect(await eventually(() => read('after'), Boolean)).toBe(read('before'));
  expect(['cursor_flag', 'wrap_flag', 'keypad_cursor_flag', 'mouse_any_flag'].map((flag) => pane.ask(flag))).toEqual([
    '1',
    '1',
    '0',
    '0',
  ]);
}

beforeEach(() => {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'eland-session-'));
});

afterEach(async () => {
  await pane?.close();
  fs.rmSync(folder, { recursive: true, force: true });
});

test('a file is edited and saved, and leaving restores the terminal', async () => {
  await start('-Q -f xterm-mouse-mode new.txt', '(Text)');
  pane.type('`héllo` C-x C-s C-x C-c');
  await expectTerminalRestored();
  expect(read('new.txt')).toBe('héllo\n');
});

test('the init file is loaded, and an error in it is shown', async () => {
  fs.mkdirSync(path.join(folder, '.emacs.d'));
  fs.writeFileSync(
    path.join(folder, '.emacs.d/init.el'),
    '(setq initial-scratch-message "from init" inhibit-startup-screen t) (car 1)',
  );
  await start('-nw', 'An error occurred while loading');
  await pane.shows('from init');
});

test('C-g stops a busy loop and a child that is waited for', async () => {
  await start('-Q');
  for (const form of ['(while t)', '(call-process "sleep" nil t nil "1000")', '(sleep-for 1000)']) {
    pane.type(`M-: \`(progn (message "bu%s" "sy") ${form})\` RET`);
    await pane.shows('busy');
    pane.type('C-g');
    await pane.shows('Quit');
  }
});

test('typing ends while-no-input, and idle timers run', async () => {
  await start(
    `-Q --eval '(run-with-idle-timer 0.1 nil (lambda () (message "idl%s" "ing") (while-no-input (while t)) (insert "stopped")))'`,
    'idling',
  );
  pane.type('!');
  await pane.shows('stopped!');
});

test('the frame follows the size of the terminal, however small', async () => {
  await start('-Q -f split-window-below');
  for (const [columns, lines] of [
    [3, 2],
    [100, 30],
  ]) {
    pane.tmux('resize-window', '-x', String(columns), '-y', String(lines));
    await eventually(
      () => pane.text(),
      (text) => text.startsWith(columns === 3 ? 'Fil' : 'File Edit'),
    );
  }
  await pane.shows('-'.repeat(30));
  pane.type('M-: `(list (frame-width) (frame-height))` RET');
  await pane.shows('(100 29)');
});

test('C-z gives the shell the terminal, and fg takes it back', async () => {
  await start('-Q');
  pane.type('kept C-z');
  await expectTerminalRestored();
  pane.type('fg RET');
  await pane.shows('Lisp Interaction');
  pane.type('C-b +');
  await pane.shows('kep+t');
});

test('SIGTERM auto-saves, and recover-file brings the text back', async () => {
  await start(`-Q ${NOTE_PID} work.txt`, '(Text)');
  pane.type('precious');
  await pane.shows('precious');
  process.kill(Number(read('pid')), 'SIGTERM');
  await expectTerminalRestored();
  expect(read('#work.txt#')).toBe('precious');
  pane.type('`clear; "$ELAND" -Q` RET');
  await pane.shows('F1');
  pane.type('M-x recover-file RET work.txt RET yes RET');
  await pane.shows('precious');
});

test('a hang-up auto-saves', async () => {
  await start('-Q work.txt', '(Text)');
  pane.type('precious');
  await pane.shows('precious');
  await pane.close();
  expect(await eventually(() => read('#work.txt#'), Boolean)).toBe('precious');
});

test('errors in a mode line and in font-lock are logged, and redisplay goes on', async () => {
  const broken = `(progn (setq mode-line-format (list "left" (list :eval (list (quote car) 1)) "right")) (jit-lock-register (lambda (_ _) (error "No colors"))))`;
  await start(`-Q --eval '${broken}'`, 'leftright');
  pane.type('typed');
  await pane.shows('typed');
  pane.type('C-x b *Messages* RET');
  await pane.shows('Error during redisplay');
});

test.for([
  ['screen', '', '{33}'],
  ['screen-256color', '', '{38:5:208}'],
  ['screen-256color', 'truecolor', '{38:2:255:135:0}'],
])('colors suit TERM=%s COLORTERM=%s', async ([TERM, COLORTERM, expected]) => {
  const insert = `(progn (switch-to-buffer "x") (insert (propertize "tinted" (quote face) (list :foreground "#ff8700"))))`;
  await start(`-Q --eval '${insert}'`, 'Fundamental', { TERM, COLORTERM });
  expect(pane.screen()).toContain(`${expected}tinted`);
});

test('without a terminal, the error says what to do', () => {
  const { status, stderr } = spawnSync(ELAND, ['-Q'], { encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringContaining('standard input is not a tty')]);
});
