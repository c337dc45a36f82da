import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { createEmacs, ExitError, spawnEmacs } from 'eland';
import { afterAll, describe, expect, test } from 'vitest';
import { failureOf, KINDS } from './kinds.ts';

const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'eland-options-')));
afterAll(() => fs.rmSync(folder, { recursive: true }));

describe.each(KINDS)('%s', (_name, start) => {
  test('takes streams, files, variables and a load path, and ends with kill-emacs', async () => {
    const output = { stdout: '', stderr: '' };
    const input = ['fir', 'st\nsecond\n'];
    const emacs = await start({
      files: { 'lisp/mine.el': '(provide (quote mine))', '/bytes': Uint8Array.of(0, 255) },
      cwd: '/work',
      loadPath: ['lisp'],
      env: { GIVEN: 'é' },
      stdin: () => input.shift() ?? null,
      stdout: (text) => (output.stdout += text),
      stderr: (text) => (output.stderr += text),
    });
    await emacs.eval(
      '(require (quote mine)) (message "é %s" (getenv "GIVEN")) (princ (read-string "")) (princ (read-string ""))',
    );
    expect(output).toEqual({ stdout: 'firstsecond', stderr: 'é é\n' });
    expect(await emacs.eval('(list default-directory (car load-path) (getenv "PATH"))')).toEqual([
      '/work/',
      '/work/lisp',
      null,
    ]);
    expect(await emacs.readBytes('/bytes')).toEqual(Uint8Array.of(0, 255));
    await emacs.writeFile('new/é.txt', 'é');
    await emacs.eval('(write-region "ü" nil "/work/new/é.txt" t)');
    expect(await emacs.readFile('new/é.txt')).toBe('éü');
    expect(await failureOf(() => emacs.readFile('/none'))).toMatchObject({
      code: 'ENOENT',
      message: expect.stringContaining('/none'),
    });
    const exit = await failureOf(() => emacs.eval('(condition-case nil (kill-emacs 3) (t nil))'));
    expect(exit).toBeInstanceOf(ExitError);
    expect([exit.status, emacs.disposed]).toEqual([3, true]);
  });

  test('opens the system on request, and starts from an image', async () => {
    const image = path.join(folder, 'own.image');
    const open = await start({ system: true, cwd: folder, env: { GIVEN: 'yes' } });
    await open.eval('(call-process "sh" nil nil nil "-c" "echo $GIVEN > made")');
    expect(fs.readFileSync(path.join(folder, 'made'), 'utf8')).toBe('yes\n');
    if (start === createEmacs) await open.eval('(defvar remembered 42) (dump-emacs-portable "own.image")');
    await open.dispose();
    const resumed = await start({ image });
    expect(await resumed.eval('(require \'repeat) (list remembered default-directory (getenv "GIVEN"))')).toEqual([
      42,
      '/',
      null,
    ]);
    await resumed.dispose();
  });

  test('ends a running call when it is aborted', async () => {
    const controller = new AbortController();
    const emacs = await start({ signal: controller.signal });
    const reason = new Error('enough');
    await emacs.defun('js-abort', () => controller.abort(reason));
    expect(await failureOf(() => emacs.eval('(while t (ignore-errors (js-abort)))'))).toBe(reason);
    expect(await failureOf(() => emacs.eval('1'))).toBe(reason);
    expect(await failureOf(() => start({ signal: controller.signal }))).toBe(reason);
  });

  test('takes modules of primitives', async () => {
    const file = path.join(folder, 'primitives.mjs');
    fs.writeFileSync(
      file,
      `export default ({ defun, call }) => {
      defun('js-stubborn', { min: 1 }, (fn) => { try { return call(fn); } catch { return 'swallowed'; } });
    };`,
    );
    const emacs = await start({ primitives: [file], limits: { timeMs: 500 } });
    expect(await emacs.eval("(list (func-arity 'js-stubborn) (js-stubborn (lambda () 1)))")).toEqual([
      { car: 1, cdr: 1 },
      1,
    ]);
    expect((await failureOf(() => emacs.eval('(js-stubborn (lambda () (while t)))'))).limit).toBe('time');
    expect(await emacs.call('js-stubborn', () => 2)).toBe(2);
    await emacs.dispose();
  });

  test('says what is wrong with an image', async () => {
    expect((await failureOf(() => start({ image: new Uint8Array(99) }))).message).toMatch(/not an Eland image/);
  });
});

test.each([
  [{ limits: { timeMS: 5 } }, /Unknown option "limits.timeMS"/],
  [{ limits: { timeMs: NaN } }, /"limits.timeMs" must be a number above 0/],
  [{ files: { a: 1 } }, /"files" must be/],
  [{ system: true, files: {} }, /cannot be given/],
  [{ mounts: { '/m': path.join(folder, 'none') } }, /Cannot mount .*none at \/m: No such file/],
  [{ mounts: { '/m': folder }, files: { '/m/a': '' } }, /\/m\/a is hidden by a mount/],
  [{ image: path.join(folder, 'none') }, /Cannot read the image/],
])('refuses %o', async (options, message) => {
  expect((await failureOf(() => createEmacs(options))).message).toMatch(message);
});

test('only a worker waits for a promise', async () => {
  const emacs = await createEmacs();
  emacs.defun('js-later', async () => 1);
  expect(() => emacs.call('js-later')).toThrow(/spawnEmacs/);
  emacs[Symbol.dispose]();
  expect(() => emacs.eval('1')).toThrow('This Emacs has been disposed');
});

test("a worker keeps its calls apart from a host function's", async () => {
  const worker = await spawnEmacs();
  let entered, release;
  const isEntered = new Promise((resolve) => (entered = resolve));
  await worker.defun('js-wait', async () => {
    await new Promise((resolve) => entered((release = resolve)));
    return worker.eval('fill-column');
  });
  const inner = worker.eval('(let ((fill-column 1)) (js-wait))');
  await isEntered;
  const items = [1];
  const others = [worker.eval('fill-column'), worker.call('length', items)];
  items.push(2);
  release();
  expect(await Promise.all([inner, ...others])).toEqual([1, 70, 1]);
  const running = failureOf(() => worker.eval('(while t)'));
  await worker.dispose();
  expect((await running).message).toBe('This Emacs has been disposed');
});
