/** An executable image, as `dump-emacs` writes it: a shell script of two lines, followed by the image. */
import { hostTextToBytes } from '../host/bytes.ts';

const START = '#!/bin/sh\n';
const NEWLINE = 10;

/** A shell word for `text`, on one line. */
function shellWord(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The script is padded with spaces, since the image is read in words of four bytes. */
export function makeExecutable(program: string, image: Uint8Array): Uint8Array {
  const script = hostTextToBytes(`${START}exec ${shellWord(program)} --dump-file "$0" "$@"`);
  const start = 4 * Math.ceil((script.length + 1) / 4);
  const bytes = new Uint8Array(start + image.length).fill(' '.charCodeAt(0), 0, start);
  bytes.set(script);
  bytes[start - 1] = NEWLINE;
  bytes.set(image, start);
  return bytes;
}

/** The image within the contents of a file, which may be executable. */
export function imageWithin(bytes: Uint8Array): Uint8Array {
  for (let at = 0; at < START.length; at++) if (bytes[at] !== START.charCodeAt(at)) return bytes;
  return bytes.subarray(bytes.indexOf(NEWLINE, START.length) + 1);
}
