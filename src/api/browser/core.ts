/** The core, for the stacks of browsers. */
import { start as startCore } from '../core/index.ts';
import { spareStack } from '../../jit/small-stack.ts';
import type { Setup } from '../core/setup.ts';

export * from '../core/index.ts';

const DEEP_IN_A_WORKER = 100;

export function start(setup: Setup): void {
  startCore(setup);
  spareStack(DEEP_IN_A_WORKER);
}
