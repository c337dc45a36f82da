/** The Lisp view: examples, an editor, and what running its text gave. */
import { keymap } from '@codemirror/view';
import { LispError } from 'eland';
import { loadDraft, saveDraft } from '../drafts.ts';
import { createEditor } from '../editor.ts';
import { examples } from '../examples/index.ts';
import { byId, element, messageOf, statusLine, timeSince } from '../page.ts';
import { emacsLisp } from './language.ts';
import { Runner } from './runner.ts';

/** Only the end of the output is kept, so that a loop that prints cannot drown the page. */
const MOST_OUTPUT = 50_000;

const results = byId('results', HTMLOListElement);
const messages = byId('messages', HTMLPreElement);
const runButton = byId('run', HTMLButtonElement);
const stopButton = byId('stop', HTMLButtonElement);
const showStatus = statusLine('lisp-status');

let output = '';
let isOutputShown = true;

function setOutput(text: string): void {
  output = text.length > 2 * MOST_OUTPUT ? text.slice(-MOST_OUTPUT) : text;
  if (!isOutputShown) return;
  isOutputShown = false;
  requestAnimationFrame(() => {
    isOutputShown = true;
    messages.textContent = output;
    messages.scrollTop = messages.scrollHeight;
  });
}

function addResult(form: string | undefined, ...outcome: HTMLElement[]): void {
  const source = form === undefined ? [] : [element('code', form.replace(/\s+/g, ' '))];
  results.append(element('li', ...source, ...outcome));
}

function showFailure(form: string | undefined, thrown: unknown): void {
  const message = element('pre', messageOf(thrown));
  message.className = 'failure';
  const all = thrown instanceof LispError && form !== undefined ? thrown.backtrace : [];
  // The outermost frames, from the `eval` on, are the playground's own.
  const isWhole = all.some((frame) => frame.startsWith('playground-evaluate'));
  const end = isWhole ? all.findLastIndex((frame) => frame.startsWith('eval(')) : all.length;
  const frames = element('pre', all.slice(0, Math.max(0, end)).join('\n'));
  const backtrace = frames.textContent === '' ? [] : [element('details', element('summary', 'Backtrace'), frames)];
  addResult(form, message, ...backtrace);
  message.scrollIntoView({ block: 'nearest' });
}

const runner = new Runner({
  result: (form, value) => addResult(form, element('pre', value)),
  failure: showFailure,
  output: (text) => setOutput(output + text),
});

let running: Promise<unknown> | undefined;

async function run(): Promise<void> {
  while (running !== undefined) {
    runner.stop();
    await running;
  }
  results.replaceChildren();
  setOutput('');
  stopButton.disabled = false;
  showStatus('busy', 'Running…');
  const start = performance.now();
  running = runner.run(editor.state.doc.toString()).then((outcome) => {
    running = undefined;
    stopButton.disabled = true;
    if (outcome === 'stopped') showStatus('failed', 'Stopped. The next run starts afresh.');
    else showStatus(outcome, `${outcome === 'done' ? 'Done in' : 'Failed after'} ${timeSince(start)}`);
  });
}

const runKey = (): boolean => {
  void run();
  return true;
};

const editor = createEditor({
  parent: byId('lisp-editor', HTMLElement),
  label: 'Emacs Lisp',
  text: loadDraft('lisp') ?? examples[0].text,
  extensions: [emacsLisp, keymap.of(['Ctrl-Enter', 'Mod-Enter'].map((key) => ({ key, run: runKey })))],
  onChange(text) {
    if (!markExample(text)) saveDraft('lisp', text);
  },
});

const exampleButtons = examples.map(({ title, text }) => {
  const button = element('button', title);
  button.addEventListener('click', () => {
    editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: text }, selection: { anchor: 0 } });
    void run();
  });
  byId('examples', HTMLElement).append(element('li', button));
  return button;
});

/** Says whether `text` is one of the examples, unchanged. */
function markExample(text: string): boolean {
  const current = examples.findIndex((example) => example.text === text);
  exampleButtons.forEach((button, index) => (button.ariaCurrent = String(index === current)));
  return current >= 0;
}

runButton.addEventListener('click', () => void run());
stopButton.addEventListener('click', () => runner.stop());

// A draft waits for its author, who may have left the page because of it.
if (markExample(editor.state.doc.toString())) void run();
else showStatus('done', 'Ready');

export function show(): void {
  editor.requestMeasure();
}
