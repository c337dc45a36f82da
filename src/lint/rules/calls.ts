/** The functions that programs should not call. */
import { type Call, isWithin } from '../code/walk.ts';
import type { LispFile } from '../file.ts';
import { contains, isNil, type Node, quoted, quotedName } from '../syntax/tree.ts';
import type { Rule } from './rule.ts';

/** What a program uses in place of each command. */
const INTERACTIVE_ONLY = new Map([
  ['next-line', '`forward-line`'],
  ['previous-line', '`forward-line` with a negative argument'],
  ['beginning-of-buffer', '(goto-char (point-min))'],
  ['end-of-buffer', '(goto-char (point-max))'],
  ['replace-string', '`search-forward` and `replace-match`'],
  ['replace-regexp', '`re-search-forward` and `replace-match`'],
  ['goto-line', '(goto-char (point-min)) and `forward-line`'],
  ['insert-file', '`insert-file-contents`'],
  ['insert-buffer', '`insert-buffer-substring`'],
  ['mark-whole-buffer', '`point-min` and `point-max`'],
]);

const REDIRECTION = /^(?:standard-output|noninteractive|with-(?:output-to-.*|help-window|.*-buffer-window))$/;
const FAILURE =
  /^(?:[\w-]+: )?(?:error\b|fatal\b|invalid\b|illegal\b|cannot\b|can['’]t\b|could ?n(?:o|['’])t\b|unable to\b|failed to\b)/i;
const CONDITIONALS = /^(?:if|when|unless|cond|or|and|pcase|cl-case)$/;

/** The calls of any of `names`, directly or through `funcall` and `apply`, each with the symbol that names it. */
function uses(file: LispFile, names: readonly string[]): (readonly [Call, Node])[] {
  const direct = file.callsOf(...names).map((call) => [call, call.node.items[0]] as const);
  const indirect = file.callsOf('funcall', 'apply').flatMap((call) => {
    const symbol = quoted(call.node.items.at(1));
    return symbol !== undefined && names.includes(symbol.name) ? [[call, symbol] as const] : [];
  });
  return [...direct, ...indirect].filter(([, { name }]) => !file.defined.has(name));
}

/** Whether the author has told the byte compiler that the call is meant. */
function isDeliberate(call: Call): boolean {
  return isWithin(call, ({ name }) => name === 'with-no-warnings' || name === 'with-suppressed-warnings');
}

/** The functions of the file that are commands, or that a command or a table of handlers mentions. */
function reachedFromCommands(file: LispFile): Set<string> {
  const bodies = new Map(file.code.definitions.map(([{ name, body }]) => [name, body]));
  const roots = file.code.definitions.filter(([{ kind, isCommand }]) => isCommand || kind === 'variable');
  const reached = new Set(roots.map(([{ name }]) => name));
  const visit = (node: Node): void => {
    if (bodies.has(node.name)) reached.add(node.name);
    node.items.forEach(visit);
  };
  for (const name of reached) bodies.get(name)?.forEach(visit);
  return reached;
}

/** The forms before and after `call`, where they run in sequence with it. */
function neighbours({ container, node }: Call): Node[] {
  if (container === undefined) return [];
  const index = container.items.indexOf(node);
  const first = container.head === 'if' ? 3 : 0;
  return index < first ? [] : container.items.slice(Math.max(first, index - 1), index + 2);
}

/** An error that has been caught, or that happens in the background, can only be told. */
function mustNotSignal(call: Call): boolean {
  const isBackground = /sentinel|filter|timer|callback|handler|hook/.test(call.owner?.name ?? '');
  return isBackground || isWithin(call, ({ name }) => name.startsWith('condition-case') || name === 'lambda');
}

