import { createHash } from 'node:crypto';
import fs from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { create } from 'tar';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { ensureLibrary } from '../../scripts/library/cache.js';
import { downloadPinned } from '../../scripts/library/snapshot.js';

const WHOLE = ['lisp/subr.elc', 'lisp/loadup.el', 'etc/DOC'];
const report = () => {};
let folder;
let env;

beforeEach(() => {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'eland-library-'));
  env = { XDG_CACHE_HOME: path.join(folder, 'cache') };
});
afterEach(() => fs.rmSync(folder, { recursive: true, force: true }));

/** A Debian package that holds `files`, each with its own name as its text. */
function makePackage(files) {
  const root = fs.mkdtempSync(path.join(folder, 'package-'));
  for (const name of files) {
    const file = path.join(root, 'usr/share/emacs/30.1', name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, name);
  }
  const data = create({ cwd: root, sync: true }, ['./usr']).read();
  const header = `${'data.tar'.padEnd(48)}${String(data.length).padEnd(10)}\`\n`;
  fs.writeFileSync(`${root}.deb`, Buffer.concat([Buffer.from(`!<arch>\n${header}`), data]));
  return `${root}.deb`;
}

const cached = () => fs.readdirSync(path.join(folder, 'cache/eland'));

describe('the cache', () => {
  test('is filled once', async () => {
    const library = await ensureLibrary({ env, report, fetchPackages: () => [makePackage(WHOLE)] });
    expect(fs.readFileSync(path.join(library, 'etc/DOC'), 'utf8')).toBe('etc/DOC');
    expect(await ensureLibrary({ env, report, fetchPackages: () => expect.unreachable() })).toBe(library);
  });

  test('stays empty when a set-up fails half way', async () => {
    fs.writeFileSync(path.join(folder, 'bad.deb'), '<html>');
    const fetchPackages = () => [makePackage(WHOLE), path.join(folder, 'bad.deb')];
    await expect(ensureLibrary({ env, report, fetchPackages })).rejects.toThrow('bad.deb is not a Debian package');
    expect(cached()).toEqual([]);
  });

  test('refuses packages that lack a part', async () => {
    const fetchPackages = () => [makePackage(WHOLE.slice(0, 2))];
    await expect(ensureLibrary({ env, report, fetchPackages })).rejects.toThrow('have no etc/DOC');
  });

  test('is shared by set-ups that run at once', async () => {
    const setUp = () => ensureLibrary({ env, report, fetchPackages: () => [makePackage(WHOLE)] });
    expect(new Set(await Promise.all([setUp(), setUp(), setUp()])).size).toBe(1);
    expect(cached()).toEqual(['library-30.1']);
  });

  test('replaces a damaged library and clears what a killed set-up left', async () => {
    fs.mkdirSync(path.join(folder, 'cache/eland/library-30.1/lisp'), { recursive: true });
    fs.mkdirSync(path.join(folder, 'cache/eland/unpacking-2147483647-abc'));
    const library = await ensureLibrary({ env, report, fetchPackages: () => [makePackage(WHOLE)] });
    expect(fs.existsSync(path.join(library, 'lisp/subr.elc'))).toBe(true);
    expect(cached()).toEqual(['library-30.1']);
  });

  test('is passed over for a library that a setting names, which is checked', async () => {
    await expect(ensureLibrary({ env: { ELAND_LIBRARY: folder } })).rejects.toThrow('which has no lisp/subr.elc');
  });
});

describe('a download by hash', () => {
  const bytes = Buffer.from('a package');
  const digest = (kind) => createHash(kind).update(bytes).digest('hex');
  const pinned = { name: 'emacs-el', size: bytes.length, sha1: digest('sha1'), sha256: digest('sha256') };

  async function download(respond) {
    const server = http.createServer(respond);
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    try {
      return await downloadPinned(folder, `http://127.0.0.1:${server.address().port}/`, report, [pinned]);
    } finally {
      server.closeAllConnections();
      server.close();
    }
  }

  test('keeps the file that matches', async () => {
    const [file] = await download((request, response) => response.end(request.url === `/${pinned.sha1}` ? bytes : ''));
    expect(fs.readFileSync(file)).toEqual(bytes);
  });

  test('refuses other bytes', async () => {
    await expect(download((_, response) => response.end('a parcel!'))).rejects.toThrow('its SHA-256 differs');
    expect(fs.readdirSync(folder)).toEqual([]);
  });

  test('says what to do when the server fails', async () => {
    await expect(download((_, response) => response.writeHead(404).end())).rejects.toThrow(/404.*ELAND_LIBRARY_URL/);
  });
});
