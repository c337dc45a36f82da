/**
 * The key sequence that a constant form stands for, however it is written. An event is spelled as in
 * `kbd`, with its modifiers in order; a meta character is ESC and that character, as keymaps have it.
 */
import {
  ALT_BIT,
  CONTROL_BIT,
  HYPER_BIT,
  META_BIT,
  MODIFIER_BITS,
  SHIFT_BIT,
  SUPER_BIT,
} from '../../object/character.ts';
import { stringValue } from '../syntax/cursor.ts';
import { type Node, quoted } from '../syntax/tree.ts';

/** Stands for events that only running the code would tell. */
const UNKNOWN = '…';

const BITS = { A: ALT_BIT, C: CONTROL_BIT, H: HYPER_BIT, M: META_BIT, S: SHIFT_BIT, s: SUPER_BIT };
const LONG_MODIFIERS = new Map(
  Object.entries({ alt: 'A', control: 'C', hyper: 'H', meta: 'M', shift: 'S', super: 's' }),
);
const NAMED_CHARACTERS = new Map(Object.entries({ NUL: 0, TAB: 9, LFD: 10, RET: 13, ESC: 27, SPC: 32, DEL: 127 }));
const DESCRIPTION_PARSERS = new Set(['kbd', 'key-parse', 'read-kbd-macro', 'edmacro-parse-keys']);

function spell(modifiers: string, base: string): string {
  const prefixes = Object.keys(BITS).filter((letter) => modifiers.includes(letter));
  return [...prefixes, base].join('-');
}

function characterEvents(code: number, extra = ''): string[] {
  let modifiers = Object.entries(BITS).reduce((all, [letter, bit]) => ((code & bit) === 0 ? all : all + letter), extra);
  let base = code & ~MODIFIER_BITS;
  if (base < 32) {
    modifiers += 'C';
    base += base >= 1 && base <= 26 ? 96 : 64;
  }
  const char = base >= 0 && base <= 0x10ffff ? String.fromCodePoint(base) : UNKNOWN;
  const event = spell(modifiers.replaceAll('M', ''), modifiers.includes('C') ? char.toLowerCase() : char);
  return [...(modifiers.includes('M') ? ['ESC'] : []), event === 'C-[' ? 'ESC' : event];
}

function namedEvents(name: string, extra = ''): string[] {
  const [, modifiers, base] = /^((?:[ACHMSs]-)*)(.+)$/s.exec(name) ?? ['', '', UNKNOWN];
  return base.length === 1
    ? characterEvents(base.charCodeAt(0), extra + modifiers)
    : [spell(extra + modifiers, `<${base}>`)];
}

/** The events of a description such as "C-c <f1>". */
function describedEvents(description: string): string[] {
  return (description.match(/\S+/g) ?? []).flatMap((word) => {
    const [, modifiers, base] = /^((?:[ACHMSs]-)*)(.+)$/s.exec(word.replace(/^\^(?=.$)/, 'C-')) ?? ['', '', UNKNOWN];
    const named = NAMED_CHARACTERS.get(base.replace(/^<(.+)>$/, '$1'));
    if (named !== undefined) return characterEvents(named, modifiers);
    if (/^<.+>$/.test(base)) return namedEvents(base.slice(1, -1), modifiers);
    return Array.from(base).flatMap((char) => characterEvents(char.codePointAt(0) ?? 0, modifiers));
  });
}

/** The events of an element of a vector: a character, a symbol, or a list such as `(control c)`. */
function elementEvents(node: Node): string[] {
  const parts = node.kind === 'list' && !node.isDotted ? node.items : [node];
  const base = parts.at(-1);
  const modifiers = parts.slice(0, -1).map(({ name }) => LONG_MODIFIERS.get(name) ?? '');
  if (base?.kind === 'symbol') return namedEvents(base.name, modifiers.join(''));
  return base !== undefined && base.code >= 0 ? characterEvents(base.code, modifiers.join('')) : [UNKNOWN];
}

export class KeyReader {
  private readonly text: string;
  private readonly constants: ReadonlyMap<string, Node>;

  /** `constants` has the initial values of the file's variables. */
  constructor(text: string, constants: ReadonlyMap<string, Node>) {
    this.text = text;
    this.constants = constants;
  }

  private resolve(node: Node): Node {
    const value = this.constants.get(node.name) ?? node;
    return quoted(value) ?? (value.kind === 'backquote' ? value.items[0] : value);
  }

  /** The events of an argument of `keymap-set` and its kin, where a string is a description. */
  described(form: Node): string[] {
    const node = this.resolve(form);
    return node.kind === 'string' ? describedEvents(stringValue(this.text, node).value) : this.literal(node);
  }

  /** The events of an argument of `define-key` and its kin, where a string holds the characters. */
  literal(form: Node, depth = 0): string[] {
    const node = this.resolve(form);
    const operands = node.items.slice(1);
    if (node.kind === 'vector') return node.items.flatMap(elementEvents);
    if (node.kind === 'string') {
      const codes = Array.from(stringValue(this.text, node).value, (char) => char.codePointAt(0) ?? 0);
      return codes.flatMap((code) => characterEvents(code >> 7 === 1 ? (code & 0x7f) | META_BIT : code));
    }
    if (DESCRIPTION_PARSERS.has(node.head) && operands.length > 0) {
      return this.resolve(operands[0]).kind === 'string' ? this.described(operands[0]) : [UNKNOWN];
    }
    if (node.head === 'vector' || node.head === 'string') {
      return operands.flatMap((item) => (item.kind === 'symbol' ? [UNKNOWN] : elementEvents(quoted(item) ?? item)));
    }
    const isJoined = (node.head === 'concat' || node.head === 'vconcat') && depth < 2;
    return isJoined ? operands.flatMap((item) => this.literal(item, depth + 1)) : [UNKNOWN];
  }
}
