import { spawn } from '@lydell/node-pty';
import { expect, onTestFinished, test } from 'vitest';
import { ELAND, packageFolder } from './package-folder.ts';

test('forms from a pipe may span lines, and an error has a backtrace', async () => {
  const input =
    '(defun first-of (list)\n  "Return the head of LIST."\n  (car list))\n(first-of 1)\n2 (* * 3)\n,doc first-of\n';
  expect(await packageFolder({}).run(['repl'], { input })).toEqual({
    status: 1,
    output:
      'first-of\nError: Wrong type argument: listp, 1\n  (car 1)\n  (first-of 1)\n2\n6\n(first-of LIST)\n\nReturn the head of LIST.\n',
  });
});

test('on a terminal it completes, remembers, and survives Ctrl-C', async () => {
  const folder = packageFolder({ 'foo.el': '(defun foo-answer () 42)' });
  const env = { ...folder.env, ELAND_HISTORY: `${folder.root}/history`, NO_COLOR: '1' };
  const terminal = spawn(ELAND, ['repl', '-l', 'foo.el'], { cwd: folder.root, env });
  const ended = new Promise((resolve) => terminal.onExit(resolve));
  let screen = '';
  terminal.onData((text) => (screen += text));
  onTestFinished(() => terminal.kill());

  async function type(keys, shown) {
    screen = '';
    terminal.write(keys);
    await expect.poll(() => screen, { timeout: 60_000 }).toMatch(shown);
  }

  await type('', /eland> /);
  await type('(foo-ans', /foo-ans/);
  await type('\t', /wer/);
  await type(')\r', /42\r\n.*eland> /);
  await type('(progn (princ (+ 100 1)) (while t))\r', /101/);
  await type('\x03', /Quit\r\n.*eland> /);
  await type('(1+ ; one more\r', /\.\.\. /);
  await type('(foo-answer))\r', /43\r\n.*eland> /);
  await type('\x1b[A', /\(1\+ +\(foo-answer\)\)/);
  await type('\x03', /\n.*eland> /);
  terminal.write('\x04');
  expect(await ended).toMatchObject({ exitCode: 0 });
  expect(folder.read('history').split('\n')).toHaveLength(4);
});
