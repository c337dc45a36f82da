/** What the application's side hands to a core. */
import type { LibraryLoader } from '../../host/libraries.ts';
import type { StartOptions } from '../../runtime/start.ts';
import type { Limits } from '../options.ts';
import type * as Shared from '../shared.ts';
import type { Surroundings } from '../surroundings.ts';

/** All that converting values needs. */
export interface Bridge {
  readonly shared: typeof Shared;
  readonly makeHandle: (type: string) => object;
}

export interface Setup extends Bridge {
  readonly surroundings: Surroundings;
  readonly loadPackage: LibraryLoader;
  readonly image: NonNullable<StartOptions['image']>;
  readonly loadPath: readonly string[];
  readonly primitives: readonly unknown[];
  readonly limits: Limits;
  readonly heap: { readonly size: () => number; readonly isAlone: boolean } | undefined;

  /** The Emacs has exited, or cannot go on. */
  ended(reason: unknown): void;
}

export let setup: Setup;
export let shared: typeof Shared;
export let makeHandle: Bridge['makeHandle'];

export function adoptBridge(bridge: Bridge): void {
  ({ shared, makeHandle } = bridge);
}

export function adoptSetup(given: Setup): void {
  setup = given;
  adoptBridge(given);
}
