/** The core, for the stacks of browsers. */
import { start as startCore } from '../core/index.ts';
import { DEEP_IN_A_WORKER, spareStack } from '../../jit/small-stack.ts';
import type { Setup } from '../core/setup.ts';

export * from '../core/index.ts';

export function start(setup: Setup): void {
  startCore(setup);
  spareStack(DEEP_IN_A_WORKER);
}
