/** Holding an Emacs in a Node program. */
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { OpenSystem, Platform } from '../embedding.ts';
import {
  assetFile,
  coreScript,
  library,
  libraryFolder,
  ownLispFolder,
  packageLoader,
  readBytes,
  standardImage,
} from './assets.ts';
import { builtin } from './builtins.ts';
import { clock } from './clock.ts';
import { cryptography } from './cryptography.ts';
import { openFolder } from './folder.ts';
import { createNodeHost } from './index.ts';
import { unitCodec } from './units.ts';
import { memory } from './memory.ts';

/** Lisp chooses the name, so it may not lead out of the folder of zones. */
const ZONE_NAME = /^\w[\w+-]*(\/[\w+-]+)*$/;

function openSystem(): OpenSystem {
  const host = createNodeHost({ workerScript: assetFile('worker.cjs'), handlesSignals: false });
  const program = path.join(assetFile('..'), 'bin', 'eland.js');
  return { host, library: libraryFolder(), ownLisp: ownLispFolder(), program, close: () => host.close() };
}

function readImage(location: string | undefined): Uint8Array {
  if (location === undefined) return standardImage();
  return readBytes(location.startsWith('file:') ? new URL(location) : location);
}

export const nodePlatform: Platform = {
  // Each run of the script has its own type feedback, so one instance does not slow another.
  loadCore: () => Promise.resolve((coreScript().runInThisContext() as () => unknown)()),
  loadImage: (location) => Promise.resolve(readImage(location)),
  openLibrary: () => Promise.resolve(library()),
  moduleAddress: (location) => (location.startsWith('file:') ? location : pathToFileURL(location).href),
  loadPackage: (name) => packageLoader()(name),
  clock: { ...clock, zoneData: (name) => (name !== null && ZONE_NAME.test(name) ? clock.zoneData(name) : undefined) },
  unitCodec,
  memory,
  cryptography,
  heapSize() {
    const statistics = builtin('v8').getHeapStatistics();
    return statistics.used_heap_size + statistics.external_memory;
  },
  openFolder,
  openSystem,
};
