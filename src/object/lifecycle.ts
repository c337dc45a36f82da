/**
 * When a module's set-up runs. Loading a module only declares things; it neither reads nor writes
 * Lisp state. Hooks of one kind run in the order in which their modules were loaded.
 */

export const bootHooks: (() => void)[] = [];
export const startHooks: (() => void)[] = [];

/** Runs `hook` in the bare core only, before `loadup.el`. What it sets up is kept by the image. */
export function onBoot(hook: () => void): void {
  bootHooks.push(hook);
}

/** Runs `hook` at every start, after the boot hooks or the opening of the image. Keep it cheap. */
export function onStart(hook: () => void): void {
  startHooks.push(hook);
}

const exitHooks: (() => void)[] = [];

/** Runs `hook` when `kill-emacs` ends the run, after `kill-emacs-hook`. */
export function onExit(hook: () => void): void {
  exitHooks.push(hook);
}

export function runExitHooks(): void {
  for (const hook of exitHooks.splice(0)) hook();
}
