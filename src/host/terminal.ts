/** A text terminal that understands ANSI escape sequences, such as xterm or xterm.js. */

export interface TerminalSize {
  readonly columns: number;
  readonly lines: number;
}

export interface TerminalDevice {
  /** What `TERM` would say. It selects the library's set-up in `term/`. */
  readonly type: string;
  /** 0, 8, 16, 256 or 16777216. */
  readonly colors: number;
  /** Takes the keyboard over: from now on keys are neither echoed nor edited, and raise no signal. */
  open(): void;
  /** Gives the keyboard back. */
  close(): void;
  /** The size as of now. It is asked for many times a second. */
  size(): TerminalSize;
  /** Sends host text at once. */
  write(text: string): void;
  /** The bytes that were typed since the last call, if any. It never waits, and is called while Lisp is busy too. */
  read(): Uint8Array | undefined;
  /**
   * Sleeps for at most `milliseconds`, until there is something to read or the size changes. If the
   * host has channels, those two things also make `Channels.next` give up.
   */
  wait(milliseconds: number): void;
  /** Has the host send `text` and close the terminal if the run ends without a `close`. */
  onAbruptEnd?(text: string): void;
  /** Stops the run, with the terminal closed, until the user's shell resumes it. */
  suspend?(): void;
}
