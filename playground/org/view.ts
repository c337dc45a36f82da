/** The Org view: a document, and its export as it is typed. */
import { EditorView } from '@codemirror/view';
import { type EmacsWorker, LispError, spawnEmacs } from 'eland';
import { loadDraft, saveDraft } from '../drafts.ts';
import { createEditor } from '../editor.ts';
import notes from '../examples/notes.org?raw';
import { byId, messageOf, statusLine, timeSince } from '../page.ts';
import theme from '../theme.css?raw';
import { org } from './language.ts';
import styles from './preview.css?raw';
import helpers from './preview.el?raw';

/** Org passes HTML through. The frame's sandbox keeps that from running, and this from loading anything. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";
const HEAD = `<!doctype html><meta http-equiv="Content-Security-Policy" content="${POLICY}">
<base href="about:srcdoc"><style>${theme}${styles}</style>`;

const preview = byId('preview', HTMLIFrameElement);
const errorLine = byId('org-error', HTMLElement);
const showStatus = statusLine('org-status');

let emacs: EmacsWorker | undefined;

async function start(): Promise<EmacsWorker> {
  showStatus('busy', 'Loading Org…');
  const started = await spawnEmacs({ files: { '/preview.el': helpers }, limits: { timeMs: 60_000 } });
  try {
    await started.call('load', '/preview.el', null, true);
  } catch (thrown) {
    await started.dispose();
    throw thrown;
  }
  return started;
}

/** The frame has this page's origin only so that its place can be kept. It must never be allowed scripts. */
function showPage(html: string): void {
  const scroller = (): Element | null | undefined => preview.contentDocument?.scrollingElement;
  if (preview.onload === null) {
    const top = scroller()?.scrollTop;
    preview.onload = () => {
      preview.onload = null;
      scroller()?.scrollTo({ top });
    };
  }
  preview.srcdoc = HEAD + html;
}

async function exportText(text: string): Promise<void> {
  try {
    emacs ??= await start();
    showStatus('busy', 'Exporting…');
    const begun = performance.now();
    showPage(await emacs.call<string>('preview-export', text));
    errorLine.hidden = true;
    showStatus('done', `Exported in ${timeSince(begun)}`);
  } catch (thrown) {
    if (!(thrown instanceof LispError)) {
      await emacs?.dispose();
      emacs = undefined;
    }
    errorLine.textContent = messageOf(thrown);
    errorLine.hidden = false;
    showStatus('failed', 'Not exported');
  }
}

let latest = '';
let isExporting = false;

/** What is typed during an export is taken up by the next one, all at once. */
async function update(text: string): Promise<void> {
  latest = text;
  if (isExporting) return;
  isExporting = true;
  let exported: string;
  do await exportText((exported = latest));
  while (exported !== latest);
  isExporting = false;
}

const editor = createEditor({
  parent: byId('org-editor', HTMLElement),
  label: 'Org document',
  text: loadDraft('org') || notes,
  extensions: [org, EditorView.lineWrapping],
  onChange(text) {
    saveDraft('org', text);
    void update(text);
  },
});

void update(editor.state.doc.toString());

export function show(): void {
  editor.requestMeasure();
}
