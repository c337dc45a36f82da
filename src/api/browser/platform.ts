/** All the code that a thread needs only if it holds an Emacs itself. */
import { makeCore } from '../../platform/browser/built/core.js';
import { browserPlatform } from '../../platform/browser/embedding.ts';
import type { Platform } from '../../platform/embedding.ts';

export function makePlatform(base: string): Platform {
  return browserPlatform(makeCore, base);
}
