/**
 * Deep recursion on a small stack. A worker in Chromium has 500 kB, which is 320 bytes for each level
 * that `max-lisp-eval-depth` allows. An interpreted call takes up to three times that, and a compiled
 * one fits. So while evaluation is deep, a function is compiled after only a few calls.
 */
import { watchDepth } from '../eval/depth.ts';
import { evaluationDepth } from '../eval/frames.ts';
import { onPoll } from '../eval/poll.ts';
import { tiering } from '../eval/tiering.ts';

const DEEP = 100;
const CALLS_WHILE_DEEP = 10;

let usual: Pick<typeof tiering, 'sourceThreshold' | 'byteCodeThreshold'> | undefined;

function hurry(): void {
  const { sourceThreshold, byteCodeThreshold } = tiering;
  usual = { sourceThreshold, byteCodeThreshold };
  tiering.sourceThreshold = Math.min(sourceThreshold, CALLS_WHILE_DEEP);
  tiering.byteCodeThreshold = Math.min(byteCodeThreshold, CALLS_WHILE_DEEP);
}

export function spareStack(): void {
  watchDepth(DEEP, hurry);
  onPoll(() => {
    if (usual === undefined || evaluationDepth() >= DEEP) return;
    Object.assign(tiering, usual);
    usual = undefined;
    watchDepth(DEEP, hurry);
  });
}
