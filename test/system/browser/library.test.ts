/** The package in an application that Vite builds with no settings. */
import fs from 'node:fs';
import path from 'node:path';
import { build, createServer } from 'vite';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { ISOLATION, launchChromium, root, serveFolder, temporaryFolder } from './harness.ts';

// The application's page has the package's exports under this name.
declare const eland;

const recursion = fs.readFileSync(path.join(import.meta.dirname, 'recursion.el'), 'utf8');
const MAIN = `import * as eland from 'eland';
Object.assign(globalThis, { eland, runSample: () => import('./sample.js') });`;
const STARTERS = ['createEmacs', 'spawnEmacs'];

let app;
let browser;
const opened = [];

beforeAll(async () => {
  app = temporaryFolder();
  for (const name of ['package.json', 'dist/browser']) {
    fs.cpSync(path.join(root, name), path.join(app, 'node_modules/eland', name), { recursive: true });
  }
  fs.writeFileSync(path.join(app, 'index.html'), '<!doctype html><script type="module" src="./main.js"></script>');
  fs.writeFileSync(path.join(app, 'main.js'), MAIN);
  const manual = fs.readFileSync(path.join(root, 'docs/browser.md'), 'utf8');
  fs.writeFileSync(path.join(app, 'sample.js'), /```js\n(.*?)```/s.exec(manual)![1]);
  await build({ root: app, logLevel: 'error' });
  browser = await launchChromium();
});

afterEach(async () => {
  for (const thing of opened.splice(0).reverse()) await thing.close();
});

afterAll(async () => {
  await browser?.close();
  fs.rmSync(app, { recursive: true, force: true });
});

async function visit(url) {
  const page = await browser.newPage();
  opened.push(page);
  await page.goto(url, { timeout: 0 });
  return page;
}

async function openApp(headers = {}) {
  const site = await serveFolder(path.join(app, 'dist'), headers);
  opened.push(site);
  return { site, page: await visit(site.url) };
}

describe.each(STARTERS)('%s on a page that is not isolated', (starter) => {
  test('gives a first result within 4 MB, and loads the library on demand', async () => {
    const { site, page } = await openApp();
    const received = () => site.requests.reduce((total, { size }) => total + size, 0);
    const first = await page.evaluate(async (starter) => {
      globalThis.emacs = await eland[starter]({ files: { '/notes/a.org': '* Hi' } });
      return globalThis.emacs.eval('(list 1 2.5 "é")');
    }, starter);
    expect(first).toEqual([1, 2.5, 'é']);
    const beforeOrg = received();
    expect(beforeOrg).toBeLessThan(4_000_000);

    const results = await page.evaluate(async () => {
      const { emacs } = globalThis;
      await emacs.eval("(require 'ox-html)");
      return [
        await emacs.call('org-export-string-as', '*bold*', eland.sym('html'), true),
        await emacs.eval(eland.lisp`(concat ${'") (kill-emacs'} "!")`),
        await emacs.eval('(with-current-buffer (find-file-noselect "/notes/a.org") (org-get-heading t t))'),
        await emacs.eval('(list (md5 "a") (substring (documentation \'car) 0 22) (sleep-for 0.01))'),
        await emacs.eval('(with-temp-buffer (insert "<p>a") (symbol-name (car (libxml-parse-html-region))))'),
        await emacs.eval(
          '(with-temp-buffer (insert-file-contents (locate-library "ring.el")) (looking-at ";;; ring"))',
        ),
      ];
    });
    expect(results).toEqual([
      '<p>\n<b>bold</b></p>\n',
      '") (kill-emacs!',
      'Hi',
      ['0cc175b9c0f1b6a831c399e269772661', 'Return the car of LIST', null],
      'html',
      true,
    ]);
    expect(received()).toBeGreaterThan(beforeOrg);
    expect(received()).toBeLessThan(15_000_000);
  });

  test('has errors, limits and isolated instances', async () => {
    const { page } = await openApp();
    const outcome = await page.evaluate(async (starter) => {
      let printed = '';
      const stdout = (text) => (printed += text);
      const timed = await eland[starter]({ limits: { timeMs: 300 } });
      const other = await eland[starter]({ limits: { memoryMb: 50 }, stdout });
      const failure = async (emacs, source) => {
        try {
          return await emacs.eval(source);
        } catch (thrown) {
          return thrown instanceof eland.LispError ? thrown.symbol : (thrown.limit ?? thrown.message);
        }
      };
      return [
        await failure(timed, '(let ((inhibit-quit t)) (while t))'),
        await failure(timed, '(sleep-for 1000)'),
        await timed.eval('(setq mine 1)'),
        await failure(other, 'mine'),
        await failure(other, '(length (make-string 200000000 ?a))'),
        await failure(other, '(progn (princ "out") (call-process "ls"))'),
        printed,
      ];
    }, starter);
    expect(outcome).toEqual(['time', 'time', 1, 'void-variable', 'memory', expect.stringMatching(/^file-/), 'out']);
  });

  test('recurses to max-lisp-eval-depth', async () => {
    const { page } = await openApp();
    const depths = await page.evaluate(
      async ([starter, source]) => {
        const emacs = await eland[starter]();
        await emacs.eval(source);
        return emacs.call('depths-as-source-and-byte-code');
      },
      [starter, recursion],
    );
    expect(depths).toEqual(Array(14).fill(1601));
  });

  test('works where code cannot be made from text', async () => {
    const { page } = await openApp({ 'Content-Security-Policy': "default-src 'self'" });
    const outcome = await page.evaluate(
      async ([starter, source]) => {
        const emacs = await eland[starter]();
        const refusal = await new Promise((resolve) => resolve(new Function())).catch(({ name }) => name);
        await emacs.eval(source);
        const hot = `(let ((count 0))
                       (dotimes (n 20000 count)
                         (when (string-match-p "7\\\\'" (number-to-string n)) (setq count (1+ count)))))`;
        return { refusal, count: await emacs.eval(hot), depths: await emacs.call('depths-as-source-and-byte-code') };
      },
      [starter, recursion],
    );
    expect(outcome).toMatchObject({ refusal: 'EvalError', count: 2000 });
    expect(Math.min(...outcome.depths)).toBeGreaterThan(400);
  });

  test('says which file the server lacks, and recovers', async () => {
    const { site, page } = await openApp();
    const attempt = (source) =>
      page.evaluate(
        async ([starter, source]) => {
          try {
            globalThis.emacs ??= await eland[starter]();
            return await globalThis.emacs.eval(source);
          } catch (thrown) {
            return thrown.message;
          }
        },
        [starter, source],
      );
    site.missing = /eland-image/;
    expect(await attempt('1')).toMatch(/^Cannot load http.*eland-image.*the server sent a web page/);
    site.missing = /$^/;
    expect(await attempt('1')).toBe(1);
    site.missing = /\.bin$/;
    expect(await attempt('(calc-eval "2^10")')).toMatch(/Input\/output error.*calc/);
    site.missing = /$^/;
    expect(await attempt('(calc-eval "2^10")')).toBe('1024');
  });
});

