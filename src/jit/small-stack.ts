/**
 * Deep recursion on a small stack. For each level that `max-lisp-eval-depth` allows, Node has 600 bytes
 * by default, and a worker in Chromium 320. An interpreted call takes up to 900, and a compiled one
 * fits. So while evaluation is deep, a function is compiled after only a few calls.
 */
import { watchDepth } from '../eval/depth.ts';
import { evaluationDepth } from '../eval/frames.ts';
import { onPoll } from '../eval/poll.ts';
import { tiering } from '../eval/tiering.ts';

/** The depths from which to hurry. */
export const DEEP_IN_NODE = 700;
export const DEEP_IN_A_WORKER = 100;

const CALLS_WHILE_DEEP = 10;

let deep = Infinity;
let usual: Pick<typeof tiering, 'sourceThreshold' | 'byteCodeThreshold'> | undefined;

function hurry(): void {
  const { sourceThreshold, byteCodeThreshold } = tiering;
  usual = { sourceThreshold, byteCodeThreshold };
  tiering.sourceThreshold = Math.min(sourceThreshold, CALLS_WHILE_DEEP);
  tiering.byteCodeThreshold = Math.min(byteCodeThreshold, CALLS_WHILE_DEEP);
}

/** Has evaluation count as deep from `depth` on. */
export function spareStack(depth: number): void {
  watchDepth((deep = depth), hurry);
}

onPoll(() => {
  if (usual === undefined || evaluationDepth() >= deep) return;
  Object.assign(tiering, usual);
  usual = undefined;
  watchDepth(deep, hurry);
});
