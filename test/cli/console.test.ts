import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const ELAND = fileURLToPath(new URL('../../bin/eland.js', import.meta.url));

function run(forms, input = '') {
  const options = { input, encoding: 'utf8', env: { ...process.env, LC_ALL: 'C.UTF-8' } };
  const { stdout, stderr, status } = spawnSync(ELAND, ['-Q', '--batch', '--eval', `(progn ${forms})`], options);
  return { stdout, stderr, status };
}

test('printing goes to standard output, and a message after it starts on a new line', () => {
  expect(run('(message "a") (princ "é") (message "b") (message nil) (prin1 1 #\'external-debugging-output)')).toEqual({
    stdout: 'é',
    stderr: 'a\n\nb\n\n1',
    status: 0,
  });
});

test('the minibuffer reads lines of standard input, and prompts on standard output', () => {
  const forms = '(prin1 (list (read t) (read-string "b: " nil nil "default") (read-string "c: ")))';
  expect(run(forms, '(a)\n\né').stdout).toBe('Lisp expression: b: c: ((a) "default" "é")');
});

test('the end of standard input is an error', () => {
  const { stderr, status } = run('(read-string "")');
  expect(stderr).toBe('End of file during parsing: Error reading from stdin\n');
  expect(status).toBe(255);
});
