/** Colours and indentation for Emacs Lisp, by the look of the text alone. */
import { StreamLanguage, type StringStream } from '@codemirror/language';

const SYMBOL = /^(?:\\.|[^\s()[\]"';`,\\])+/u;
const NUMBER = /^(?:[-+]?\d*\.?\d+(?:e[-+]?\d+)?|#[xob][\da-f]+)$/i;
const DEFINER = /^(?:cl-|ert-)?def(?!ault|ine-key)/;
const CONTROL = new RegExp(
  '^(?:(?:if|when|and)(?:-let\\*?)?|or|unless|cond|while|let\\*?|lambda|prog[n12]|setq|setf|catch|throw|require|rx|' +
    'do(?:list|times)|pcase.*|with-.*|save-.*|condition-case|unwind-protect|named-let|cl-(?:loop|labels|flet|case))$',
);
const HAS_BODY = /^(?!(?:and|or|setq|setf|throw|rx|cl-loop)$)/;

interface State {
  isInString: boolean;
  expects: 'head' | 'name' | 'anything';
  /** For each open bracket, the column at which a new line inside it starts. */
  columns: readonly number[];
}

function stringToken(stream: StringStream, state: State): string {
  stream.match(/^(?:\\.?|[^"\\])*/);
  state.isInString = stream.eat('"') === undefined;
  return 'string';
}

function headToken(name: string, stream: StringStream, state: State): string | null {
  const isSpecial = DEFINER.test(name) || CONTROL.test(name);
  if (DEFINER.test(name)) state.expects = 'name';
  const hasBody = isSpecial && HAS_BODY.test(name);
  if (hasBody || !stream.eol()) {
    state.columns = state.columns.with(-1, stream.column() + 1 + (hasBody ? 0 : name.length));
  }
  return isSpecial ? 'keyword' : null;
}

function token(stream: StringStream, state: State): string | null {
  if (state.isInString || stream.eat('"') !== undefined) return stringToken(stream, state);
  if (stream.eatSpace()) return null;
  if (stream.match(/^;.*/)) return 'comment';
  const { expects } = state;
  state.expects = 'anything';
  if (stream.match(/^\?(?:\\[CM]-)*\\?./u)) return 'number';
  if (stream.match(/^[([]/)) {
    if (stream.current() === '(') state.expects = 'head';
    state.columns = [...state.columns, stream.column() + 1];
    return 'punctuation';
  }
  if (stream.match(/^[)\]]/)) {
    state.columns = state.columns.slice(0, -1);
    return 'punctuation';
  }
  if (stream.match(/^(?:#'|,@)/)) return 'punctuation';
  if (!stream.match(SYMBOL)) return stream.next() === undefined ? null : 'punctuation';
  const name = stream.current();
  if (NUMBER.test(name)) return 'number';
  if (/^(?:[:&].+|t|nil)$/.test(name)) return 'atom';
  if (expects === 'name') return 'variableName.definition';
  return expects === 'head' ? headToken(name, stream, state) : null;
}

export const emacsLisp = StreamLanguage.define<State>({
  name: 'emacs-lisp',
  startState: () => ({ isInString: false, expects: 'anything', columns: [] }),
  token,
  indent: ({ isInString, columns }) => (isInString ? 0 : (columns.at(-1) ?? 0)),
  languageData: { commentTokens: { line: ';;' } },
});
