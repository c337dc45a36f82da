/**
 * The syntax tree. It is lossless: every node and comment is a span of the text, and whatever lies
 * between them is blank, a bracket, a prefix or the dot of a pair.
 */

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A `literal` is any other syntax that starts with `#`; what it contains is data. */
export type NodeKind =
  | 'list'
  | 'vector'
  | 'symbol'
  | 'number'
  | 'character'
  | 'string'
  | 'quote'
  | 'function'
  | 'backquote'
  | 'unquote'
  | 'literal';

const NO_ITEMS: Node[] = [];

export class Node implements Span {
  readonly kind: NodeKind;
  readonly start: number;
  end: number;
  /** A symbol's name; empty for any other node. */
  name = '';
  /** The value of a character or a small natural number, or -1. A float here would cost every node a box. */
  code = -1;
  /** The elements of a list or vector, or the one form after a prefix. */
  items: Node[] = NO_ITEMS;
  /** Whether the last item is the tail of a pair. */
  isDotted = false;

  constructor(kind: NodeKind, start: number, end: number) {
    this.kind = kind;
    this.start = start;
    this.end = end;
  }

  /** The name of the symbol that a list starts with, or the empty string. */
  get head(): string {
    return this.kind === 'list' && this.items.length > 0 ? this.items[0].name : '';
  }
}

export interface Comment extends Span {
  /** How many semicolons it starts with. */
  readonly semicolons: number;
}

export interface Tree {
  readonly text: string;
  readonly forms: readonly Node[];
  readonly comments: readonly Comment[];
}

/** What `'X`, `#'X` or their spellings as lists stand for. */
export function quoted(node: Node | undefined): Node | undefined {
  if (node?.kind === 'quote' || node?.kind === 'function') return node.items[0];
  return node?.head === 'quote' || node?.head === 'function' ? node.items.at(1) : undefined;
}

/** The name in `'NAME` or `#'NAME`, or the empty string. */
export function quotedName(node: Node | undefined): string {
  return quoted(node)?.name ?? '';
}

export function isNil(node: Node | undefined): boolean {
  return node === undefined || node.name === 'nil' || (node.kind === 'list' && node.items.length === 0);
}

/** What follows `keyword` among `items`. */
export function keywordValue(items: readonly Node[], keyword: string): Node | undefined {
  const index = items.findIndex((item) => item.name === keyword);
  return index < 0 ? undefined : items.at(index + 1);
}

/** Whether `node`, or anything in it, passes `test`. */
export function contains(node: Node, test: (inner: Node) => boolean): boolean {
  return test(node) || node.items.some((item) => contains(item, test));
}

/** The index of the first of `spans`, which are in order, that starts at `offset` or later. */
export function firstFrom(spans: readonly Pick<Span, 'start'>[], offset: number): number {
  let low = 0;
  for (let high = spans.length; low < high;) {
    const middle = (low + high) >> 1;
    if (spans[middle].start < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
