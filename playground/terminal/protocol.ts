/** The messages between the Emacs view and its worker. Keys go another way: see keyboard.ts. */

export interface Start {
  readonly keyboard: SharedArrayBuffer;
  readonly files: Readonly<Record<string, string | Uint8Array>>;
  readonly args: readonly string[];
}

export type Report =
  | { readonly type: 'output'; readonly text: string }
  /** `files` are those of the home folder, which the next start gets. */
  | { readonly type: 'exit'; readonly files: Start['files'] }
  | { readonly type: 'failure'; readonly message: string };
