// Cuts the library into packs that a browser fetches one at a time. src/platform/browser/library.ts reads them.
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';

const MAGIC = Buffer.from('ELAND-PACK');
/** A bundler turns a smaller file into a `data:` address, which a page's policy may forbid. */
const SMALLEST_PACK = 8 * 1024;
/** Lisp waits for each pack of code, so those are small. Few programs read the rest. */
const PACK_SIZES = { code: 96 * 1024, data: 256 * 1024, source: 512 * 1024 };

function listFiles(library, folder) {
  const names = fs.readdirSync(path.join(library, folder)).map((name) => `${folder}/${name}`);
  const kinds = names.sort().map((name) => [name, fs.statSync(path.join(library, name), { throwIfNoEntry: false })]);
  const files = kinds.filter(([, status]) => status?.isFile()).map(([name]) => name);
  const folders = kinds.filter(([, status]) => status?.isDirectory()).map(([name]) => name);
  return [...files, ...folders.flatMap((name) => listFiles(library, name))];
}

function kindOf(name, names) {
  if (!name.startsWith('lisp/')) return 'data';
  const compiled = name.replace(/\.el(\.gz)?$/, '.elc');
  return compiled !== name && names.has(compiled) ? 'source' : 'code';
}

/** A file is deflated if and only if that makes it smaller. */
function readEntry(library, name) {
  const bytes = fs.readFileSync(path.join(library, name));
  const deflated = name.endsWith('.gz') ? bytes : zlib.deflateRawSync(bytes);
  return { name, size: bytes.length, stored: deflated.length < bytes.length ? deflated : bytes };
}

function group(entries, limit) {
  const packs = [];
  let size = Infinity;
  for (const entry of entries) {
    if (size + entry.stored.length > limit) {
      packs.push([]);
      size = 0;
    }
    packs.at(-1).push(entry);
    size += entry.stored.length;
  }
  return packs;
}

/** Writes the packs and their index into `folder`. */
export function writePacks(library, folder) {
  const names = ['lisp', 'etc'].flatMap((top) => listFiles(library, top));
  const known = new Set(names);
  const packs = Object.entries(PACK_SIZES).flatMap(([kind, limit]) => {
    const entries = names.filter((name) => kindOf(name, known) === kind).map((name) => readEntry(library, name));
    return group(entries, limit);
  });
  fs.mkdirSync(folder, { recursive: true });
  packs.forEach((entries, number) => {
    const bytes = Buffer.concat([MAGIC, ...entries.map(({ stored }) => stored)]);
    const padded = Buffer.concat([bytes], Math.max(bytes.length, SMALLEST_PACK));
    fs.writeFileSync(path.join(folder, `eland-${number}.bin`), padded);
  });
  const index = packs.map((entries) => entries.map(({ name, size, stored }) => [name, size, stored.length]));
  fs.writeFileSync(path.join(folder, 'eland-index.bin'), zlib.gzipSync(JSON.stringify(index)));
}
