import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import zlib from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { listFiles, writePacks } from '../../../scripts/build/packs.js';
import { PackedLibrary } from '../../../src/platform/browser/library.ts';

const FILES = {
  'a.elc': Buffer.from('(a)'.repeat(1000)),
  'a.el.gz': zlib.gzipSync('(a)'),
  'empty.el': Buffer.alloc(0),
  'deep/er/noise.elc': randomBytes(200_000),
  'deep/é.elc': Buffer.from('é'),
};

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'eland-packs-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

for (const [name, bytes] of Object.entries(FILES)) {
  fs.mkdirSync(path.dirname(path.join(folder, 'tree', name)), { recursive: true });
  fs.writeFileSync(path.join(folder, 'tree', name), bytes);
}
writePacks(listFiles('lisp', path.join(folder, 'tree')), folder);

const readPack = (name) => new Uint8Array(fs.readFileSync(path.join(folder, `eland-${name}.bin`)));
const index = JSON.parse(zlib.gunzipSync(readPack('index')).toString());

test('gives back every file, and fetches each pack once', () => {
  const fetched = [];
  const library = new PackedLibrary(index, (pack) => fetched.push(pack) && readPack(pack));
  for (const [name, bytes] of [...Object.entries(FILES), ...Object.entries(FILES)]) {
    expect(bytes.equals(library.read(`/lisp/${name}`))).toBe(true);
  }
  expect(fetched.sort()).toEqual([...index.keys()]);
});

test('knows names and sizes without fetching', () => {
  const library = new PackedLibrary(index, () => expect.unreachable());
  expect(library.list('/')).toEqual(['lisp']);
  expect(library.list('/lisp').sort()).toEqual(['a.el.gz', 'a.elc', 'deep', 'empty.el']);
  expect(['/lisp/deep/er', '/lisp/a.elc', '/lisp/b'].map((name) => library.kind(name))).toEqual([
    'directory',
    'file',
    undefined,
  ]);
  expect(library.size('/lisp/a.elc')).toBe(3000);
});

test.each([
  ['does not come', () => undefined, 'ENETUNREACH'],
  ['is a web page', (bytes) => new Uint8Array(bytes.length).fill(60), 'EIO'],
  ['is cut short', (bytes) => bytes.subarray(0, 12), 'EIO'],
  ['is damaged', (bytes) => bytes.fill(255, 10), 'EIO'],
])('fails when a pack %s, and asks again', (_, spoil, code) => {
  let attempts = 0;
  const library = new PackedLibrary(index, (pack) => (attempts++ === 0 ? spoil(readPack(pack)) : readPack(pack)));
  expect(() => library.read('/lisp/a.elc')).toThrow(expect.objectContaining({ code }));
  expect(library.read('/lisp/a.elc')).toHaveLength(3000);
});
