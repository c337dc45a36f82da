// Installs Eland outside the checkout, as a user would, from a copy of the files that Git knows.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';

const root = path.join(import.meta.dirname, '../..');
const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'eland-package-')));
const checkout = path.join(folder, 'checkout');
const userEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_|INIT_CWD|ELAND_)/.test(name)),
);

const SAMPLE = `
import { createEmacs, spawnEmacs, lisp, sym, LispError, type LispBuffer } from 'eland';

const emacs = await createEmacs({ files: { '/notes/a.org': '* Hi' }, limits: { timeMs: 120000 } });
emacs.eval("(require 'ox-html)");
emacs.defun('js-twice', (n: number) => 2 * n);
const worker = await spawnEmacs({ limits: { timeMs: 120000, memoryMb: 300 } });
await worker.defun('js-lookup', async (key: string) => key.length);
const buffer: LispBuffer<true> = await worker.buffer('b');
const name: string | null = await buffer.name();
// @ts-expect-error
const unchecked: number = worker.eval<number>('1');
console.log(JSON.stringify([
  emacs.eval(lisp\`(concat \${'"'} "!")\`),
  emacs.call<string>('org-export-string-as', '*bold*', sym('html'), true).trim(),
  emacs.eval<unknown[]>('(list (js-twice 2) (md5 "") (require (quote storeutils)))').toString(),
  await worker.eval('(js-lookup "abc")'),
  await worker.eval('(car 1)').catch((error) => error instanceof LispError && error.symbol),
  name,
]));
`;

const SAMPLE_RESULT = [
  '"!',
  '<p>\n<b>bold</b></p>',
  '4,d41d8cd98f00b204e9800998ecf8427e,storeutils',
  3,
  'wrong-type-argument',
  'b',
];

function run(cwd, command, args, env = {}) {
  const result = spawnSync(command, args, {
    cwd,
    env: { ...userEnvironment, ...env },
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  if (result.status !== 0) throw new Error(`${command} ${args[0]}: ${result.error ?? result.stdout + result.stderr}`);
  return result.stdout;
}

const filesUnder = (directory) => fs.readdirSync(directory, { recursive: true }).sort();

function install(name, args, env = {}) {
  const project = path.join(folder, name);
  fs.mkdirSync(project);
  fs.writeFileSync(path.join(project, 'package.json'), '{ "type": "module" }');
  run(project, 'npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...args], env);
  return project;
}

function checkInstalled(project, env) {
  const library = path.join(project, 'node_modules/eland/dist/library');
  expect(filesUnder(library)).toEqual(filesUnder(path.join(root, 'dist/library/')));
  const form = `(let ((load-prefer-newer t)) (require 'repeat) (princ (list (symbol-file 'repeat) (symbol-file 'when))))`;
  const printed = run(project, 'node_modules/.bin/eland', ['-Q', '--batch', '--eval', form], env);
  expect(printed).toBe(`(${library}/lisp/repeat.elc ${library}/lisp/subr.elc)`);
  fs.writeFileSync(path.join(project, 'sample.ts'), SAMPLE);
  run(project, path.join(root, 'node_modules/.bin/tsgo'), [
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'sample.ts',
  ]);
  expect(JSON.parse(run(project, process.execPath, ['sample.js'], env))).toEqual(SAMPLE_RESULT);
}

beforeAll(() => {
  const names = run(root, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).split('\0');
  for (const name of names.filter((each) => each !== '' && fs.existsSync(path.join(root, each)))) {
    fs.cpSync(path.join(root, name), path.join(checkout, name));
  }
  run(checkout, 'git', ['init', '-q']);
  run(checkout, 'git', ['add', '.']);
  run(checkout, 'git', ['-c', 'user.name=Test', '-c', 'user.email=test@localhost', 'commit', '-qm', 'Test']);
});

afterAll(() => {
  run(folder, 'chmod', ['-R', 'u+w', '.']);
  fs.rmSync(folder, { recursive: true });
});

test('the packed package needs no cache and no scripts, and works from a read-only folder', () => {
  fs.symlinkSync(path.join(root, 'node_modules'), path.join(checkout, 'node_modules'));
  const tarball = run(checkout, 'npm', ['pack', '--silent', '--pack-destination', folder]).trim();
  expect(fs.lstatSync(path.join(checkout, 'dist/library')).isSymbolicLink()).toBe(true);
  fs.rmSync(path.join(checkout, 'dist'), { recursive: true });
  const cache = path.join(folder, 'empty-cache');
  const project = install('packed', ['--ignore-scripts', path.join(folder, tarball)], { XDG_CACHE_HOME: cache });
  const installed = path.join(project, 'node_modules/eland');
  run(project, 'chmod', ['-R', 'a-w', installed]);
  // Root ignores permissions, so look for changes too.
  const listing = () => run(installed, 'ls', ['-lR', '--time-style=full-iso']);
  const before = listing();
  checkInstalled(project, { XDG_CACHE_HOME: cache });
  expect(listing() === before).toBe(true);
  expect(fs.existsSync(cache)).toBe(false);

  const outfile = path.join(project, 'bundled/sample.js');
  buildSync({ entryPoints: [path.join(project, 'sample.js')], bundle: true, platform: 'node', format: 'esm', outfile });
  expect(JSON.parse(run(folder, process.execPath, [outfile]))).toEqual(SAMPLE_RESULT);
}, 900_000);

test('an install from a Git URL builds all that it needs', () => {
  checkInstalled(install('from-git', [`git+file://${checkout}`]), { XDG_CACHE_HOME: path.join(folder, 'empty-cache') });
}, 900_000);
