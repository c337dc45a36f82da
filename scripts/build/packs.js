// Cuts the library into packs that a browser fetches one at a time. src/platform/browser/library.ts reads them.
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';

const MAGIC = Buffer.from('ELAND-PACK');
/** A bundler turns a smaller file into a `data:` address, which a page's policy may forbid. */
const SMALLEST_PACK = 8 * 1024;
/** Lisp waits for each pack of code, so those are small. Few programs read the rest. */
const PACK_SIZES = { code: 96 * 1024, data: 256 * 1024, source: 512 * 1024 };

/** The files under `folder`, each with the name that it has if the folder is called `name`. */
export function listFiles(name, folder) {
  const entries = fs
    .readdirSync(folder)
    .sort()
    .map((entry) => ({ name: `${name}/${entry}`, file: path.join(folder, entry) }))
    .map((entry) => ({ ...entry, status: fs.statSync(entry.file, { throwIfNoEntry: false }) }));
  const folders = entries.filter(({ status }) => status?.isDirectory());
  return [
    ...entries.filter(({ status }) => status?.isFile()),
    ...folders.flatMap((sub) => listFiles(sub.name, sub.file)),
  ];
}

function kindOf(name, names) {
  if (name.startsWith('etc/')) return 'data';
  const compiled = name.replace(/\.el(\.gz)?$/, '.elc');
  return compiled !== name && names.has(compiled) ? 'source' : 'code';
}

/** A file is deflated if and only if that makes it smaller. */
function readEntry({ name, file }) {
  const bytes = fs.readFileSync(file);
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

/** Writes the packs of `files` and their index into `folder`. */
export function writePacks(files, folder) {
  const known = new Set(files.map(({ name }) => name));
  const packs = Object.entries(PACK_SIZES).flatMap(([kind, limit]) => {
    const entries = files.filter(({ name }) => kindOf(name, known) === kind).map(readEntry);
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
