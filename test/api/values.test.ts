import { cons, createEmacs, lisp, LispBuffer, LispError, LispHandle, sym, vector } from 'eland';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { failureOf, KINDS } from './kinds.ts';

describe.each(KINDS)('%s', (_name, start) => {
  let emacs;
  beforeAll(async () => (emacs = await start()), 60_000);
  afterAll(() => emacs.dispose());

  test.each([
    [null, 'nil'],
    [true, 't'],
    [-7, '-7'],
    [2.5, '2.5'],
    [1e300, '1e+300'],
    [-Infinity, '-1.0e+INF'],
    [2n ** 64n, '18446744073709551616'],
    ['é😀\0', '"é😀\0"'],
    [sym('a b'), 'a\\ b'],
    [[1, [2], 'x'], '(1 (2) "x")'],
    [vector([1, vector([])]), '[1 []]'],
    [cons(1, cons(2, 3)), '(1 2 . 3)'],
    [new Map([['k', [1]]]), '#s(hash-table test equal data ("k" (1)))'],
  ])('converts %o both ways', async (value, printed) => {
    expect(await emacs.call('prin1-to-string', value)).toBe(printed);
    const back = await emacs.call('identity', value);
    expect(back).toStrictEqual(value);
    expect(await emacs.call('prin1-to-string', back)).toBe(printed);
  });

  test('converts what has no form of its own in Lisp', async () => {
    const values = [undefined, false, [], 5n, -0, sym('nil'), { a: { b: 1 } }, Uint8Array.of(97, 200)];
    expect(await emacs.call('prin1-to-string', values)).toBe('(nil nil nil 5 0 nil (:a (:b 1)) "a\\310")');
    expect(await emacs.call('gethash', [1, [2]], new Map([[[1, [2]], 'found']]))).toBe('found');
  });

  test('keeps cycles and sharing', async () => {
    const [inCar, inCdr] = await emacs.eval("'(#1=(1 #1#) #2=(1 2 . #2#))");
    expect(inCar[1]).toBe(inCar);
    expect(inCdr.cdr.cdr).toBe(inCdr);
    const print = await emacs.eval('(lambda (x) (let ((print-circle t)) (prin1-to-string x)))');
    expect(await print([inCar, inCdr])).toBe('(#1=(1 #1#) #2=(1 2 . #2#))');
    const doubled = await emacs.eval('(let (x) (dotimes (_ 100) (setq x (list x x))) x)');
    expect(doubled[0]).toBe(doubled[1]);
  });

  test('converts deep nesting', async () => {
    const deep = await emacs.eval('(let (x) (dotimes (_ 30000) (setq x (list x))) x)');
    expect(await emacs.eval(lisp`(let ((x ${deep}) (n 0)) (while x (setq x (car x) n (1+ n))) n)`)).toBe(30000);
  });

  test('keeps the identity of handles, functions and objects', async () => {
    const marker = await emacs.eval('(setq kept (make-marker))');
    expect(marker).toBeInstanceOf(LispHandle);
    expect(await emacs.eval('kept')).toBe(marker);
    expect((await emacs.eval('(make-symbol "x")')).type).toBe('symbol');
    expect(await emacs.eval("(record 'buffer)")).not.toBeInstanceOf(LispBuffer);
    for (const own of [new Date(), () => 1]) expect(await emacs.call('identity', own)).toBe(own);
    expect(await emacs.call('mapcar', (n) => n * n, [1, 2, 3])).toEqual([1, 4, 9]);
  });

  test('is isolated from another instance', async () => {
    const other = await createEmacs();
    other.eval('(defun car (_) 0) (setq only-there 1) (write-region "" nil "/tmp/there")');
    expect(await emacs.eval(`(list (car '(1)) (boundp 'only-there) (file-exists-p "/tmp/there"))`)).toEqual([
      1,
      null,
      null,
    ]);
    const refusal = await failureOf(() => emacs.call('identity', other.eval('(make-marker)')));
    expect(refusal).toEqual(new TypeError('The marker belongs to another Emacs'));
    other.dispose();
  });

  test('puts the values of a template in as values', async () => {
    const form = [sym('error'), 'evaluated'];
    const comma = [[sym(','), form]];
    expect(await emacs.eval(lisp`(list ${form} '(${form}) [${form}] ${sym('x')})`)).toEqual([
      form,
      [form],
      [form],
      sym('x'),
    ]);
    expect(await emacs.eval(lisp`\`(${comma} ,(length ${form}) . ${form})`)).toEqual([comma, 2, ...form]);
    expect(await emacs.eval(lisp`(list ${lisp`${1} ; comment`} "\\\n")`)).toEqual([1, '\\\n']);
    expect((await failureOf(() => emacs.eval(lisp`(concat "a ${1}")`))).message).toMatch(/inside a Lisp string/);
    expect((await failureOf(() => emacs.eval(lisp`(progn . ${[form]})`))).message).toMatch(/follow a dot/);
  });

  test('evaluates nothing of source that cannot be read', async () => {
    expect((await failureOf(() => emacs.eval('(setq half 1) (car'))).symbol).toBe('end-of-file');
    expect((await failureOf(() => emacs.eval('(setq half 1))'))).symbol).toBe('invalid-read-syntax');
    expect(await emacs.eval("(boundp 'half)")).toBe(null);
    expect(await emacs.eval(' ; nothing')).toBe(null);
  });

  test('edits a buffer', async () => {
    const buffer = await emacs.buffer('notes');
    await buffer.setText('a😀c');
    expect(await buffer.goto(3)).toBe(3);
    await buffer.insert('b');
    expect([await buffer.text(), await buffer.text(2, 4), await buffer.point()]).toEqual(['a😀bc', '😀b', 4]);
    expect([await buffer.eval('(buffer-name)'), await emacs.eval('(buffer-name)')]).toEqual(['notes', '*scratch*']);
    await buffer.kill();
    expect(await buffer.name()).toBe(null);
  });

  test('throws Lisp errors with their parts', async () => {
    const error = await failureOf(() => emacs.eval('(defun f (x) (aref x 9)) (let ((fill-column 1)) (f "ab"))'));
    expect(error).toBeInstanceOf(LispError);
    expect(error).toMatchObject({
      symbol: 'args-out-of-range',
      data: ['ab', 9],
      message: 'Args out of range: "ab", 9',
    });
    expect(error.backtrace.slice(0, 2)).toEqual(['aref("ab" 9)', 'f("ab")']);
    expect(await emacs.eval('fill-column')).toBe(70);
    expect((await failureOf(() => emacs.eval("(signal 'quit nil)"))).symbol).toBe('quit');
  });

  test('recurses to the limit of depth, and survives the end of the stack', async () => {
    await emacs.eval('(defun down (n) (if (= n 0) 0 (1+ (down (1- n)))))');
    expect(await emacs.eval('(down 520)')).toBe(520);
    for (const form of ['(down -1)', '(let ((max-lisp-eval-depth 100000000)) (down -1))']) {
      expect((await failureOf(() => emacs.eval(form))).symbol).toBe('excessive-lisp-nesting');
    }
    expect(await emacs.eval('max-lisp-eval-depth')).toBe(1600);
  });

  test('turns the exceptions of host functions into Lisp errors', async () => {
    const thrown = new RangeError('no good');
    await emacs.defun('js-fail', (symbol) => {
      throw symbol ? new LispError(symbol, [1]) : thrown;
    });
    expect(await emacs.eval('(condition-case e (js-fail) (error e))')).toEqual([sym('js-error'), 'no good']);
    expect(await emacs.eval('(condition-case e (js-fail "arith-error") (arith-error (cdr e)))')).toEqual([1]);
    expect((await failureOf(() => emacs.call('js-fail'))).cause).toBe(thrown);
  });

  test('lets a host function call back, with no jump across it', async () => {
    await emacs.defun('js-eval', (source) => emacs.eval(source));
    expect(await emacs.eval('(let ((fill-column 3)) (js-eval "(js-eval \\"fill-column\\")"))')).toBe(3);
    expect((await failureOf(() => emacs.eval(`(catch 'out (js-eval "(throw 'out 1)"))`))).symbol).toBe('no-catch');
    expect(await emacs.eval("(list (func-arity 'js-eval) (documentation 'js-eval))")).toEqual([
      cons(0, sym('many')),
      null,
    ]);
  });

  test('calls a host function from compiled code, whatever its name', async () => {
    await emacs.defun('logcount', (...args) => args.length);
    expect(await emacs.eval('(let ((n 0)) (dotimes (_ 1500) (setq n (+ n (logcount 1 2 3 4 5 6 7)))) n)')).toBe(10500);
  });
});
