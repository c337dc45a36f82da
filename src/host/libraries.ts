/** npm libraries that only some programs need. The platform loads one when it is first asked for. */
import type * as Legacy from '@noble/hashes/legacy.js';
import type * as Sha2 from '@noble/hashes/sha2.js';
import type * as Fflate from 'fflate';
import type * as Parse5 from 'parse5';
import type * as Saxes from 'saxes';

export interface Libraries {
  '@noble/hashes/legacy.js': typeof Legacy;
  '@noble/hashes/sha2.js': typeof Sha2;
  fflate: typeof Fflate;
  parse5: typeof Parse5;
  saxes: typeof Saxes;
}

export type LibraryLoader = <Name extends keyof Libraries>(name: Name) => Libraries[Name];

export let library: LibraryLoader = (name) => {
  throw new Error(`This host cannot load ${name}`);
};

export function setLibraryLoader(loader: LibraryLoader): void {
  library = loader;
}
