/**
 * The subcommands. `src/cli/NAME/main.ts` is bundled on its own as `dist/eland-NAME.cjs`, so that a
 * batch run pays nothing for it, and exports `main` as a `Subcommand`.
 */

export interface Invocation {
  /** The words after the subcommand's name. */
  readonly args: readonly string[];
  /** The folder of the built files. */
  readonly dist: string;
}

/** Sets `process.exitCode` if it fails. */
export type Subcommand = (invocation: Invocation) => Promise<void>;

/** What each subcommand does, for `eland --help`. */
export const SUBCOMMANDS: Readonly<Record<string, string>> = {
  dump: 'load Lisp, and save the result as an image',
  cast: 'check and run systems of components',
  lint: 'check Lisp files against the coding conventions',
  fmt: 'indent Lisp files as Emacs does',
  test: "run a package's ERT and Buttercup tests",
  repl: 'evaluate Lisp forms as they are typed',
};
