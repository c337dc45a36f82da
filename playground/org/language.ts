/** Colours for Org text, a line at a time. */
import { StreamLanguage } from '@codemirror/language';

const WHOLE_LINE: readonly [RegExp, string][] = [
  [/^\*+ .*/, 'heading'],
  [/^\s*#\+\S*/, 'keyword'],
  [/^\s*#(?: .*|$)/, 'comment'],
  [/^\s*(?:[-+]|\d+[.)]) (?:\[[ X-]\])?/, 'meta'],
];

const INLINE: readonly [RegExp, string][] = [
  [/^\[\[.*?\]\]|^\[fn:[^\]]*\]/, 'link'],
  [/^\*\S(?:[^*]*\S)?\*/, 'strong'],
  [/^\/\S(?:[^/]*\S)?\//, 'emphasis'],
  [/^([=~])\S.*?\1/, 'string'],
  [/^\|[-+|]*/, 'punctuation'],
];

export const org = StreamLanguage.define({
  name: 'org',
  token(stream) {
    const rules = stream.sol() ? [...WHOLE_LINE, ...INLINE] : INLINE;
    const rule = rules.find(([pattern]) => stream.match(pattern));
    if (rule === undefined) stream.match(/^(?:\s+|[^\s|[]+|.)/);
    return rule?.[1] ?? null;
  },
});
