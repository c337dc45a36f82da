/** Bytes to and from a string of one unit each, which a platform may do much faster than a loop can. */

export interface Latin1 {
  decode(bytes: Uint8Array, start: number, end: number): string;
  /** Fills `bytes`, which is as long as `text`. */
  encode(text: string, bytes: Uint8Array): void;
}

export let latin1: Latin1 | undefined;

export function setLatin1(implementation: Latin1 | undefined): void {
  latin1 = implementation;
}
