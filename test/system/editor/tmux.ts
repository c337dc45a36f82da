/** Driving programs in a private tmux server, and reading their screens cell by cell. */
import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE = Number(process.env.ELAND_TEST_PATIENCE ?? 30_000);
const NAMED_KEYS = {
  RET: '\r',
  TAB: '\t',
  SPC: ' ',
  DEL: '\x7f',
  ESC: '\x1b',
  '<up>': '\x1bOA',
  '<down>': '\x1bOB',
  '<right>': '\x1bOC',
  '<left>': '\x1bOD',
  '<home>': '\x1b[1~',
  '<end>': '\x1b[4~',
  '<delete>': '\x1b[3~',
  '<prior>': '\x1b[5~',
  '<next>': '\x1b[6~',
  '<backtab>': '\x1b[Z',
  '<f3>': '\x1bOR',
  '<f4>': '\x1bOS',
  '<f10>': '\x1b[21~',
};

/** The bytes for keys in Emacs's notation. Text between backquotes is typed as it is. */
function bytesOf(keys) {
  const words = keys.match(/`[^`]+`|\S+/g).map((word) => {
    if (word.length > 2 && word.startsWith('`')) return word.slice(1, -1);
    const [, control, meta, rest] = /^(C-)?(M-)?(.+)$/s.exec(word);
    const key = NAMED_KEYS[rest] ?? rest;
    return (meta ? '\x1b' : '') + (control ? String.fromCharCode(key.charCodeAt(0) & 0x1f) : key);
  });
  return Buffer.from(words.join(''));
}

/** Waits until `read` gives something that `accept` takes, or for long enough, and gives the last thing read. */
export async function eventually(read, accept, patience = PATIENCE) {
  const deadline = Date.now() + patience;
  for (;;) {
    const value = read();
    if (accept(value) || Date.now() > deadline) return value;
    await sleep(50);
  }
}

function applyParameters(state, parameters) {
  const codes = parameters.split(';').map((code) => Number.parseInt(code) || 0);
  while (codes.length > 0) {
    const code = codes.shift();
    if (code === 0) state.clear();
    else if (code < 10) state.set(`a${code}`, code);
    else if (code === 38 || code === 48)
      state.set(code === 38 ? 'f' : 'g', [code, ...codes.splice(0, codes[0] === 5 ? 2 : 4)].join(':'));
    else if (code === 39 || code === 49) state.delete(code === 39 ? 'f' : 'g');
    else state.set(code % 60 < 40 ? 'f' : 'g', code);
  }
}

/** Lines in which `{...}` gives the attributes of what follows. What cannot be seen on a blank is left out. */
function annotate(capture) {
  const state = new Map();
  return capture.split('\n').map((line) => {
    let [result, last] = ['', ''];
    for (const [char, parameters] of line.matchAll(/\x1b\[([\d;:]*)m|./gu)) {
      if (parameters !== undefined) {
        applyParameters(state, parameters);
        continue;
      }
      const showsInk = char !== ' ' || ['a4', 'a7', 'a9'].some((key) => state.has(key));
      const keys = [...state.keys()].filter((key) => showsInk || key === 'g').sort();
      const attributes = keys.map((key) => state.get(key)).join();
      result += (attributes === last ? '' : `{${attributes}}`) + char;
      last = attributes;
    }
    return result.replace(/(\{\})? *$/, (blank) => (last === '' ? '' : blank));
  });
}

export class Pane {
  /** Runs `command` in `folder`, which is also its home and holds the server's socket. */
  constructor(folder, name, command, variables = {}) {
    this.socket = path.join(folder, `.${name}.socket`);
    this.environment = { PATH: process.env.PATH, HOME: folder, LANG: 'C.UTF-8', SHELL: '/bin/sh' };
    const settings = Object.entries({ TERM: 'tmux-256color', ...variables }).map((entry) => entry.join('='));
    const session = ['new-session', '-d', '-x', '80', '-y', '24', '-c', folder, 'env', ...settings, ...command];
    this.tmux(
      '-f',
      '/dev/null',
      'start-server',
      ';',
      'set',
      '-g',
      'status',
      'off',
      ';',
      'set',
      '-g',
      'remain-on-exit',
      'on',
      ';',
      ...session,
    );
  }

  tmux(...args) {
    return execFileSync('tmux', ['-u', '-S', this.socket, ...args], {
      encoding: 'utf8',
      env: this.environment,
      stdio: 'pipe',
    });
  }

  type(keys) {
    this.tmux('send-keys', '-H', ...[...bytesOf(keys)].map((byte) => byte.toString(16)));
  }

  /** The value of one of tmux's format variables. */
  ask(variable) {
    return this.tmux('display', '-p', `#{${variable}}`).trim();
  }

  text() {
    return this.tmux('capture-pane', '-p');
  }

  /** The cells with their attributes, and the cursor. */
  screen() {
    return annotate(this.tmux('display', '-p', 'cursor #{cursor_x},#{cursor_y}', ';', 'capture-pane', '-peN')).join(
      '\n',
    );
  }

  async shows(expected) {
    const text = await eventually(
      () => this.text(),
      (seen) => seen.includes(expected),
    );
    if (!text.includes(expected)) throw new Error(`The screen does not show "${expected}":\n${text}`);
  }

  /** Hangs up, and waits until the programs on the terminal have ended. */
  async close() {
    if (this.isClosed) return;
    this.isClosed = true;
    const list = (...args) => spawnSync('ps', ['-o', 'pid=,stat=', ...args], { encoding: 'utf8' }).stdout;
    const pids = list('-t', this.ask('pane_tty')).match(/\d+/g) ?? [];
    this.tmux('kill-server');
    await eventually(
      () => list('-p', pids.join()),
      (running) => !/\d +[^Z\s]/.test(running),
    );
  }
}
