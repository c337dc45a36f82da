/**
 * From a tree to a program. Every node is assembled knowing what can follow it, so a choice that the
 * next character settles leaves nothing on the backtracking stack.
 */
import { isRawByte } from '../object/character.ts';
import { lasting } from '../object/pool.ts';
import { ANYTHING, type Lookahead, NOTHING } from './lookahead.ts';
import type { ParsedPattern } from './parse.ts';
import { Prefix } from './prefix.ts';
import { type Anchor, Op, Program, RECORD_SIZE, Rest } from './program.ts';
import { type CaseFolding, SYMBOL_MASK, WORD_MASK } from './rules.ts';
import { StartFinder } from './start.ts';
import {
  Assertion,
  type Atom,
  type CharNode,
  isAtom,
  lookaheadOf,
  type Node,
  type RepeatNode,
  setOfAtom,
  UNBOUNDED,
} from './tree.ts';

/** From this many alternatives on, a table finds the first that can match. */
const DISPATCH_THRESHOLD = 6;

const ANCHORS = new Map<number, Anchor>([
  [Assertion.lineStart, 'line'],
  [Assertion.textStart, 'text'],
  [Assertion.point, 'point'],
  [Assertion.wordBoundary, 'word'],
  [Assertion.wordStart, 'word'],
  [Assertion.wordEnd, 'word'],
  [Assertion.symbolStart, 'symbol'],
  [Assertion.symbolEnd, 'symbol'],
]);

function store(words: readonly number[]): Int32Array {
  const code = lasting.integers(words.length);
  code.set(words);
  return code;
}

class Assembler {
  readonly code: number[] = [];
  hasReferences = false;
  private readonly program: Program;
  private readonly leader: Node;

  constructor(program: Program, leader: Node) {
    this.program = program;
    this.leader = leader;
  }

  node(node: Node, follow: Lookahead): void {
    const { code } = this;
    switch (node.kind) {
      case 'char':
        code.push(node.char < 0x80 ? Op.char : Op.wideChar, node.char, node.other);
        break;
      case 'set':
      case 'syntax':
        code.push(Op.test);
        this.test(node);
        break;
      case 'assertion':
        this.program.usesSyntax ||= node.assertion >= Assertion.wordBoundary;
        code.push(Op.assert, node.assertion);
        break;
      case 'reference':
        this.hasReferences = true;
        code.push(Op.reference, 2 * node.group);
        break;
      case 'group':
        this.pushing(Op.open, 2 * node.group);
        this.node(node.body, follow);
        code.push(Op.close, 2 * node.group);
        break;
      case 'sequence':
        this.sequence(node.items, follow);
        break;
      case 'choice':
        this.choice(node.items, follow);
        break;
      case 'repeat':
        this.repeat(node, follow);
    }
  }

  /** Emits an instruction that may push a record. */
  private pushing(op: number, operand?: number): void {
    this.program.headroom += RECORD_SIZE;
    this.code.push(op);
    if (operand !== undefined) this.code.push(operand);
  }

  private test(atom: Atom): void {
    const { code, program } = this;
    if (atom.kind === 'syntax') {
      program.usesSyntax = true;
      code.push(0, 0, 0, 0, Rest.syntax - atom.mask);
      return;
    }
    const set = setOfAtom(atom);
    if (set.varies === 'anything') {
      code.push(0, 0, 0, 0, Rest.askAlways - (program.sets.push(set) - 1));
      return;
    }
    if (set.varies === 'syntax') program.syntaxTests.push({ address: code.length, set });
    const { wide } = set;
    const { bits0, bits1, bits2, bits3 } = atom.first;
    const uniform = wide === 'all' ? Rest.admitWide : Rest.refuse;
    code.push(bits0, bits1, bits2, bits3, wide === 'some' ? Rest.firstSet + program.sets.push(set) - 1 : uniform);
  }

  private ahead({ bits0, bits1, bits2, bits3, wide, atLimit }: Lookahead): void {
    this.code.push(bits0, bits1, bits2, bits3, wide ? Rest.admitWide : Rest.refuse, Number(atLimit));
  }

  /** Emits a choice between going on and jumping, and returns the hole for the target. */
  private branch(onward: Lookahead, otherwise: Lookahead): number {
    this.pushing(Op.branch);
    this.ahead(onward);
    return this.code.push(0, Number(onward.overlaps(otherwise))) - 2;
  }

  private jump(): number {
    return this.code.push(Op.jump, 0) - 1;
  }

  /** Makes the target in `hole` the next instruction. */
  private land(hole: number): void {
    this.code[hole] = this.code.length;
  }

  private sequence(items: readonly Node[], follow: Lookahead): void {
    const follows = new Array<Lookahead>(items.length);
    let next = follow;
    for (let at = items.length - 1; at >= 0; at--) {
      follows[at] = next;
      next = lookaheadOf(items[at], next);
    }
    for (let at = 0; at < items.length; at++) this.node(items[at], follows[at]);
  }

