/**
 * Turning jumps into JavaScript's loops and labelled blocks.
 *
 * A backward jump continues a loop. A forward jump breaks out of a block that ends at its target and
 * starts where the loop around the target does. To get into a loop other than at its head, as a
 * handler or a resumed call may have to, code sets `pc`, and each loop on the way sends it on.
 */
import type { Instruction } from './decode.ts';

/** The whole function, or a loop. */
interface Region {
  readonly start: number;
  end: number;
  readonly loops: Region[];
  /** The offsets directly in the region at which a block ends. */
  readonly labels: Set<number>;
  /** The offsets inside that are reached through `pc`. */
  readonly entries: Set<number>;
}

function region(start: number, end: number): Region {
  return { start, end, loops: [], labels: new Set(), entries: new Set() };
}

/** The loop in `outer` that has `offset` past its head. */
function loopAround(outer: Region, offset: number): Region | undefined {
  return outer.loops.find(({ start, end }) => start < offset && offset < end);
}

export class Structure {
  private readonly root = region(-1, Infinity);
  private readonly heads = new Map<number, Region>();
  private readonly open: Region[] = [this.root];

  /** `entries` are the offsets that are reached from outside the code, through `pc`. */
  constructor(instructions: readonly Instruction[], entries: readonly number[]) {
    for (const { offset, next, targets } of instructions) {
      for (const target of targets) if (target <= offset) this.heads.set(target, region(target, next));
    }
    this.nestLoops();
    for (const entry of entries) this.addEntry(this.root, entry);
    for (const { offset, targets } of instructions) {
      for (const target of targets) if (target > offset) this.addLabel(this.commonRegion(offset, target), target);
    }
  }

  /** A loop that starts inside another makes that one last at least as long. */
  private nestLoops(): void {
    const around = [this.root];
    for (const loop of [...this.heads.values()].sort((a, b) => a.start - b.start)) {
      while (around[around.length - 1].end <= loop.start) around.pop();
      for (const outer of around) outer.end = Math.max(outer.end, loop.end);
      around[around.length - 1].loops.push(loop);
      around.push(loop);
    }
  }

  private commonRegion(from: number, target: number): Region {
    let common = this.root;
    for (let loop = loopAround(common, target); loop !== undefined && loop.start <= from;) {
      common = loop;
      loop = loopAround(common, target);
    }
    return common;
  }

  private addLabel(outer: Region, target: number): void {
    const loop = loopAround(outer, target);
    outer.labels.add(loop?.start ?? target);
    if (loop !== undefined) this.addEntry(loop, target);
  }

  private addEntry(outer: Region, target: number): void {
    outer.entries.add(target);
    this.addLabel(outer, target);
  }

  private opening(outer: Region): string {
    const blocks = [...outer.labels].sort((a, b) => b - a).map((label) => `B${label}:{`);
    const cases = [...outer.entries].map((entry) => {
      const loop = loopAround(outer, entry);
      return `case ${entry}:${loop === undefined ? `pc=-1;break B${entry};` : `break B${loop.start};`}`;
    });
    return blocks.join('') + (cases.length === 0 ? '' : `if(pc>=0)switch(pc){${cases.join('')}}`);
  }

  /** What comes before the first instruction. */
  start(): string {
    return this.opening(this.root);
  }

  /** What comes before the instruction at `offset`, which is empty unless paths meet there. */
  before(offset: number): string {
    let text = '';
    while (this.open[this.open.length - 1].end <= offset) {
      this.open.pop();
      text += 'break;}';
    }
    if (this.open[this.open.length - 1].labels.has(offset)) text += '}';
    const loop = this.heads.get(offset);
    if (loop === undefined) return text;
    this.open.push(loop);
    return `${text}L${offset}:for(;;){${this.opening(loop)}`;
  }

  isLoopHead(offset: number): boolean {
    return this.heads.has(offset);
  }

  /** What comes after the last instruction. */
  finish(): string {
    return '}'.repeat(this.open.length - 1);
  }

  jump(from: number, target: number): string {
    if (target <= from) return `continue L${target};`;
    const loop = loopAround(this.commonRegion(from, target), target);
    return loop === undefined ? `break B${target};` : `pc=${target};break B${loop.start};`;
  }
}
