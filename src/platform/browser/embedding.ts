/** What an Emacs needs on a thread of a browser, be it the page's own or a worker's. */
import * as legacyHashes from '@noble/hashes/legacy.js';
import * as sha2 from '@noble/hashes/sha2.js';
import * as fflate from 'fflate';
import * as parse5 from 'parse5';
import * as saxes from 'saxes';
import type { Libraries } from '../../host/libraries.ts';
import type { Platform } from '../embedding.ts';
import * as assets from './built/assets.js';
import { clock } from './clock.ts';
import { download, downloadCompressed, downloadNow } from './download.ts';
import { PackedLibrary, type PackIndex } from './library.ts';

/** Lisp cannot wait for an import, so these come with the code. */
const packages: Libraries = {
  '@noble/hashes/legacy.js': legacyHashes,
  '@noble/hashes/sha2.js': sha2,
  fflate,
  parse5,
  saxes,
};

/** Shares one result among all instances. A failure is not kept. */
function shared<T>(load: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  return () => {
    result ??= load().catch((thrown: unknown) => {
      result = undefined;
      throw thrown;
    });
    return result;
  };
}

const standardImage = shared(() => downloadCompressed(assets.image));

const openLibrary = shared(async () => {
  const index = JSON.parse(new TextDecoder().decode(await downloadCompressed(assets.index))) as PackIndex;
  return new PackedLibrary(index, (pack) => downloadNow(assets.packs[pack]));
});

/** An image's address is relative to `base`. */
export function browserPlatform(makeCore: () => unknown, base: string): Platform {
  return {
    async loadCore() {
      // Asked for now, the index comes beside the image rather than after it.
      await openLibrary();
      return makeCore();
    },
    loadImage: (location) => (location === undefined ? standardImage() : download(new URL(location, base))),
    openLibrary,
    loadPackage: (name) => packages[name],
    clock,
  };
}
