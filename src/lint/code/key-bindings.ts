/** Finding the keys that a file binds. */
import { isNil, keywordValue, type Node, quoted } from '../syntax/tree.ts';
import { KeyReader } from './keys.ts';
import { type Call, type Code, inTextOrder } from './walk.ts';

export interface KeyBinding {
  /** The form that gives the key. */
  readonly node: Node;
  readonly events: readonly string[];
  readonly command: Node;
}

/** The index of the key in a call, and whether a string there is a description. */
const SETTERS = new Map<string, readonly [number, boolean]>([
  ['define-key', [2, false]],
  ['define-key-after', [2, false]],
  ['bindings--define-key', [2, false]],
  ['global-set-key', [1, false]],
  ['local-set-key', [1, false]],
  ['keymap-set', [2, true]],
  ['keymap-set-after', [2, true]],
  ['keymap-global-set', [1, true]],
  ['keymap-local-set', [1, true]],
  ['bind-key', [1, true]],
  ['bind-key*', [1, true]],
]);

const PREFIX_MAPS = new Map([
  ['mode-specific-map', ['C-c']],
  ['ctl-x-map', ['C-x']],
  ['ctl-x-4-map', ['C-x', '4']],
  ['ctl-x-5-map', ['C-x', '5']],
  ['ctl-x-r-map', ['C-x', 'r']],
  ['esc-map', ['ESC']],
]);

/** These hold what a terminal sends, rather than commands. */
const TRANSLATION_MAPS = /^(?:input-decode|key-translation|(?:local-)?function-key)-map$/;

/** The forms that `bindingsOf` knows. */
const BINDERS = [
  ...SETTERS.keys(),
  ...'define-keymap defvar-keymap bind-keys bind-keys* define-minor-mode'.split(' '),
  ...'easy-mmode-defmap easy-mmode-define-keymap'.split(' '),
];

function pairBindings(items: readonly Node[], read: (key: Node) => string[]): KeyBinding[] {
  const pairs = items.filter((item) => item.kind === 'list' && item.items.length >= 2);
  return pairs.map(({ items: [node, command] }) => ({ node, events: read(node), command }));
}

function bindingsOf({ name, node: form }: Call, reader: KeyReader): KeyBinding[] {
  const { items } = form;
  const setter = SETTERS.get(name);
  if (setter !== undefined) {
    const [index, isDescribed] = setter;
    const map = items.at(index === 2 ? 1 : 3)?.name ?? '';
    if (items.length <= index + 1 || TRANSLATION_MAPS.test(map)) return [];
    const node = items[index];
    const events = isDescribed ? reader.described(node) : reader.literal(node);
    return [{ node, events: [...(PREFIX_MAPS.get(map) ?? []), ...events], command: items[index + 1] }];
  }
  if (name === 'define-keymap' || name === 'defvar-keymap') {
    const pairs = items.slice(name === 'define-keymap' ? 1 : 2);
    return pairs.flatMap((node, index) => {
      const isKey = index % 2 === 0 && index + 1 < pairs.length && !node.name.startsWith(':');
      return isKey ? [{ node, events: reader.described(node), command: pairs[index + 1] }] : [];
    });
  }
  if (name === 'bind-keys' || name === 'bind-keys*') return pairBindings(items, (key) => reader.described(key));
  let alist: Node | undefined;
  if (name === 'define-minor-mode') alist = keywordValue(items, ':keymap');
  else if (name === 'easy-mmode-defmap') alist = items.at(2);
  else if (name === 'easy-mmode-define-keymap') alist = items.at(1);
  const entries = alist?.kind === 'backquote' ? alist.items[0] : quoted(alist);
  return pairBindings(entries?.items ?? [], (key) => reader.literal(key.kind === 'unquote' ? key.items[0] : key));
}

/** The bindings that `code` makes, without those that take a binding away. */
export function keyBindings(text: string, code: Code): KeyBinding[] {
  const calls = inTextOrder(BINDERS.flatMap((name) => code.callees.get(name)?.calls ?? []));
  if (calls.length === 0) return [];
  const variables = code.definitions.filter(([{ kind, body }]) => kind === 'variable' && body.length > 0);
  const reader = new KeyReader(text, new Map(variables.map(([{ name, body }]) => [name, body[0]])));
  return calls.flatMap((call) => bindingsOf(call, reader)).filter(({ command }) => !isNil(command));
}
