import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { ELAND, evaluate, start } from './run.ts';

function inShell(script, form) {
  return spawnSync('sh', ['-c', script, ELAND, form], { encoding: 'utf8' });
}

test('the two streams keep their order', () => {
  const form = '(progn (princ "a\n") (message "b") (princ "c\n"))';
  expect(inShell('"$0" -Q --batch --eval "$1" 2>&1', form).stdout.replace(/\n+/g, ' ')).toBe('a b c ');
});

test('a slow reader gets everything', async () => {
  const { child, finished } = start('(dotimes (_ 3000) (princ (make-string 1000 ?a)))');
  child.stdout.pause();
  await setTimeout(1000);
  child.stdout.resume();
  expect((await finished).stdout.length).toBe(3_000_000);
});

test('a closed pipe ends the run quietly', async () => {
  const { child, finished } = start('(while t (print 1))');
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await finished).toMatchObject({ stderr: '', status: 141 });
});

test.runIf(existsSync('/dev/full'))('output that is lost is an error', () => {
  const { status, stderr } = inShell('"$0" -Q --batch --eval "$1" >/dev/full', '(print 1)');
  expect([status, stderr]).toEqual([1, 'eland: Write error to standard output: No space left on device\n']);
});

test('a prompt is out before its answer is read', async () => {
  const { child, finished } = start('(princ (list (read-string "? ") (read-string "? ")))');
  await once(child.stdout, 'data');
  child.stdin.end('é\nlast');
  expect((await finished).stdout).toBe('? ? (é last)');
});

test.each([
  ['SIGINT', 2, '(while t)'],
  ['SIGTERM', 15, '(sleep-for 100)'],
  ['SIGTERM', 15, '(call-process "sleep" nil t nil "100")'],
])('%s runs the hook and gives status %i in %s', async (signal, status, form) => {
  const hook = `(add-hook 'kill-emacs-hook (lambda () (princ " hook")))`;
  const { child, finished } = start(`(progn ${hook} (sleep-for 2) (princ "ready") ${form})`);
  await once(child.stdout, 'data');
  await setTimeout(500);
  child.kill(signal);
  expect(await finished).toMatchObject({ stdout: 'ready hook', status });
});

test('a signal ends a run that waits for input', async () => {
  const { child, finished } = start('(progn (sleep-for 1) (read-string "? "))');
  await once(child.stdout, 'data');
  child.kill('SIGTERM');
  expect((await finished).status).toBe('SIGTERM');
});

test('an error in a filter ends a batch run', async () => {
  const form = `(progn (make-process :name "p" :command '("echo") :filter (lambda (&rest _) (error "Boo"))) (sleep-for 10))`;
  expect(await evaluate(form)).toMatchObject({ stderr: 'error in process filter: Boo\n', status: 255 });
});
