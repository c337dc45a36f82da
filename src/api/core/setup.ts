/** What the application's side hands to a core. */
import type { LibraryLoader } from '../../host/libraries.ts';
import type { StartOptions } from '../../runtime/start.ts';
import type { Limits } from '../options.ts';
import type * as Shared from '../shared.ts';
import type { Surroundings } from '../surroundings.ts';

export interface Setup {
  readonly shared: typeof Shared;
  readonly surroundings: Surroundings;
  readonly loadPackage: LibraryLoader;
  readonly image: NonNullable<StartOptions['image']>;
  readonly loadPath: readonly string[];
  readonly limits: Limits;
  readonly heap: { readonly size: () => number; readonly isAlone: boolean } | undefined;
  makeHandle(type: string): object;
  /** The Emacs has exited, or cannot go on. */
  ended(reason: unknown): void;
}

export let setup: Setup;
export let shared: typeof Shared;

export function adoptSetup(given: Setup): void {
  setup = given;
  ({ shared } = given);
}
