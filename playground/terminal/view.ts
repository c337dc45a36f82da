/** The Emacs view: the editor on xterm.js. */
import { FitAddon } from '@xterm/addon-fit';
import { Terminal } from '@xterm/xterm';
import '@xterm/xterm/css/xterm.css';
import init from '../examples/init.el?raw';
import notes from '../examples/notes.org?raw';
import tour from '../examples/tour.el?raw';
import welcome from '../examples/welcome.org?raw';
import { byId, statusLine } from '../page.ts';
import { ensureIsolation } from './isolation.ts';
import { Keyboard } from './keyboard.ts';
import type { Report, Start } from './protocol.ts';

const RETRY_MS = 20;
/** Emacs would echo these as the start of a key sequence, and they come with every change of view. */
const FOCUS_REPORTS = ['\x1b[I', '\x1b[O'];

const restartButton = byId('restart', HTMLButtonElement);
const showStatus = statusLine('emacs-status');

const terminal = new Terminal({
  fontFamily: getComputedStyle(document.body).getPropertyValue('--mono'),
  fontSize: 14,
  lineHeight: 1.1,
  macOptionIsMeta: true,
  scrollback: 0,
  theme: { background: '#201d1a', foreground: '#ebe3d6', cursor: '#f0a35a' },
});
const fitter = new FitAddon();

let files: Start['files'] = {
  '.emacs.d/init.el': init,
  'notes.org': notes,
  'tour.el': tour,
  'welcome.org': welcome,
};
let session: { readonly worker: Worker; readonly keyboard: Keyboard; readonly unsent: Uint8Array[] } | undefined;

function end(state: 'done' | 'failed', text: string): void {
  session?.worker.terminate();
  session = undefined;
  showStatus(state, text);
}

/** A long paste goes in as fast as Emacs takes it. */
function sendKeys(): void {
  if (session === undefined) return;
  const { keyboard, unsent } = session;
  while (unsent.length > 0) {
    unsent[0] = keyboard.type(unsent[0]);
    if (unsent[0].length > 0) {
      setTimeout(sendKeys, RETRY_MS);
      return;
    }
    unsent.shift();
  }
}

function receive(report: Report): void {
  if (report.type === 'output') {
    terminal.write(report.text);
  } else if (report.type === 'exit') {
    files = report.files;
    end('done', 'Emacs has exited. Restart finds your files as you saved them.');
  } else {
    end('failed', report.message);
  }
}

function start(): void {
  session?.worker.terminate();
  terminal.reset();
  showStatus('busy', 'Starting…');
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  const keyboard = new Keyboard();
  session = { worker, keyboard, unsent: [] };
  keyboard.resize(terminal.cols, terminal.rows);
  worker.addEventListener('message', () => showStatus('done', 'Files stay in memory'), { once: true });
  worker.addEventListener('message', ({ data }: MessageEvent<Report>) => receive(data));
  worker.addEventListener('error', ({ message = 'The editor could not be loaded' }) => end('failed', message));
  worker.postMessage({ keyboard: keyboard.memory, files, args: ['welcome.org'] } satisfies Start);
  terminal.focus();
}

const parent = byId('terminal', HTMLElement);
terminal.loadAddon(fitter);
terminal.open(parent);
fitter.fit();
new ResizeObserver(() => parent.offsetWidth > 0 && fitter.fit()).observe(parent);
terminal.onResize(({ cols, rows }) => session?.keyboard.resize(cols, rows));
terminal.onData((keys) => {
  if (FOCUS_REPORTS.includes(keys)) return;
  if (session?.unsent.push(new TextEncoder().encode(keys)) === 1) sendKeys();
});
restartButton.addEventListener('click', start);
// The habit of C-w would otherwise close the tab, with all its files.
addEventListener('beforeunload', (event) => {
  if (session !== undefined && !byId('emacs-view', HTMLElement).hidden) event.preventDefault();
});

if (await ensureIsolation()) {
  start();
} else {
  restartButton.disabled = true;
  showStatus('failed', 'This page is not cross-origin isolated');
  terminal.writeln('The editor waits for keys in shared memory. For that, the server has to send these headers:\r\n');
  terminal.writeln('  Cross-Origin-Opener-Policy: same-origin\r\n  Cross-Origin-Embedder-Policy: require-corp');
}

export function show(): void {
  terminal.focus();
}
