// Downloads the library's packages from Debian's permanent archive, and checks them against pinned hashes.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { PACKAGES, SetupError } from './packages.js';

/** The archive serves each file under its SHA-1. */
const ARCHIVE = 'https://snapshot.debian.org/file';

const ADVICE =
  'Try again, or set ELAND_LIBRARY_URL to another address that serves these files under their SHA-1, ' +
  "or set ELAND_LIBRARY to a folder with Emacs's lisp/ and etc/.";

async function fetchBytes(url, { name, size }, report) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const pieces = [];
  let received = 0;
  let shown = 0;
  for await (const piece of response.body) {
    pieces.push(piece);
    received += piece.length;
    if (received > size) break;
    const quarters = Math.floor((4 * received) / size);
    if (quarters > shown) report(`Downloading ${name}: ${25 * (shown = quarters)}%`);
  }
  return Buffer.concat(pieces);
}

/** Returns the names of the files. */
export async function downloadPinned(folder, address, report, packages = PACKAGES) {
  const files = [];
  for (const pinned of packages) {
    const url = `${(address || ARCHIVE).replace(/\/$/, '')}/${pinned.sha1}`;
    const bytes = await fetchBytes(url, pinned, report).catch((error) => {
      throw new SetupError(`Downloading ${url} failed: ${error.cause?.message ?? error.message}. ${ADVICE}`);
    });
    if (createHash('sha256').update(bytes).digest('hex') !== pinned.sha256) {
      throw new SetupError(`${url} is not ${pinned.name}: its SHA-256 differs. ${ADVICE}`);
    }
    files.push(path.join(folder, `${pinned.name}.deb`));
    fs.writeFileSync(files.at(-1), bytes);
  }
  return files;
}
