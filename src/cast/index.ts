/** The entry point `eland/cast`. */
import { assetFile } from '../platform/node/assets.ts';
import type { SystemDescription } from './language/system.ts';
import { type AgentOptions, runAgentFrom, type RunOptions, runSystemFrom } from './system/run.ts';

export type { Cast, Component, Subscription, Target, Task } from './component/api.ts';
export { CastError, type CastErrorCode } from './errors.ts';
export { type Diagnostic, formatDiagnostic, type Place } from './language/diagnostics.ts';
export { type ReadOptions, type ReadResult, readSystem } from './language/read.ts';
export type { ComponentDescription, Language, Role, SystemDescription } from './language/system.ts';
export type { NatsOptions } from './nats/options.ts';
export type { AgentOptions, RunOptions } from './system/run.ts';
export type * from './types.ts';

/**
 * Runs a system until a component shuts it down, all its components have ended or `options.signal` is aborted.
 * Gives the exit status. Rejects with a `CastError` if the system cannot be started.
 */
export function runSystem(system: SystemDescription, options: RunOptions): Promise<number> {
  return runSystemFrom(assetFile('.'), system, options);
}

/** Claims the label `host`, and runs its components for any system that asks, until `options.signal` is aborted. */
export function runAgent(host: string, options: AgentOptions): Promise<void> {
  return runAgentFrom(assetFile('.'), host, options);
}
