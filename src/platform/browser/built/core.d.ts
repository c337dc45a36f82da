/** scripts/build/browser.js writes this module. It needs no `eval`, since the core is a function in it. */

/** Evaluates the core anew, and gives its exports. */
export function makeCore(): unknown;