  private choice(items: readonly Node[], follow: Lookahead): void {
    const { code } = this;
    const last = items.length - 1;
    const starts = items.map((item) => lookaheadOf(item, follow));
    const later = new Array<Lookahead>(items.length).fill(NOTHING);
    for (let at = last - 1; at >= 0; at--) later[at] = later[at + 1].union(starts[at + 1]);

    const table = items.length >= DISPATCH_THRESHOLD ? code.push(Op.dispatch) : -1;
    if (table >= 0) for (let char = 0; char <= 0x80; char++) code.push(0);
    const addresses: number[] = [];
    const exits: number[] = [];
    for (let at = 0; at < last; at++) {
      addresses.push(code.length);
      const next = this.branch(starts[at], later[at]);
      this.node(items[at], follow);
      exits.push(this.jump());
      this.land(next);
    }
    if (table >= 0) this.fillDispatch(table, starts, addresses);
    this.node(items[last], follow);
    for (const exit of exits) this.land(exit);
  }

  /** The last alternative, which comes next, gets the characters that no other admits. */
  private fillDispatch(table: number, starts: readonly Lookahead[], addresses: readonly number[]): void {
    const { code } = this;
    code.fill(code.length, table, table + 0x80);
    code[table + 0x80] = addresses[0];
    for (let at = addresses.length - 1; at >= 0; at--) {
      const { bits0, bits1, bits2, bits3 } = starts[at];
      [bits0, bits1, bits2, bits3].forEach((word, index) => {
        for (let bits = word; bits !== 0; bits &= bits - 1) {
          code[table + 32 * index + 31 - Math.clz32(bits & -bits)] = addresses[at];
        }
      });
    }
  }

  private repeat(node: RepeatNode, follow: Lookahead): void {
    const { body, min, max } = node;
    const { code } = this;
    if (isAtom(body) && node.isGreedy) {
      if (node === this.leader && max === UNBOUNDED) this.program.leadingRun = code.length;
      code.push(Op.run);
      this.test(body);
      code.push(min, max);
      if (min < max && body.first.overlaps(follow)) {
        this.pushing(Op.giveBack);
        this.ahead(follow);
      }
    } else if (max === 1) {
      const exit = this.decide(node, follow, follow);
      this.node(body, follow);
      this.land(exit);
    } else if (min <= 1 && max === UNBOUNDED && !body.canBeEmpty) {
      const again = body.first.union(follow);
      const top = code.length;
      if (min === 1) this.node(body, again);
      const exit = this.decide(node, again, follow);
      if (min === 0) this.node(body, again);
      code.push(Op.loop, top);
      this.land(exit);
    } else {
      this.countedLoop(node, follow);
    }
  }

  /** Emits the choice between one more round, which comes next, and the exit, whose hole it returns. */
  private decide({ body, isGreedy }: RepeatNode, afterBody: Lookahead, follow: Lookahead): number {
    const round = lookaheadOf(body, afterBody);
    if (isGreedy) return this.branch(round, follow);
    const hole = this.branch(follow, round);
    const exit = this.jump();
    this.land(hole);
    return exit;
  }

  private countedLoop(node: RepeatNode, follow: Lookahead): void {
    const { code, program } = this;
    const register = program.registerCount;
    program.registerCount += 2;
    const again = node.body.first.union(follow);
    this.pushing(Op.reset, register);
    const top = code.length;
    const holes = code.push(Op.count, register, node.min, node.max, 0, 0) - 2;
    const exit = this.decide(node, again, follow);
    this.land(holes);
    this.pushing(Op.round, register);
    code.push(node.min);
    this.node(node.body, again);
    code.push(Op.loop, top);
    this.land(holes + 1);
    this.land(exit);
  }
}

/** The node that every match of `node` begins with. */
function leaderOf(node: Node): Node {
  if (node.kind === 'group') return leaderOf(node.body);
  return node.kind === 'sequence' && node.items.length > 0 ? leaderOf(node.items[0]) : node;
}

function anchorOf(node: Node): Anchor {
  const leader = leaderOf(node);
  if (leader.kind === 'choice') {
    const anchors = leader.items.map(anchorOf);
    return anchors.every((anchor) => anchor === anchors[0]) ? anchors[0] : 'none';
  }
  return (leader.kind === 'assertion' ? ANCHORS.get(leader.assertion) : undefined) ?? 'none';
}

/** Adds the text that every match of `node` begins with, and says whether that is all of it. */
function collectPrefix(node: Node, chars: CharNode[]): boolean {
  if (node.kind === 'group') return collectPrefix(node.body, chars);
  if (node.kind === 'sequence') return node.items.every((item) => collectPrefix(item, chars));
  if (node.kind !== 'char' || isRawByte(node.char)) return node.kind === 'assertion';
  chars.push(node);
  return true;
}

export function assemble({ root, lastGroup }: ParsedPattern, folding: CaseFolding | null): Program {
  const anchor = anchorOf(root);
  const prefix: CharNode[] = [];
  collectPrefix(root, prefix);
  const boundaryMask = anchor === 'word' ? WORD_MASK : anchor === 'symbol' ? SYMBOL_MASK : 0;
  const starts = new StartFinder(lookaheadOf(root, ANYTHING), anchor === 'line', boundaryMask, Prefix.of(prefix));
  const program = new Program(anchor, starts, lastGroup, folding);
  const assembler = new Assembler(program, leaderOf(root));
  assembler.node(root, ANYTHING);
  assembler.code.push(Op.match);
  program.code = store(assembler.code);
  if (assembler.hasReferences) program.leadingRun = -1;
  return program;
}
