import { describe, expect, test } from 'vitest';
import { evaluate, lisp } from '../storage/run.ts';

describe('running out of memory', () => {
  const env = { NODE_OPTIONS: '--max-old-space-size=100' };

  test.each([
    ['conses', '(push (cons 1 2) held)'],
    ['a list that doubles', '(setq held (append held held (list 1)))'],
    ['copies of a vector', '(push (copy-sequence (or (car held) (make-vector 100000 0))) held)'],
    ['hash tables', '(push (make-hash-table) held)'],
    ['one large list', '(make-list 50000000 0)'],
  ])('on %s is an error that can be caught, again and again', (_, step) => {
    const attempt = `(cadr (caught (let (held) (while t ${step}))))`;
    expect(
      lisp(
        `(list (substring-no-properties ${attempt} 0 16) (and ${attempt} memory-full) (length (make-list 99999 0)))`,
        { env },
      ),
    ).toBe('("Memory exhausted" t 99999)');
  });

  test('ends a run that goes on regardless with a message', () => {
    const { stderr, status } = evaluate('(let (held) (while t (ignore-errors (while t (push 1 held)))))', { env });
    expect({ stderr, status }).toEqual({
      stderr: 'eland: Memory exhausted, and the program went on allocating\n',
      status: 1,
    });
  });
});
