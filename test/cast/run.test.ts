/** `eland cast` on one machine, from outside. */
import fs from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { cast, castToEnd, examples, folderWith, isAlive, JOKE, root, subarchitecture } from './harness.ts';

const run = (files, ...args) => castToEnd(folderWith(files), ['run', 'main.cast', ...args]);

/** Answers each request, after doing what `cases` says for its method. */
const shellComponent = (cases: string) => `#!/bin/sh
while read -r line; do
  id=\${line#*:}
  case $line in ${cases} esac
  echo "{\\"id\\":\${id%%,*},\\"result\\":null}"
done
`;

test('check prints JSON, or every error', async () => {
  const folder = folderWith({ good: 'COMPONENT far C++ a A -x', bad: 'ONE\nTWO' });
  expect(JSON.parse((await castToEnd(folder, ['check', 'good', '--json'])).stdout)).toEqual({
    components: [
      {
        id: 'a',
        subarchitecture: null,
        role: 'COMPONENT',
        language: 'CPP',
        class: 'A',
        host: 'far',
        args: { '-x': 'true' },
      },
    ],
  });
  const stderr = expect.stringMatching(/^bad:1: error: .*\nbad:2: error: .*\n$/);
  expect(await castToEnd(folder, ['check', 'bad'])).toMatchObject({ status: 1, stdout: '', stderr });
});

test('the comedy tells its joke', async () => {
  const lines = ["[straight.man] what's brown and sticky", '[funny.man] a stick', '[audience.member] YAY!', JOKE];
  expect(await castToEnd(examples, ['run', 'comedy/comedy.cast'])).toMatchObject({ status: 0, lines });
});

test('the library reads and runs a system', async () => {
  const { readSystem, runSystem } = await import(path.join(root, 'dist/cast.js'));
  const folder = folderWith({
    'main.cast': 'COMPONENT JS a pack.A --log',
    'pack/A.mjs': `export default class { run(cast) { cast.log('x\\ny'); cast.debug('z'); return cast.shutdown(7); } }`,
  });
  const onLog = vi.fn();
  expect(await runSystem(readSystem(path.join(folder, 'main.cast')).system, { path: [folder], onLog })).toBe(7);
  expect(onLog.mock.calls.map(String)).toEqual(['a,x', 'a,y']);
});

test('all missing classes are reported before anything runs', async () => {
  const lines = [
    'JS MG a Good',
    'LISP MG b absent',
    'CPP MG c Old',
    'CPP MG d ../../bin/true',
    'CPP MG e Plain',
    'JS WM Mine',
  ];
  const files = { 'Good.mjs': 'console.log("ran")', 'libOld.so': '', Plain: '' };
  const { status, stdout, stderr } = await run({ 'main.cast': subarchitecture('s', ...lines), ...files });
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(
    /s_wm: .*only class.*\n.*b: .*no absent.el.*\n.*c: .*original CAST.*\n.*d: .*a class is a name.*\n.*e: .*not executable/,
  );
});

test('a failure to configure stops the start, with no stack trace', async () => {
  const files = { 'A.mjs': 'export default { run: (cast) => cast.print("ran") }', 'B.mjs': 'export default {' };
  const result = await run({ 'main.cast': 'COMPONENT JS a A\nCOMPONENT JS b B', ...files });
  expect(result).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^eland cast: b .*cannot load .*B.mjs.*\n$/),
  });
});

test('Ctrl-C stops every kind of component in order, and leaves no process', async () => {
  const folder = folderWith({
    'main.cast': subarchitecture('s', 'CPP UM child Child', 'LISP MG lisp steps', 'COMPONENT JS module Steps'),
    'Steps.mjs': `export default Object.fromEntries(['configure', 'start', 'run', 'stop'].map((step) => [step, (cast) => cast.print(step)]))`,
    'steps.el': `(cast-define-component 'steps
      :configure (lambda () (message "configure")) :start (lambda () (princ "start\\n"))
      :run (lambda () (cast-print "pids %d %d" (emacs-pid) (process-id (start-process "sleep" nil "sleep" "600"))) (while (cast-sleep 600)))
      :stop (lambda () (cast-print "stop")))`,
    Child: shellComponent(
      '*\\"run\\"*) sleep 600 & echo "pids $$ $!" >&2;; *\\"configure\\"*) echo configure;; *\\"start\\"*) echo start;; *\\"stop\\"*) echo stop;;',
    ),
  });
  const system = cast(folder, ['run', 'main.cast']);
  const matches = await Promise.all([/\[child\] pids (\d+) (\d+)/, /\[lisp\] pids (\d+) (\d+)/].map(system.until));
  expect(await system.kill('SIGINT')).toBe(0);
  const steps = ['configure', 'start', 'stop'].flatMap((step) =>
    ['module', 'lisp', 'child'].map((id) => `[${id}] ${step}`),
  );
  expect(system.stdout.split('\n').filter((line) => !/pids|run|^$/.test(line))).toEqual(steps);
  await vi.waitFor(() => expect(matches.flatMap((match) => match.slice(1)).filter(isAlive)).toEqual([]), 20_000);
});

