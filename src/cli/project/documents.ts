/** Reading Lisp files, compressed or not, and replacing them whole. */
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { type Finding, refusal } from '../../lint/finding.ts';
import { Document } from '../../lint/source/document.ts';

const LARGEST_FILE = 16 << 20;

class TooLarge extends Error {}

/** The cause in an error of the system, without its code and the name of the call. */
export function causeOf(thrown: unknown): string {
  const message = thrown instanceof Error ? thrown.message : 'unknown error';
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}

export function readDocument(file: string): Document {
  if (fs.statSync(file).size > LARGEST_FILE) throw new TooLarge();
  const bytes = fs.readFileSync(file);
  return new Document(file.endsWith('.gz') ? zlib.gunzipSync(bytes, { maxOutputLength: LARGEST_FILE }) : bytes);
}

/** The document in `file`, or a finding under the name `shown` that says why there is none. */
export function openDocument(file: string, shown: string): Document | Finding {
  try {
    return readDocument(file);
  } catch (thrown) {
    if (thrown instanceof TooLarge || thrown instanceof RangeError) {
      const message = `The file is larger than ${LARGEST_FILE >> 20} MiB, so it is not checked`;
      return refusal(shown, 'limit', message, 'Split it, or list it under "ignore".');
    }
    return refusal(
      shown,
      'unreadable',
      `Cannot read the file: ${causeOf(thrown)}`,
      'Mend that, or list it under "ignore".',
    );
  }
}

/** Whoever reads `file` sees all of the old bytes or all of the new. A link stays a link, and the mode is kept. */
export function writeDocument(file: string, { bytes }: Document): void {
  const target = fs.realpathSync(file);
  const temporary = path.join(path.dirname(target), `.${path.basename(target)}.${process.pid}.tmp`);
  const { mode, uid, gid } = fs.statSync(target);
  fs.accessSync(target, fs.constants.W_OK);
  try {
    fs.writeFileSync(temporary, file.endsWith('.gz') ? zlib.gzipSync(bytes) : bytes, { mode, flush: true });
    if (process.getuid?.() === 0) fs.chownSync(temporary, uid, gid);
    fs.chmodSync(temporary, mode);
    fs.renameSync(temporary, target);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}
