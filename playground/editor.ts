/** The text editor of the Lisp and Org views. */
import { bracketMatching, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView, highlightActiveLine, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { minimalSetup } from 'codemirror';

const theme = EditorView.theme({
  '&': { height: '100%', fontSize: '13px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.65' },
  '.cm-content': { padding: '12px 0' },
  '.cm-gutters': { border: 'none', background: 'var(--pane)', color: 'var(--quiet)' },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '42px', paddingRight: '10px', opacity: '0.6' },
  '.cm-cursor': { borderLeft: '2px solid var(--accent)' },
  '.cm-activeLine': { background: 'none' },
  '&.cm-focused .cm-activeLine': { background: 'var(--wash)' },
  '.cm-selectionBackground, &.cm-focused .cm-matchingBracket': { background: 'var(--selection) !important' },
});

export interface EditorOptions {
  readonly parent: HTMLElement;
  readonly label: string;
  readonly text: string;
  readonly extensions: Extension;
  readonly onChange: (text: string) => void;
}

export function createEditor({ parent, label, text, extensions, onChange }: EditorOptions): EditorView {
  return new EditorView({
    parent,
    doc: text,
    extensions: [
      extensions,
      minimalSetup,
      lineNumbers(),
      highlightActiveLine(),
      bracketMatching(),
      syntaxHighlighting(classHighlighter),
      theme,
      EditorView.contentAttributes.of({ 'aria-label': label }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) onChange(state.doc.toString());
      }),
    ],
  });
}