test('a crash loses its locks, and is restarted a bounded number of times', async () => {
  const { status, lines, stderr } = await run(
    {
      'main.cast': subarchitecture('s', 'JS MG heir Heir@Locks', 'JS MG crasher Crasher@Locks'),
      'Locks.mjs': `
        export const Heir = { async start(cast) {
          await cast.add('Note', 0, { id: 'x' });
          await cast.subscribe({ source: 'crasher' }, async ({ version }) => {
            await cast.lock('x');
            await cast.unlock('x');
            cast.print('got the lock');
            if (version === 2) await cast.shutdown();
          });
        } };
        export const Crasher = { async run(cast) {
          await cast.lock('x', 'read');
          await cast.overwrite('x', await cast.get('x'));
          setTimeout(() => { throw new Error('oops'); });
        } };`,
    },
    '--restarts=1',
  );
  expect(stderr).toBe(
    'eland cast: crasher crashed: oops; restart 1 of 1\neland cast: crasher crashed: oops; giving up after 1 restart\n',
  );
  expect([status, lines]).toEqual([1, ['[heir] got the lock', '[heir] got the lock']]);
});

test('a child and a Lisp that crash are reported, and the system ends with its last component', async () => {
  const files = {
    'main.cast': 'COMPONENT CPP child Child\nCOMPONENT LISP lisp bad',
    Child: shellComponent('*\\"run\\"*) exit 3;;'),
    'bad.el': `(cast-define-component 'bad :run (lambda () (car 1)))`,
  };
  const { status, stderr } = await run(files, '--restarts=0');
  expect(status).toBe(1);
  expect(stderr).toContain('child crashed: it exited with status 3;');
  expect(stderr).toContain('lisp crashed: error in run: Wrong type argument: listp, 1;');
});

test('a slow reader gets every event, one at a time and in order', async () => {
  const result = await run({
    'main.cast': subarchitecture('s', 'JS MG a Flood'),
    'Flood.mjs': `export default { async run(cast) {
      let release, next = 0, isBusy = false;
      const gate = new Promise((resolve) => (release = resolve));
      await cast.subscribe({}, async ({ id }) => {
        if (isBusy || id !== String(next++)) throw new Error('out of order');
        isBusy = true;
        await gate;
        isBusy = false;
        if (next === 2500) await cast.shutdown(42);
      });
      await Promise.all(Array.from({ length: 2500 }, (_, id) => cast.add('N', 0, { id: String(id) })));
      release();
    } }`,
  });
  expect(result).toMatchObject({ status: 42, stderr: '' });
});

test('Lisp has the whole interface, and can be a task manager', async () => {
  const { lines, stderr } = await run({
    'main.cast': 'SUBARCHITECTURE s\nJS WM SubarchitectureWorkingMemory\nLISP TM boss@both\nLISP MG w worker@both -k é',
    'both.el': `;; -*- lexical-binding: t -*-
      (cast-define-component 'boss
        :proposal (lambda (p) (cast-decide (plist-get p :task) (if (equal (plist-get p :name) "good") 'adopted 'rejected)))
        :task-ended (lambda (end) (cast-print "%S" (plist-get end :outcome)) (cast-shutdown)))
      (cast-define-component 'worker
        :run (lambda ()
          (let ((task (cast-propose 'good)) seen ticked)
            (cast-subscribe '(:operation delete) (lambda (change) (setq seen (plist-get change :id))))
            (cast-add 'Note (list :text (cast-arg "-k") :items [1 2.5 :null :false t "😀"]) "x")
            (cast-print "%S" (list cast-id (cast-data "x") (cast-try-lock "x" 'read) (cast-overwrite "x" 5)
                                   (length (cast-query 'Note)) (cast-unlock "x") (cast-delete "x") (cast-exists-p "x")
                                   (condition-case e (cast-get "x") (cast-error (car e)))
                                   (cast-decision (cast-propose 'bad)) (cast-decision task)))
            (run-at-time 0.01 nil (lambda () (setq ticked t)))
            (while (not (and seen ticked)) (cast-sleep 0.01))
            (cast-complete task (vector seen)))))`,
  });
  expect(stderr).toBe('');
  expect(lines).toEqual([
    '[w] ("w" (:text "é" :items [1 2.5 :null :false t "😀"]) t 1 1 nil nil nil cast-missing rejected adopted)',
    '[s_tm] ["x"]',
  ]);
});

test('a pool of Lisp components exports each Org file once', async () => {
  const output = folderWith();
  const env = { ORG_SOURCE: 'notes', ORG_OUTPUT: output };
  const { status, lines } = await castToEnd(path.join(examples, 'org-export'), ['run', 'export.cast'], env);
  expect(status).toBe(0);
  expect(
    lines
      .slice(0, -1)
      .map((line) => line.split(' ')[1])
      .sort(),
  ).toEqual(['grazing.org', 'herds.org', 'index.org']);
  expect(fs.readFileSync(path.join(output, 'herds.html'), 'utf8')).toContain('café, heading <b>north</b>');
});