test('host functions need isolation only in a worker', async () => {
  const { page } = await openApp();
  const outcome = await page.evaluate(async () => {
    const [direct, worker] = [await eland.createEmacs(), await eland.spawnEmacs()];
    direct.defun('js-twice', (n) => 2 * n);
    await worker.defun('js-twice', (n) => 2 * n);
    return [direct.eval('(js-twice 21)'), await worker.eval('(js-twice 21)').catch(({ message }) => message)];
  });
  expect(outcome).toEqual([42, expect.stringContaining('cross-origin isolated')]);
});

test('on an isolated page, Lisp waits for host functions', async () => {
  const { page } = await openApp(ISOLATION);
  const outcome = await page.evaluate(async () => {
    const worker = await eland.spawnEmacs();
    await worker.defun('js-repeat', (text, count) => new Promise((done) => setTimeout(done, 1, text.repeat(count))));
    await worker.defun('js-nested', async (n) => 1 + (await worker.call('*', n, n)));
    await worker.defun('js-fail', () => Promise.reject(new Error('No such key')));
    const timed = await eland.spawnEmacs({ limits: { timeMs: 500 } });
    await timed.defun('js-never', () => new Promise(() => {}));
    return [
      await worker.eval('(equal (js-repeat "é€" 200000) (mapconcat #\'identity (make-list 200000 "é€")))'),
      await worker.eval('(js-nested 7)'),
      await worker.eval('(condition-case failure (js-fail) (error (error-message-string failure)))'),
      await timed.eval('(js-never)').catch(({ limit }) => limit),
      await timed.call('+', 1, 2),
    ];
  });
  expect(outcome).toEqual([true, 50, expect.stringContaining('No such key'), 'time', 3]);
});

test("the manual's sample runs", async () => {
  const { page } = await openApp();
  await page.evaluate('runSample().then(() => {})');
  expect(await page.locator('body').textContent()).toContain('<b>bold</b>');
});

test('works without a bundler, and starts from an image at a relative address', async () => {
  const folder = path.join(app, 'plain');
  fs.cpSync(path.join(root, 'dist/eland.image'), path.join(folder, 'my.image'));
  fs.symlinkSync(path.join(root, 'dist/browser'), path.join(folder, 'eland'));
  const script = "import * as eland from './eland/index.js'; globalThis.eland = eland;";
  fs.writeFileSync(path.join(folder, 'index.html'), `<script type="module">${script}</script>`);
  const site = await serveFolder(folder);
  opened.push(site);
  const page = await visit(site.url);
  expect(await page.evaluate(async () => (await eland.spawnEmacs({ image: 'my.image' })).call('+', 1, 2))).toBe(3);
  expect(site.requests.map(({ name }) => name).filter((name) => name.includes('image'))).toEqual(['/my.image']);
});

test("works under Vite's development server", async () => {
  const server = await createServer({ root: app, logLevel: 'error', server: { host: '127.0.0.1', port: 0 } });
  opened.push(await server.listen());
  const page = await visit(server.resolvedUrls!.local[0]);
  const results = await page.evaluate(
    (starters) => Promise.all(starters.map(async (starter) => (await eland[starter]()).call('calc-eval', '2^10'))),
    STARTERS,
  );
  expect(results).toEqual(['1024', '1024']);
});
