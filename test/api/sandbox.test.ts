import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { createEmacs, lisp, LispError } from 'eland';
import { afterAll, beforeAll, expect, test } from 'vitest';

const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'eland-sandbox-')));
const real = (name) => path.join(folder, name);
let emacs;

beforeAll(async () => {
  for (const name of ['in/sub', 'out']) fs.mkdirSync(real(name), { recursive: true });
  fs.writeFileSync(real('secret'), 'secret');
  fs.writeFileSync(real('in/sub/note'), 'note');
  for (const mount of ['in', 'out']) {
    const links = { up: '..', relative: '../secret', absolute: real('secret'), fresh: real('fresh'), loop: 'loop' };
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, real(`${mount}/${name}`));
  }
  fs.symlinkSync('sub/note', real('in/near'));
  fs.symlinkSync(real('in/sub'), real('in/inside'));
  execFileSync('mkfifo', [real('in/pipe')]);
  emacs = await createEmacs({ mounts: { '/in': real('in'), '/out': { path: real('out'), writable: true } } });
}, 60_000);

afterAll(() => {
  emacs.dispose();
  fs.rmSync(folder, { recursive: true });
});

const read = (name) => emacs.eval(lisp`(with-temp-buffer (insert-file-contents ${name}) (buffer-string))`);

test('reads a mount, also through links that stay inside', () => {
  expect(['/in/sub/note', '/in/near', '/in/inside/note'].map(read)).toEqual(['note', 'note', 'note']);
  expect(emacs.call('file-truename', '/in/inside/note')).toBe('/in/sub/note');
  expect(emacs.call('directory-files', '/', null, '^[a-z]')).toEqual(['dev', 'home', 'in', 'out', 'tmp', 'usr']);
});

test.each([
  '../secret',
  'sub/../../secret',
  'up/secret',
  'relative',
  'absolute',
  'inside/../../secret',
  'loop',
  'pipe',
])('does not read %s in a mount', (name) => {
  expect(() => read(`/in/${name}`)).toThrow(LispError);
  expect(() => emacs.readFile(`/in/${name}`)).toThrow(/Cannot read/);
});

test('changes only a writable mount', () => {
  emacs.eval('(with-current-buffer (find-file-noselect "/out/saved") (insert "é") (save-buffer))');
  emacs.eval(
    '(rename-file "/out/saved" "/tmp/moved") (copy-file "/tmp/moved" "/out/copy") (set-file-modes "/out/copy" #o4755)',
  );
  expect(fs.readFileSync(real('out/copy'), 'utf8')).toBe('é');
  expect(fs.statSync(real('out/copy')).mode & 0o7777).toBe(0o755);
  for (const form of [
    '(write-region "" nil "/in/new")',
    '(delete-file "/in/sub/note")',
    '(set-file-times "/in/sub/note")',
    '(add-name-to-file "/in/sub/note" "/out/alias")',
    '(write-region "" nil (expand-file-name "DOC" data-directory))',
    '(write-region "" nil "/out/fresh")',
    '(set-file-modes "/out/absolute" 0)',
    '(make-symbolic-link "../secret" "/out/planted")',
    '(delete-directory "/out")',
  ]) {
    expect(() => emacs.eval(form), form).toThrow(LispError);
  }
  emacs.eval('(write-region "changed" nil "/out/relative") (delete-file "/secret")');
  expect(fs.readdirSync(folder).sort()).toEqual(['in', 'out', 'secret']);
  expect(fs.readFileSync(real('secret'), 'utf8')).toBe('secret');
});

test('has no real files, programs, sockets or environment', () => {
  expect(emacs.call('file-exists-p', real('secret'))).toBe(null);
  emacs.eval('(write-region "" nil "/tmp/program") (set-file-modes "/tmp/program" #o755)');
  expect(() => emacs.eval('(call-process "/tmp/program")')).toThrow(/cannot run programs/);
  expect(() => emacs.eval('(start-process "p" nil "/tmp/program")')).toThrow(/This host/);
  const server = lisp`(make-network-process :name "s" :server t :family 'local :service ${real('socket')})`;
  expect(() => emacs.eval(server)).toThrow(/no network/);
  expect(emacs.eval('process-environment').sort()).toEqual(['HOME=/home/user', 'LANG=C.UTF-8', 'TZ=UTC0']);
  expect(emacs.eval('(list (user-login-name) (system-name) (list-system-processes))')).toEqual([
    'user',
    'localhost',
    null,
  ]);
});
