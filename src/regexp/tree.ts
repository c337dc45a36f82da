/** The tree of a pattern. Each node is made by a function here, which works out how it can begin. */
import { type CharSet, setOf, UnionSet } from './char-set.ts';
import { ANY_CHAR, ANYTHING, LIMIT, LINE_END, type Lookahead, lookaheadOfChar, NOTHING } from './lookahead.ts';
import type { CaseFolding } from './rules.ts';

export const Assertion = {
  lineStart: 0,
  lineEnd: 1,
  textStart: 2,
  textEnd: 3,
  point: 4,
  wordBoundary: 5,
  notWordBoundary: 6,
  wordStart: 7,
  wordEnd: 8,
  symbolStart: 9,
  symbolEnd: 10,
} as const;

/** The `max` of a repetition that has none. */
export const UNBOUNDED = 0x3fffffff;

interface Traits {
  /** What the text can have at the node's start, not counting what follows an optional node. */
  readonly first: Lookahead;
  /** Whether what follows the node can come first too. */
  readonly isOptional: boolean;
  readonly canBeEmpty: boolean;
}

/** A character in either of its cases, which are both ASCII or both not. */
export type CharNode = Traits & { readonly kind: 'char'; readonly char: number; readonly other: number };
type SetNode = Traits & { readonly kind: 'set'; readonly set: CharSet };
type SyntaxNode = Traits & { readonly kind: 'syntax'; readonly mask: number };
/** A node that matches exactly one character. */
export type Atom = CharNode | SetNode | SyntaxNode;

export interface Repetition {
  readonly min: number;
  readonly max: number;
  readonly isGreedy: boolean;
}

export type RepeatNode = Traits & Repetition & { readonly kind: 'repeat'; readonly body: Node };

export type Node =
  | Atom
  | RepeatNode
  | (Traits & { readonly kind: 'assertion'; readonly assertion: number })
  | (Traits & { readonly kind: 'reference'; readonly group: number })
  | (Traits & { readonly kind: 'group'; readonly group: number; readonly body: Node })
  | (Traits & { readonly kind: 'sequence' | 'choice'; readonly items: readonly Node[] });

export function isAtom(node: Node): node is Atom {
  return node.kind === 'char' || node.kind === 'set' || node.kind === 'syntax';
}

/** What the text can have at the start of `node` when `follow` can come after it. */
export function lookaheadOf(node: Node, follow: Lookahead): Lookahead {
  return node.isOptional ? node.first.union(follow) : node.first;
}

function charPair(char: number, other: number): Node {
  const first = char === other ? lookaheadOfChar(char) : lookaheadOfChar(char).union(lookaheadOfChar(other));
  return { kind: 'char', first, isOptional: false, canBeEmpty: false, char, other };
}

/** Patterns are mostly ASCII text, whose nodes all patterns share: exact ones, then letters of either case. */
const sharedChars = new Array<Node | undefined>(0x100).fill(undefined);

export function charNode(char: number, folding: CaseFolding | null): Node {
  if (char < 0x80 && folding?.isPlainInAscii !== false) {
    const lower = char | 0x20;
    if (folding === null || lower < 0x61 || lower > 0x7a) return (sharedChars[char] ??= charPair(char, char));
    return (sharedChars[0x80 + lower] ??= charPair(lower, lower ^ 0x20));
  }
  const variants = folding?.equivalents(char) ?? [char];
  const other = variants.find((variant) => variant !== char) ?? char;
  return variants.length <= 2 && char < 0x80 === other < 0x80 ? charPair(char, other) : setNode(setOf(variants));
}

export function setNode(set: CharSet): Node {
  const first = set.varies === 'never' ? set.summary() : ANY_CHAR;
  return { kind: 'set', first, isOptional: false, canBeEmpty: false, set };
}

export function syntaxNode(mask: number): Node {
  return { kind: 'syntax', first: ANY_CHAR, isOptional: false, canBeEmpty: false, mask };
}

export function assertionNode(assertion: number): Node {
  let first = NOTHING;
  if (assertion === Assertion.lineEnd) first = LINE_END;
  if (assertion === Assertion.textEnd) first = LIMIT;
  return { kind: 'assertion', first, isOptional: first === NOTHING, canBeEmpty: true, assertion };
}

export function referenceNode(group: number): Node {
  return { kind: 'reference', first: ANYTHING, isOptional: true, canBeEmpty: true, group };
}

export function groupNode(group: number, body: Node): Node {
  return { kind: 'group', first: body.first, isOptional: body.isOptional, canBeEmpty: body.canBeEmpty, group, body };
}

export function repeatNode(body: Node, { min, max, isGreedy }: Repetition): Node {
  if (max === 0) return sequenceNode([]);
  if (min === 1 && max === 1) return body;
  const isOptional = min === 0 || body.isOptional;
  const canBeEmpty = min === 0 || body.canBeEmpty;
  return { kind: 'repeat', first: body.first, isOptional, canBeEmpty, body, min, max, isGreedy };
}

export function sequenceNode(items: readonly Node[]): Node {
  if (items.length === 1) return items[0];
  let first = NOTHING;
  let isOptional = true;
  for (let at = 0; at < items.length && isOptional; at++) {
    first = first.union(items[at].first);
    isOptional = items[at].isOptional;
  }
  return { kind: 'sequence', first, isOptional, canBeEmpty: items.every((item) => item.canBeEmpty), items };
}

export function setOfAtom(atom: CharNode | SetNode): CharSet {
  return atom.kind === 'set' ? atom.set : setOf([atom.char, atom.other]);
}

function isMergeable(node: Node): node is CharNode | SetNode {
  return node.kind === 'char' || (node.kind === 'set' && node.set.varies !== 'anything');
}

export function choiceNode(items: readonly Node[]): Node {
  if (items.length === 1) return items[0];
  if (items.every(isMergeable)) return setNode(new UnionSet(items.map(setOfAtom)));
  if (items.every((item): item is SyntaxNode => item.kind === 'syntax')) {
    return syntaxNode(items.reduce((mask, item) => mask | item.mask, 0));
  }
  const first = items.reduce((all, item) => all.union(item.first), NOTHING);
  const isOptional = items.some((item) => item.isOptional);
  return { kind: 'choice', first, isOptional, canBeEmpty: items.some((item) => item.canBeEmpty), items };
}