export const CALL_RULES: readonly Rule[] = [
  {
    name: 'interactive-only',
    summary: 'Programs do not call the commands that are meant for interactive use.',
    check(file, report) {
      for (const [call, symbol] of uses(file, [...INTERACTIVE_ONLY.keys()])) {
        if (isDeliberate(call)) continue;
        report(
          symbol,
          `\`${symbol.name}\` is meant for interactive use`,
          `Use ${INTERACTIVE_ONLY.get(symbol.name) ?? ''}.`,
        );
      }
    },
  },
  {
    name: 'sets-mark',
    summary: 'Only commands set the mark.',
    check(file, report) {
      const setters = uses(file, ['set-mark', 'push-mark', 'set-mark-command']);
      const forUser = setters.length === 0 ? new Set() : reachedFromCommands(file);
      for (const [call, symbol] of setters) {
        const name = call.owner?.name;
        if (name === undefined || forUser.has(name) || /mark(?!down)|region|select/.test(name)) continue;
        if (isWithin(call, (outer) => /^(?:save-mark-and-excursion|with-temp-buffer|lambda)$/.test(outer.name)))
          continue;
        const help = 'Keep the position in a variable or a marker; the mark belongs to the user.';
        report(symbol, `\`${name}\` sets the mark, and is no part of a command`, help);
      }
    },
  },
  {
    name: 'princ-message',
    summary: 'Messages are shown with `message`, not `princ`.',
    check(file, report) {
      const printing = uses(file, ['princ']).filter(([{ name }]) => name === 'princ');
      if (printing.length === 0 || file.isPersonal) return;
      const redirects = (form: Node): boolean => contains(form, ({ name }) => REDIRECTION.test(name));
      const everRedirects = file.tree.forms.some(redirects);
      for (const [{ node, owner }, symbol] of printing) {
        const stream = node.items.at(2);
        // A function that prints piece by piece is meant to have `standard-output` bound by its caller.
        const isPiece = (other: Node): boolean =>
          other !== node && /^(?:princ|prin1|print|terpri|pp)$/.test(other.head);
        const isPrinter = owner !== undefined && (contains(owner.form, isPiece) || file.slice(node).includes('\\n'));
        const mayBeRedirected = isPrinter || (owner?.isCommand === true ? redirects(owner.form) : everRedirects);
        const isEchoed = isNil(stream) ? owner !== undefined && !mayBeRedirected : stream?.name === 't';
        if (!isEchoed || /batch/.test(owner?.name ?? '')) continue;
        report(symbol, '`princ` prints in the echo area here', 'Use `message`, or give `princ` a stream.');
      }
    },
  },
  {
    name: 'error-reporting',
    summary: 'Errors are signaled, not reported with `message`, `beep`, `sleep-for` or `throw`.',
    check(file, report) {
      const help = 'Call `error`, `user-error` or `signal`.';
      const isBell = ({ head }: Node): boolean => head === 'beep' || head === 'ding';
      const isMessage = ({ head }: Node): boolean => head === 'message';
      // In a loop that reads input, a bell asks the user to try again.
      const asksAgain = (call: Call): boolean => isWithin(call, ({ name }) => name === 'while');
      for (const call of file.callsOf('beep', 'ding')) {
        const isFailure = neighbours(call).some(isMessage) || CONDITIONALS.test(call.parent?.name ?? '');
        if (!isFailure || asksAgain(call) || mustNotSignal(call)) continue;
        report(call.node.items[0], `\`${call.name}\` reports an error without signaling it`, help);
      }
      for (const call of file.callsOf('message')) {
        if (!FAILURE.test(file.stringAt(call.node.items.at(1))) || asksAgain(call) || mustNotSignal(call)) continue;
        const around = neighbours(call);
        if (around.some((form) => isBell(form) || /^(?:error|user-error|signal|kill-emacs)$/.test(form.head))) continue;
        const means = around.some(({ head }) => head === 'sleep-for') ? '`message` with `sleep-for`' : '`message`';
        report(call.node.items[0], `${means} reports an error without signaling it`, help);
      }
      for (const call of file.callsOf('throw')) {
        const { node } = call;
        if (isWithin(call, ({ name }) => name.startsWith('condition-case'))) continue;
        if (!/(?:^|-)error$/.test(quotedName(node.items.at(1)))) continue;
        report(node.items[0], '`throw` reports an error without signaling it', help);
      }
    },
  },
  {
    name: 'recursive-edit',
    summary: 'Programs avoid recursive edits.',
    check(file, report) {
      for (const [, symbol] of uses(file, ['recursive-edit'])) {
        const help = 'Switch to a buffer or a keymap that has a command for coming back.';
        report(symbol, 'A recursive edit is easy for users to get lost in', help);
      }
    },
  },
];
