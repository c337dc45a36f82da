/**
 * The overlays of a buffer: a treap in the order of their starts. Of overlays with one start, the one
 * that came there last is first. An edit costs the tree's depth for each overlay that it touches.
 */
import { defineStoredType } from '../../object/persistence.ts';
import type { Overlay } from './overlay.ts';

/** Gets an overlay with its bounds. It must not change the tree. */
export type OverlayVisitor = (overlay: Overlay, start: number, end: number) => void;

function updateReach(node: Overlay): void {
  const { left, right } = node;
  let reach = node.length;
  if (left !== null) reach = Math.max(reach, left.offset + left.reach);
  if (right !== null) reach = Math.max(reach, right.offset + right.reach);
  node.reach = reach;
}

function visitTouching(root: Overlay | null, base: number, from: number, to: number, visit: OverlayVisitor): void {
  let start = base;
  for (let node = root; node !== null; node = node.right) {
    start += node.offset;
    if (start + node.reach < from) return;
    visitTouching(node.left, start, from, to, visit);
    if (start > to) return;
    if (start + node.length >= from) visit(node, start, start + node.length);
  }
}

function boundaryAfter(root: Overlay | null, base: number, position: number, limit: number): number {
  let best = limit;
  let start = base;
  for (let node = root; node !== null;) {
    start += node.offset;
    if (start + node.reach <= position) break;
    if (start > position) {
      best = Math.min(best, start);
      node = node.left;
    } else {
      if (start + node.length > position) best = Math.min(best, start + node.length);
      best = boundaryAfter(node.left, start, position, best);
      node = node.right;
    }
  }
  return best;
}

function boundaryBefore(root: Overlay | null, base: number, position: number, limit: number): number {
  let best = limit;
  let start = base;
  for (let node = root; node !== null; node = node.left) {
    start += node.offset;
    if (start + node.reach <= best) break;
    if (start >= position) continue;
    const end = start + node.length;
    best = boundaryBefore(node.right, start, position, Math.max(best, end < position ? end : start));
  }
  return best;
}

/** Makes room in a subtree whose parent's start was `base` and has moved by `moved`. */
function open(node: Overlay | null, base: number, moved: number, at: number, length: number, all: boolean): void {
  if (node === null) return;
  const start = base + node.offset;
  const end = start + node.length;
  const shift = start > at || (all && start === at) ? length : 0;
  node.offset += shift - moved;
  if (start + node.reach < at) return;
  open(node.left, start, shift, at, length, all);
  if (shift === 0) {
    if (end > at || (end === at && (all || node.rearAdvance))) node.length += length;
    open(node.right, start, 0, at, length, all);
  }
  updateReach(node);
}

/** Takes a range out of a subtree whose parent's start was `base` and has moved by `moved`. */
function close(node: Overlay | null, base: number, moved: number, from: number, to: number): void {
  if (node === null) return;
  const start = base + node.offset;
  const shift = from - Math.min(Math.max(start, from), to);
  node.offset += shift - moved;
  if (start + node.reach <= from) return;
  close(node.left, start, shift, from, to);
  if (start < to) {
    node.length -= Math.max(0, Math.min(start + node.length, to) - Math.max(start, from));
    close(node.right, start, shift, from, to);
  }
  updateReach(node);
}

export class OverlayTree {
  count = 0;
  private root: Overlay | null = null;

  private replaceChild(parent: Overlay | null, child: Overlay, replacement: Overlay | null): void {
    if (parent === null) this.root = replacement;
    else if (parent.left === child) parent.left = replacement;
    else parent.right = replacement;
    if (replacement !== null) replacement.parent = parent;
  }

  private rotateUp(node: Overlay, parent: Overlay): void {
    const { offset } = node;
    const inner = parent.left === node ? node.right : node.left;
    if (parent.left === node) node.right = parent;
    else node.left = parent;
    this.replaceChild(parent, node, inner);
    this.replaceChild(parent.parent, parent, node);
    parent.parent = node;
    if (inner !== null) inner.offset += offset;
    node.offset += parent.offset;
    parent.offset = -offset;
    updateReach(parent);
    updateReach(node);
  }

