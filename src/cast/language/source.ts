/** From a file's bytes to its lines. */
import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { describeError } from '../errors.ts';
import { LineError } from './diagnostics.ts';

const MAX_BYTES = 16 << 20;
const LINE_BREAK = /\r+\n|\n|\r/;

/** Without a byte-order mark, UTF-16 shows in the zero halves of its ASCII characters. */
function detectEncoding(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, 512);
  const zeros = [0, 0];
  sample.forEach((byte, index) => {
    if (byte === 0) zeros[index % 2]++;
  });
  if (Math.max(...zeros) * 4 <= sample.length) return 'utf-8';
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** A line that is not valid UTF-8 is kept for the reader to judge, since it may be a mere comment. */
export interface SourceLine {
  readonly text: string;
  readonly isGarbled: boolean;
}

function decodeLines(bytes: Buffer): SourceLine[] {
  const encoding = detectEncoding(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes('\0')) throw new LineError('it is not text in UTF-8 or UTF-16');
  const isSound = encoding === 'utf-8' ? isUtf8(bytes) : bytes.length % 2 === 0;
  // `trim` also drops the byte-order marks that joining files leaves.
  return text.split(LINE_BREAK).map((line) => ({ text: line.trim(), isGarbled: !isSound && line.includes('\ufffd') }));
}

export interface Source {
  /** The same for every name of one file. */
  readonly identity: string;
  readonly lines: readonly SourceLine[];
}

/** Only the main file may be a pipe: an included one could block for ever. */
export function readSource(file: string, isMain: boolean): Source {
  try {
    const status = fs.statSync(file, { bigint: true });
    if (status.isDirectory()) throw new LineError('it is a folder');
    if (!status.isFile() && !(isMain && status.isFIFO())) throw new LineError('it is not a regular file');
    if (status.size > MAX_BYTES) throw new LineError('it is larger than 16 MB');
    return { identity: `${status.dev}:${status.ino}`, lines: decodeLines(fs.readFileSync(file)) };
  } catch (thrown) {
    throw new LineError(`cannot read ${file}: ${describeError(thrown)}`, { cause: thrown });
  }
}
