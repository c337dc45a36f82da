/**
 * A product that is at once reduced again, as in `(% (+ (* x a) c) m)` and `(logand (* h p) mask)`. Random numbers,
 * hashes and modular powers live on these. The product is often a `bigint`, which this saves making.
 */
import { compact } from '../../object/number.ts';
import type { Value } from '../../object/value.ts';
import type { CallNode, Node } from './tree.ts';

/** `a * b` must be positive. The result is `undefined` for operands that need the general way. */
type Reduction = (a: number, b: number, addend: Value | undefined, divisor: Value | undefined) => number | undefined;

/** A form whose value can be read ahead of its turn, since reading it has no effect. */
export type Plain = Node & { readonly kind: 'constant' | 'local' | 'dynamic' };

export interface ReducedProduct {
  readonly factors: readonly Node[];
  readonly addend: Plain;
  readonly divisor: Plain;
  readonly reduce: Reduction;
  /** The whole form, with other forms for the factors. */
  readonly withFactors: (factors: readonly Node[]) => CallNode;
}

const WORD = 2 ** 32;
const HALF_WORD = 2 ** 16;

function rest(dividend: number, divisor: number): number {
  return dividend - Math.floor(dividend / divisor) * divisor;
}

/** With one factor in two halves, every step stays below 2^53. */
const remainder: Reduction = (a, b, addend, divisor) => {
  if (typeof addend !== 'number' || typeof divisor !== 'number') return undefined;
  if (addend < 0 || divisor <= 0 || divisor > WORD) return undefined;
  const x = rest(Math.abs(a), divisor);
  const y = rest(Math.abs(b), divisor);
  const high = rest(x * (y >>> 16), divisor);
  return compact(rest(high * HALF_WORD + x * (y & 0xffff) + rest(addend, divisor), divisor));
};

const masked: Reduction = (a, b, addend, mask) => {
  if (typeof addend !== 'number' || typeof mask !== 'number' || mask < 0 || mask >= WORD) return undefined;
  return ((Math.imul(a, b) + (addend | 0)) & mask) >>> 0;
};

const REDUCTIONS = new Map([
  ['%', remainder],
  ['mod', remainder],
  ['logand', masked],
]);

const ZERO: Plain = { kind: 'constant', value: 0 };

function isPlain(node: Node): node is Plain {
  return node.kind === 'constant' || node.kind === 'local' || node.kind === 'dynamic';
}

function isBinary(node: Node, name: string): node is CallNode {
  return node.kind === 'call' && node.primitive?.name === name && node.args.length === 2;
}

function withFirst(call: CallNode, first: Node): CallNode {
  return { ...call, args: call.args.with(0, first) };
}

export function reducedProduct(call: CallNode): ReducedProduct | undefined {
  const reduce = REDUCTIONS.get(call.primitive?.name ?? '');
  if (reduce === undefined || call.args.length !== 2) return undefined;
  const [dividend, divisor] = call.args;
  const sum = isBinary(dividend, '+') ? dividend : undefined;
  const [product, addend] = sum?.args ?? [dividend, ZERO];
  if (!isBinary(product, '*') || !isPlain(addend) || !isPlain(divisor)) return undefined;
  const withFactors = (args: readonly Node[]): CallNode =>
    withFirst(call, sum === undefined ? { ...product, args } : withFirst(sum, { ...product, args }));
  return { factors: product.args, addend, divisor, reduce, withFactors };
}