  /** Adds `overlay`, which is in no tree. */
  add(overlay: Overlay, start: number, end: number): void {
    let parent: Overlay | null = null;
    let offset = start;
    for (let node = this.root; node !== null; node = offset <= 0 ? node.left : node.right) {
      offset -= node.offset;
      node.reach = Math.max(node.reach, offset + end - start);
      parent = node;
    }
    overlay.offset = offset;
    overlay.reach = overlay.length = end - start;
    overlay.parent = parent;
    if (parent === null) this.root = overlay;
    else if (offset <= 0) parent.left = overlay;
    else parent.right = overlay;
    for (; parent !== null && parent.rank < overlay.rank; parent = overlay.parent) this.rotateUp(overlay, parent);
    this.count++;
  }

  remove(overlay: Overlay): void {
    while (overlay.left !== null && overlay.right !== null) {
      this.rotateUp(overlay.left.rank > overlay.right.rank ? overlay.left : overlay.right, overlay);
    }
    const child = overlay.left ?? overlay.right;
    if (child !== null) child.offset += overlay.offset;
    this.replaceChild(overlay.parent, overlay, child);
    for (let node = overlay.parent; node !== null; node = node.parent) updateReach(node);
    overlay.parent = overlay.left = overlay.right = null;
    overlay.offset = overlay.length = 0;
    this.count--;
  }

  /** An overlay whose start stays keeps its place among those with that start. */
  move(overlay: Overlay, start: number, end: number): void {
    if (overlay.start !== start) {
      this.remove(overlay);
      this.add(overlay, start, end);
      return;
    }
    overlay.length = end - start;
    for (let node: Overlay | null = overlay; node !== null; node = node.parent) updateReach(node);
  }

  /** Visits, in order, the overlays that overlap the range or touch one of its ends. */
  forEachTouching(from: number, to: number, visit: OverlayVisitor): void {
    visitTouching(this.root, 0, from, to, visit);
  }

  all(): Overlay[] {
    const overlays: Overlay[] = [];
    const { root } = this;
    if (root !== null) this.forEachTouching(0, root.offset + root.reach, (overlay) => overlays.push(overlay));
    return overlays;
  }

  /** Removes every overlay, and leaves it without a buffer. */
  clear(): void {
    for (const overlay of this.all()) {
      overlay.buffer = overlay.parent = overlay.left = overlay.right = null;
      overlay.offset = overlay.length = 0;
    }
    this.root = null;
    this.count = 0;
  }

  /** The first start or end after `position`, or `limit` if that comes first. */
  nextBoundary(position: number, limit: number): number {
    return boundaryAfter(this.root, 0, position, limit);
  }

  /** The last start or end before `position`, or `limit` if that comes later. */
  previousBoundary(position: number, limit: number): number {
    return boundaryBefore(this.root, 0, position, limit);
  }

  /** Follows an insertion. With `beforeMarkers`, every bound at `position` ends up after the text. */
  adjustForInsert(position: number, length: number, beforeMarkers: boolean): void {
    if (this.root === null || length === 0) return;
    // These overtake others with the same start, so they cannot move within the tree.
    const advancing: Overlay[] = [];
    if (!beforeMarkers) {
      this.forEachTouching(position, position, (overlay, start, end) => {
        if (overlay.frontAdvance && start === position && (end > start || overlay.rearAdvance)) advancing.push(overlay);
      });
    }
    const lengths = advancing.map((overlay) => overlay.length);
    for (const overlay of advancing) this.remove(overlay);
    open(this.root, 0, 0, position, length, beforeMarkers);
    for (let at = advancing.length - 1; at >= 0; at--) {
      this.add(advancing[at], position + length, position + length + lengths[at]);
    }
  }

  adjustForDelete(from: number, to: number): void {
    close(this.root, 0, 0, from, to);
  }

  /** Moves every bound by `convert`, which must keep positions in their order. */
  remap(convert: (position: number) => number): void {
    const entries = this.all().map((overlay) => ({ overlay, start: overlay.start, end: overlay.end }));
    for (const { overlay } of entries) this.remove(overlay);
    for (const { overlay, start, end } of entries.reverse()) this.add(overlay, convert(start), convert(end));
  }
}

defineStoredType('overlay-tree', OverlayTree, { blank: () => new OverlayTree(), fields: ['root', 'count'] });
