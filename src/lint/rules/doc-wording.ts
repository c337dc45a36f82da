/** How a docstring is worded, and how it refers to arguments, symbols and keys. */
import { parameterNodes } from '../code/definitions.ts';
import type { Docstring } from '../file.ts';
import { keywordValue, quotedName } from '../syntax/tree.ts';
import { docRule } from './doc-layout.ts';
import { replacing, type Rule } from './rule.ts';

const MOST_KEY_SUBSTITUTIONS = 20;

/** Verbs whose form with "s" is seldom a noun at the start of a function's docstring. */
const VERBS = new Set(
  `accept activate add adjust allow append apply ask assign bind build calculate call cancel capitalize change check
  choose clear close collect combine compare compile compute concatenate construct contain convert copy count create
  decode define delete describe destroy detect determine disable display do emit enable encode ensure enter evaluate
  execute exit expand extract fetch fill find fix format generate get give go handle hide highlight ignore increment
  indent indicate initialize insert install invoke iterate join jump keep kill load look make mark match merge modify
  move open parse perform prepare prevent print process produce prompt provide put raise read remove rename render
  replace report reset restore retrieve return reverse run save scan search select send set show signal skip sort
  specify split start stop store switch take tell test toggle transform translate try turn update use validate verify
  wait wrap write yield`.split(/\s+/),
);

/** Names of standard symbols that are also ordinary English. */
const PLAIN_WORDS = new Set(
  `text-mode read-only major-mode minor-mode top-level left-margin mode-line header-line tab-line tab-bar menu-bar tool-bar
  scroll-bar line-number window-system byte-code byte-compile sub-char-table char-table bool-vector syntax-table
  case-table standard-input standard-output end-of-line beginning-of-line end-of-file line-spacing tab-width
  command-line load-path file-name-history mark-ring kill-ring font-lock auto-save self-insert-command line-move
  buffer-name mode-name user-error window-start window-end window-point beginning-of-buffer end-of-buffer`.split(/\s+/),
);

function infinitiveOf(word: string): string | undefined {
  const spellings = [word.replace(/s$/, ''), word.replace(/es$/, ''), word.replace(/ies$/, 'y')];
  return spellings.find((spelling) => spelling !== word && VERBS.has(spelling.toLowerCase()));
}

/** The docstring with blanks in place of what is not prose: quotations, substitutions, addresses and examples. */
function prose({ value }: Docstring): string {
  const other =
    /\\=.|\\[[<{][^\]>}\n]*.|[`‘][^`'‘’]{1,200}['’`]|"[^"]{0,200}"|\b\w{1,9}:\/\/\S+|^(?:[ \t]{2}|[ \t]*\(|\t).*/gm;
  return value.replace(other, (text) => ' '.repeat(text.length));
}

const CAPITAL_WORDS = /[A-Z][A-Z\d]*(?:-[A-Z\d]+)*/g;
const SMALL_WORDS = /[a-z][a-z\d-]*/g;

function hasWord({ value }: Docstring, words: RegExp, word: string): boolean {
  return value.includes(word) && value.match(words)?.includes(word) === true;
}

/** Sticky patterns for what comes before a word, and for what comes after it. */
type Context = readonly [RegExp, RegExp];

const QUOTED: Context = [/(?<=[`‘])/y, /['’`]/y];
/** After an article or an adjective, a word is English; as an object on its own, it is the argument. */
const BARE: Context = [
  /(?<=(?:^[A-Z]\w+| (?:(?<!list )of|to|in|from|with|for|by|and|if|on|into|argument)) )/y,
  /[.,;]| (?:is|and|to|in|by|from|with|as|into)\b/y,
];

/** Where `text` first has `word` in the context. A regexp for each word would cost more to compile than to run. */
function findBetween(text: string, word: string, [before, after]: Context): number | undefined {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    before.lastIndex = at;
    after.lastIndex = at + word.length;
    if (before.test(text) && after.test(text)) return at;
  }
  return undefined;
}

function isFunction({ definition }: Docstring): boolean {
  return definition.parameters !== undefined;
}

