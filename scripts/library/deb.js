// Takes Emacs's lisp/ and etc/ out of a Debian package, which is an ar archive around a compressed tar.
import fs from 'node:fs';
import path from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { extract } from 'tar';
import xz from 'xz-decompress';
import { EMACS_VERSION, SetupError } from './packages.js';

const AR_MAGIC = '!<arch>\n';
const AR_HEADER_SIZE = 60;
const PREFIX = `./usr/share/emacs/${EMACS_VERSION}/`;

function dataMember(file) {
  const bytes = fs.readFileSync(file);
  let at = bytes.toString('latin1', 0, AR_MAGIC.length) === AR_MAGIC ? AR_MAGIC.length : Infinity;
  while (at + AR_HEADER_SIZE <= bytes.length) {
    const name = bytes.toString('latin1', at, at + 16).replace(/[ /]+$/, '');
    const size = Number(bytes.toString('latin1', at + 48, at + 58));
    at += AR_HEADER_SIZE;
    if (name.startsWith('data.tar')) return { name, bytes: bytes.subarray(at, at + size) };
    at += size + (size % 2);
  }
  throw new SetupError(`${path.basename(file)} is not a Debian package.`);
}

export async function unpackDebianPackage(file, folder) {
  const { name, bytes } = dataMember(file);
  const source = name.endsWith('.xz') ? new xz.XzReadableStream(new Blob([bytes]).stream()) : [bytes];
  fs.mkdirSync(folder, { recursive: true });
  // Links in the packages lead to other parts of a Debian system.
  const filter = (entry, { type }) =>
    type === 'File' && ['lisp/', 'etc/'].some((part) => entry.startsWith(PREFIX + part));
  await pipeline(
    Readable.from(source).map((piece) => Buffer.from(piece)),
    extract({ cwd: folder, strip: PREFIX.split('/').length - 1, filter, strict: true, preserveOwner: false }),
  );
}
