import path from 'node:path';
import { createEmacs, LimitError, spawnEmacs } from 'eland';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { failureOf } from './kinds.ts';

describe('the time limit', () => {
  let emacs;
  beforeAll(async () => (emacs = await createEmacs({ limits: { timeMs: 200 } })), 60_000);
  afterAll(() => emacs.dispose());

  test.each([
    '(let ((inhibit-quit t)) (while t))',
    '(while t (condition-case nil (while t) (t nil)))',
    "(catch 'out (unwind-protect (while t) (throw 'out 1)))",
    '(unwind-protect (while t) (while t))',
    '(letrec ((f (lambda () (unwind-protect (while t) (funcall f) (funcall f))))) (funcall f))',
    '#1=(unwind-protect (while t) #1#)',
    "(handler-bind ((t (lambda (_) (while t)))) (car 'x))",
    '(string-match "\\\\(a*\\\\)*\\\\1b" (make-string 99 ?a))',
    '(sleep-for 1000)',
    '(read-event)',
    '(funcall #[0 "\\202\\0\\0" [] 1])',
    '(let (x) (dotimes (_ 99) (setq x (list x x))) (prin1 x))',
  ])('stops %s', async (form) => {
    const error = await failureOf(() => emacs.eval(`(let ((fill-column 1)) (with-temp-buffer ${form}))`));
    expect(error).toBeInstanceOf(LimitError);
    expect(error).toMatchObject({ limit: 'time', stateLost: false });
    expect([emacs.call('symbol-value', emacs.call('intern', 'fill-column')), emacs.call('buffer-name')]).toEqual([
      70,
      '*scratch*',
    ]);
  });

  test('cannot be swallowed by a host function', async () => {
    emacs.defun('js-try', () => {
      expect(() => emacs.eval('(while t)')).toThrow(LimitError);
    });
    expect((await failureOf(() => emacs.eval('(ignore-errors (js-try)) 1'))).limit).toBe('time');
  });
});

describe('the memory limit', () => {
  let emacs;
  beforeAll(async () => (emacs = await createEmacs({ limits: { memoryMb: 20 } })), 60_000);
  afterAll(() => emacs.dispose());

  test.each([
    '(make-vector 100000000 nil)',
    '(make-list 100000000 nil)',
    '(make-string 400000000 ?x)',
    '(make-bool-vector 3000000000 t)',
    '(insert-char ?x 1000000000)',
    '(format "%400000000d" 1)',
    '(let ((s "ab")) (while t (setq s (concat s s))))',
    "(apply #'append (make-list 100000 (make-list 5000 0)))",
    "(apply #'vconcat (make-list 100000 (make-list 5000 0)))",
    '(number-sequence 1 1000000000)',
    '(let (all) (while t (push (make-string 5000 ?x) all)))',
    '(write-region "x" nil "/tmp/huge" 2000000000)',
  ])('stops %s', async (form) => {
    const error = await failureOf(() => emacs.eval(`(condition-case nil (with-temp-buffer ${form}) (t nil))`));
    expect(error).toMatchObject({ name: 'LimitError', limit: 'memory', stateLost: false });
    expect(emacs.call('+', 1, 2)).toBe(3);
  });

  test("counts neither garbage nor the application's memory", () => {
    const own = new Array(8_000_000).fill(0.5);
    expect(emacs.eval('(dotimes (_ 30) (make-list 100000 0)) (length (make-list 100000 0))')).toBe(100000);
    expect(own).toHaveLength(8_000_000);
  });

  test('counts what many calls have kept', async () => {
    emacs.eval('(defvar kept nil)');
    const error = await failureOf(() => {
      for (let round = 0; round < 100; round++) emacs.eval('(push (make-vector 100000 0) kept) nil');
    });
    expect(error.limit).toBe('memory');
    expect(emacs.eval('(setq kept nil) (length (make-vector 100000 0))')).toBe(100000);
  });
});

test('a worker survives its limits, and starts afresh when it has to be killed', async () => {
  const worker = await spawnEmacs({ system: true, limits: { timeMs: 500, memoryMb: 50 } });
  await worker.defun('js-never', () => new Promise(() => {}));
  const lambda = await worker.eval('(setq state 1) (lambda () state)');
  expect(await failureOf(() => worker.eval('(ignore-errors (js-never))'))).toMatchObject({
    limit: 'time',
    stateLost: false,
  });
  expect(await failureOf(() => worker.eval('(make-list 100000000 0)'))).toMatchObject({
    limit: 'memory',
    stateLost: false,
  });
  expect(await lambda()).toBe(1);
  // A stopped process cannot check its own limit.
  const stuck = failureOf(() => worker.eval("(signal-process (emacs-pid) 'STOP) (while t)"));
  const after = worker.eval("(list (boundp 'state) (fboundp 'js-never))");
  expect(await stuck).toMatchObject({ limit: 'time', stateLost: true });
  expect(await after).toEqual([null, true]);
  expect((await failureOf(lambda)).message).toMatch(/started afresh/);
  await worker.dispose();
});

// Only Linux tells how large a process is, which the limit on bytes outside the heap needs.
test.each(['hoard-heap', ...(process.platform === 'linux' ? ['hoard-bytes'] : [])])(
  'a worker that runs out of memory in %s takes nothing else down',
  async (name) => {
    const worker = await spawnEmacs({
      primitives: [path.join(import.meta.dirname, 'hoard.js')],
      limits: { memoryMb: 10 },
    });
    expect(await failureOf(() => worker.call(name))).toMatchObject({ limit: 'memory', stateLost: true });
    expect(await worker.call('+', 1, 2)).toBe(3);
    await worker.dispose();
  },
);