export const DOC_WORDING_RULES: readonly Rule[] = [
  docRule({ name: 'doc-imperative', summary: "A function's docstring starts with an imperative." }, (doc, report) => {
    const match = /^((?:This (?:function|command|macro) )?)([A-Za-z]+s)\s(?!of |for |that |are )/.exec(doc.summary);
    const verb = match !== null && isFunction(doc) ? infinitiveOf(match[2]) : undefined;
    if (match === null || verb === undefined) return;
    const span = doc.spanOf(0, match[0].length - 1);
    const wanted = verb[0].toUpperCase() + verb.slice(1);
    report(span, `The docstring starts with "${match[0].trim()}"`, `Start it with "${wanted}".`);
  }),
  docRule(
    { name: 'doc-voice', summary: "A function's summary is in the active voice and the present tense." },
    (doc, report) => {
      const sentence = doc.summary.split(/[.;:] /, 1)[0];
      const match = /\b(?:will(?: be)? [a-z]+|(?:is|are) returned)\b/i.exec(sentence);
      if (match === null || !isFunction(doc)) return;
      // The main clause is what counts.
      const before = sentence.slice(0, match.index);
      if (!/^(?:$|(?:An?|The|This|It|All|Each|Nil|[A-Z-]{2,}) )/.test(before)) return;
      if (/\b(?:that|which|who|if|when|where|whether|so|as)\b/.test(before)) return;
      const help = 'Say what the function does, as in "Return a list of A and B."';
      report(
        doc.spanOf(match.index, match[0].length),
        `"${match[0]}" is in the passive voice or the future tense`,
        help,
      );
    },
  ),
  docRule({ name: 'doc-cause', summary: 'A docstring does not say "cause" without need.' }, (doc, report) => {
    const match = /^\*?Causes? (?=.*\bto\b)|\b[Cc]auses? Emacs to\b/.exec(doc.summary);
    if (match === null) return;
    const help = 'Name the action itself: "Display text", not "Cause Emacs to display text".';
    report(doc.spanOf(match.index, match[0].trimEnd().length), 'The docstring says "cause" without need', help);
  }),
  docRule({ name: 'doc-flag', summary: "A flag's docstring says what nil and non-nil mean." }, (doc, report) => {
    const { kind, name, body } = doc.definition;
    const isSwitch = /-(?:flag|p)$/.test(name) && /^(?:t|nil)$/.test(body.at(0)?.name ?? '');
    const isFlag =
      kind === 'option' ? quotedName(keywordValue(body, ':type')) === 'boolean' : kind === 'variable' && isSwitch;
    if (!isFlag || /\b(?:nil|whether)\b/i.test(doc.value)) return;
    const help = 'Start it with "Non-nil means" or "Whether".';
    report(
      doc.spanOf(0, doc.summary.length),
      `The docstring of the flag \`${name}\` does not say what non-nil means`,
      help,
    );
  }),
  docRule(
    { name: 'doc-argument', summary: 'A docstring writes the names of arguments in capitals.' },
    (doc, report, file) => {
      const names = parameterNodes(doc.definition.parameters).map(({ name }) => name);
      if (names.length === 0 || doc.value.includes('\n(fn')) return;
      for (const name of names) {
        if (!doc.value.includes(name) || !/^[a-z][a-z\d-]*$/.test(name)) continue;
        const capitals = name.toUpperCase();
        if (hasWord(doc, CAPITAL_WORDS, capitals) || !hasWord(doc, SMALL_WORDS, name)) continue;
        const isSymbol =
          file.world.isStandardFunction(name) || file.world.standardVariables.has(name) || file.defined.has(name);
        const inQuotes = isSymbol ? undefined : findBetween(doc.value, name, QUOTED);
        const index = inQuotes ?? (name === 'point' ? undefined : findBetween(prose(doc), name, BARE));
        if (index === undefined) continue;
        report(doc.spanOf(index, name.length), `The argument \`${name}\` is not in capitals`, `Write ${capitals}.`);
      }
    },
  ),
  docRule(
    { name: 'doc-symbol', summary: 'A docstring has quotes around the symbols that it names.' },
    (doc, report, file) => {
      const { world } = file;
      if (!doc.value.includes('-')) return;
      for (const { 0: word, index } of prose(doc).matchAll(
        /(?<=^|\s)[a-z][a-z\d]*(?:-+[a-z\d]+)+(?=[,;:)]|\.?(?:\s|$))/g,
      )) {
        const isStandard = world.isStandardFunction(word) || world.standardVariables.has(word);
        if (!isStandard && !file.defined.has(word)) continue;
        // The name of a package or a mode reads as a proper noun, and two plain words may be a compound.
        if (PLAIN_WORDS.has(word) || file.library.startsWith(word) || word === doc.definition.name) continue;
        if (isStandard && word.split('-').length < 3 && !/-(?:p|min|max|mode|hook)$/.test(word)) continue;
        report(doc.spanOf(index, word.length), `The symbol \`${word}\` has no quotes`, `Write \`${word}'.`);
      }
    },
  ),
  docRule({ name: 'doc-quoted-constant', summary: 'A docstring writes t and nil without quotes.' }, (doc, report) => {
    if (!/[`‘](?:t|nil)['’]/.test(doc.value)) return;
    for (const { 0: text, 1: name, index } of doc.value.matchAll(/(?<![\\=])[`‘](t|nil)['’]/g)) {
      // It may also be the letter, or the key.
      if (name === 't' && /\b(?:type|typing|press|key|letter|character|option|switch)/i.test(doc.value)) continue;
      const span = doc.spanOf(index, text.length);
      report(span, `The docstring has quotes around ${name}`, `Write ${name}.`, replacing(span, name));
    }
  }),
  docRule({ name: 'doc-key', summary: 'A docstring names commands rather than their keys.' }, (doc, report) => {
    if (!/[CM]-/.test(doc.value)) return;
    const text = doc.value.replace(/\\`[^']*'|"[^"\n]*"|\\\[[^\]]*\]|[[(].*?\?\\.*/g, (part) =>
      ' '.repeat(part.length),
    );
    for (const { 0: key, index } of text.matchAll(
      /(?<=^|[\s`‘(])(?:[CM]-)+(?:[^\s'’]|SPC|RET|TAB|DEL)(?![\w-])(?: (?:[CM]-)+\S(?![\w-]))*/g,
    )) {
      const help =
        key === 'C-u'
          ? 'Write \\\\[universal-argument].'
          : "Write \\\\[COMMAND], or \\\\`KEY' for a key that cannot change.";
      report(doc.spanOf(index, key.length), `The docstring spells out the key ${key}`, help);
    }
  }),
  docRule(
    { name: 'doc-keymap', summary: "A major mode's docstring names its keymap before any key." },
    (doc, report, file) => {
      const { form, name, body } = doc.definition;
      const isMajorMode = form.head === 'define-derived-mode' || body.some(({ head }) => head === 'use-local-map');
      if (!isMajorMode) return;
      for (const { 0: text, 1: command, index } of doc.value.split('\\<', 1)[0].matchAll(/\\\[([^\]]+)\]/g)) {
        if (command === name || !file.keyBindings.some((binding) => quotedName(binding.command) === command)) continue;
        const message = `\`${command}\` is looked up in whichever keymap is current`;
        report(doc.spanOf(index, text.length), message, `Put \\\\<${name}-map> before it.`);
        return;
      }
    },
  ),
  docRule(
    { name: 'doc-key-count', summary: `A docstring looks up at most ${MOST_KEY_SUBSTITUTIONS} keys.` },
    (doc, report) => {
      const count = doc.value.split('\\[').length - 1;
      if (count <= MOST_KEY_SUBSTITUTIONS) return;
      const help = 'Describe the main commands, and list the rest with \\\\{KEYMAP}.';
      report(doc.spanOf(0, doc.summary.length), `The docstring looks up ${count} keys, which makes Help slow`, help);
    },
  ),
  docRule(
    { name: 'doc-elisp', summary: 'A docstring says "Emacs Lisp", not "Elisp".', isClassic: true },
    (doc, report) => {
      for (const { 0: word, index } of prose(doc).matchAll(/(?<![\w(-])elisp(?![\w)-])/gi)) {
        report(doc.spanOf(index, word.length), `The docstring says "${word}"`, 'Write "Emacs Lisp".');
      }
    },
  ),
];
