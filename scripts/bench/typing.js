// Measures the time from a key to its output on a pseudo-terminal, for Eland and for GNU Emacs.
// Usage: node scripts/bench/typing.js [--keys N] [--megabytes N] [--only NAME]
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import zlib from 'node:zlib';
import pty from '@lydell/node-pty';

const root = path.join(import.meta.dirname, '../..');
const PROGRAMS = { Eland: path.join(root, 'bin/eland.js'), 'GNU Emacs': process.env.ELAND_REFERENCE ?? 'emacs30' };
/** Milliseconds between a key's output and the next key, which is faster than anybody types. */
const PAUSE = 30;
const LONGEST_WAIT = 120_000;
const READY = 'ready-to-type';

const { values: options } = parseArgs({
  options: {
    keys: { type: 'string', default: '1000' },
    megabytes: { type: 'string', default: '100' },
    only: { type: 'string' },
  },
});
const count = Number(options.keys);

function simpleEl() {
  const file = path.join(root, 'dist/library/lisp/simple.el');
  return fs.existsSync(file) ? fs.readFileSync(file) : zlib.gunzipSync(fs.readFileSync(`${file}.gz`));
}

function repeatTo(text, size) {
  return Buffer.alloc(size, text);
}

const cycle = (keys, length) => Array.from({ length }, (_, index) => keys[index % keys.length]);
const control = (letter) => String.fromCharCode(letter.charCodeAt(0) & 0x1f);
const MOTION = ['\x1b>', ...[...'pbp'].map(control), '\x1bv', '\x1bv', '\x1b<', ...[...'vvnfn'].map(control)];

const SCENARIOS = [
  {
    name: 'typing',
    title: 'Typing in simple.el',
    file: 'simple.el',
    contents: simpleEl,
    start: '(search-forward "(defun kill-region")  (beginning-of-line) (open-line 1)',
    keys: cycle(
      [...'(defun sample (list)\r"Count LIST."\r(let ((n 0)) ; so far\r(dolist (x list n)\r(setq n (1+ n)))))\r'],
      count,
    ),
  },
  {
    name: 'file',
    title: `Moving in ${options.megabytes} MB`,
    file: 'large.txt',
    contents: () =>
      repeatTo(
        Array.from({ length: 997 }, (_, line) => `${line} of a large file with ordinary lines\n`).join(''),
        options.megabytes * 1e6,
      ),
    keys: cycle(MOTION, Math.ceil(count / 5)),
  },
  {
    name: 'line',
    title: 'Moving in a 1 MB line',
    file: 'line.txt',
    contents: () => repeatTo(Array.from({ length: 997 }, (_, word) => `word${word} `).join(''), 1e6),
    keys: cycle(MOTION, Math.ceil(count / 5)),
  },
];

/** Resolves once `editor` has written something that `isAwaited` accepts. */
function output(editor, isAwaited) {
  return new Promise((resolve, reject) => {
    let seen = '';
    const timer = setTimeout(
      () => reject(new Error(`No answer after: ${JSON.stringify(seen.slice(-300))}`)),
      LONGEST_WAIT,
    );
    const listener = editor.onData((data) => {
      if (!isAwaited((seen += data))) return;
      clearTimeout(timer);
      listener.dispose();
      resolve();
    });
  });
}

async function measure(program, folder, { file, start = '', keys }) {
  const setUp = `(progn (setq large-file-warning-threshold nil create-lockfiles nil auto-save-default nil blink-matching-paren nil)
    (find-file "${file}") ${start} (run-with-idle-timer 0.5 nil #'message "${READY}"))`;
  const env = { PATH: process.env.PATH, HOME: folder, LANG: 'C.UTF-8', TERM: 'tmux-256color' };
  const editor = pty.spawn(program, ['-Q', '-nw', '--eval', setUp], {
    name: env.TERM,
    cols: 80,
    rows: 50,
    cwd: folder,
    env,
  });
  const times = [];
  try {
    await output(editor, (seen) => seen.includes(READY));
    for (const key of keys) {
      await sleep(PAUSE);
      const answered = output(editor, () => true);
      const sent = performance.now();
      editor.write(key);
      await answered;
      times.push(performance.now() - sent);
    }
  } finally {
    editor.kill('SIGKILL');
  }
  return times.sort((a, b) => a - b);
}

const percentile = (times, share) => times[Math.ceil(share * times.length) - 1];
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'eland-typing-'));
try {
  console.log(
    '| Milliseconds from key to output | Editor | Median | 99th percentile | Slowest |\n|---|---|--:|--:|--:|',
  );
  for (const scenario of SCENARIOS.filter(({ name }) => name === (options.only ?? name))) {
    fs.writeFileSync(path.join(folder, scenario.file), scenario.contents());
    for (const [editor, program] of Object.entries(PROGRAMS)) {
      const times = await measure(program, folder, scenario);
      const figures = [0.5, 0.99, 1].map((share) => percentile(times, share).toFixed(1));
      console.log(`| ${[scenario.title, editor, ...figures].join(' | ')} |`);
    }
  }
} finally {
  fs.rmSync(folder, { recursive: true, force: true });
}
