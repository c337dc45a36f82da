/** When code is compiled to JavaScript: once it is hot, never, or before it first runs. */
export type JitMode = 'auto' | 'off' | 'eager';

export let jitMode: JitMode = 'auto';

export function setJitMode(mode: JitMode): void {
  jitMode = mode;
}
