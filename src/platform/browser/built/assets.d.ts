/**
 * Where the data files are. scripts/build/browser.js writes this module, with each address as
 * `new URL('./name', import.meta.url)`, which is the form that bundlers follow.
 */

export const image: URL;
export const index: URL;
export const packs: readonly URL[];
