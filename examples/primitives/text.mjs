// Primitives for things that JavaScript does well. Try:
//   eland --batch --primitives examples/primitives/text.mjs --eval '(print (text-graphemes "né👍🏽"))'
export default function ({ defun, defvar, call, signal, sym }) {
  const segmenter = new Intl.Segmenter();
  const limit = defvar('text-grapheme-limit', 1000, { type: 'integer', doc: 'The most graphemes to return.' });
  const usesOr = defvar('text-join-with-or', false, { type: 'boolean', doc: 'Whether `text-join` says "or".' });

  const splitDoc = `Return the characters of STRING as a reader sees them.
usage: (text-graphemes STRING)`;
  defun('text-graphemes', { min: 1, max: 1, doc: splitDoc }, (string) => {
    if (typeof string !== 'string') signal('wrong-type-argument', sym('stringp'), string);
    return Array.from(segmenter.segment(string), ({ segment }) => segment).slice(0, limit.value);
  });

  const joinDoc = `Join WORDS as an English sentence would.
usage: (text-join &rest WORDS)`;
  defun('text-join', { max: 'many', doc: joinDoc }, (...words) =>
    new Intl.ListFormat('en', { type: usesOr.value ? 'disjunction' : 'conjunction' }).format(words),
  );

  const insertDoc = `Insert NUMBER with its digits in groups, as LOCALE has them.
usage: (text-insert-number NUMBER &optional LOCALE)`;
  defun('text-insert-number', { min: 1, max: 2, interactive: 'p', doc: insertDoc }, (number, locale) =>
    call('insert', number.toLocaleString(locale ?? 'en')),
  );

  const firstDoc = `Evaluate FORMS until one gives a string that is not empty, and return that.
usage: (text-first FORMS...)`;
  defun('text-first', { max: 'unevalled', doc: firstDoc }, (...forms) => {
    for (const form of forms) {
      const value = form.evaluate();
      if (typeof value === 'string' && value !== '') return value;
    }
    return null;
  });
}
