/** The playground as static files, used as a visitor would. */
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'vite';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { launchChromium, root, serveFolder, temporaryFolder } from './harness.ts';

const PATIENCE = { timeout: 120_000 };

let folder;
let site;
let browser;
let page;
const pageErrors = [];

beforeAll(async () => {
  folder = temporaryFolder();
  // In a folder of the site, and with no special headers, as on most static hosts.
  await build({ root: path.join(root, 'playground'), logLevel: 'error', build: { outDir: path.join(folder, 'play') } });
  site = await serveFolder(folder);
  browser = await launchChromium();
  page = await browser.newPage({ viewport: { width: 1200, height: 700 } });
  page.setDefaultTimeout(PATIENCE.timeout);
  page.on('pageerror', (error) => pageErrors.push(error.message));
  await page.goto(`${site.url}play/index.html`);
});

afterEach(() => expect(pageErrors.splice(0)).toEqual([]));

afterAll(async () => {
  await browser?.close();
  site?.close();
  fs.rmSync(folder, { recursive: true, force: true });
});

const button = (name) => page.getByRole('button', { name });
const eventually = (locator) => expect.poll(() => locator.innerText(), PATIENCE);

async function results() {
  await page.locator('#lisp-status[data-state]:not([data-state=busy])').waitFor();
  return page.locator('#results li > pre').allTextContents();
}

async function run(source) {
  await page.getByLabel('Emacs Lisp').fill(source);
  await page.keyboard.press('Control+Enter');
  return results();
}

test('opens with the tour evaluated', async () => {
  expect(await results()).toEqual([
    'fibonacci',
    '280571172992510140037611932413038677189525',
    expect.stringContaining('(4 "kudu" "oryx")'),
    '"The Brown Quick Fox"',
    '"(x - 2) (x - 3)"',
    '"Hello from Emacs 30.1"',
  ]);
  await eventually(page.locator('#messages')).toContain('Hello from Emacs 30.1');
});

test.each([
  ['Editing text', 'eland      = 940'],
  ['Macros and methods', '"Eland, 940 kg"'],
  ['Computer algebra', '"[x = 7, y = 3]"'],
  ['The byte compiler', 'goto-if-nil'],
  ['Tests with ERT', '\n2'],
  ['Counting primes', '348513 primes'],
])('runs the example "%s"', async (title, wanted) => {
  await button(title).click();
  expect((await results()).join('\n')).toContain(wanted);
  expect(await page.locator('#lisp-status').innerText()).toMatch(/^Done/);
});

test('shows errors with their backtrace', async () => {
  await button('Errors').click();
  expect((await results()).at(-1)).toBe('Arithmetic error');
  expect(await page.locator('#results details pre').textContent()).toBe('/(0 0)\naverage(nil)');
  expect(await run('1\n(list 2')).toEqual(['1', 'The form on line 2 is not closed']);
});

test('shows values as text, circular ones too', async () => {
  const source = '(concat "<b>" "x</b>") (let ((ring (list 1))) (setcdr ring ring))';
  expect(await run(source)).toEqual(['"<b>x</b>"', '#1=(1 . #1#)']);
});

test('stops an endless loop, and runs again after that and after kill-emacs', async () => {
  await button('An endless loop').click();
  await eventually(page.locator('#messages')).toContain('Still going');
  await button('Stop').click();
  await eventually(page.locator('#lisp-status')).toMatch(/^Stopped/);
  expect(await run("(fboundp 'fibonacci) (kill-emacs 3)")).toEqual(['nil', 'Emacs has exited with status 3']);
  expect(await run('(+ 1 2)')).toEqual(['3']);
});

test('previews Org as it is typed, and lets the document neither run nor load anything', async () => {
  await page.getByRole('link', { name: 'Org' }).click();
  const preview = page.frameLocator('#preview');
  await eventually(preview.locator('body')).toContain('Greater kudu');
  await preview.locator('.footdef').scrollIntoViewIfNeeded();
  await page.getByLabel('Org document').press('Control+End');
  await page.keyboard.type('Appended');
  await eventually(preview.locator('body')).toContain('Appended');
  await expect.poll(() => preview.locator('html').evaluate(({ scrollTop }) => scrollTop), PATIENCE).toBeGreaterThan(0);
  const html = '<script>document.body.append("It ran")</script><img src="/picture.png">';
  await page.getByLabel('Org document').fill(`Very *bold*\n#+html: ${html}\n`);
  await eventually(preview.locator('b').first()).toBe('bold');
  expect(await preview.locator('body').innerText()).not.toContain('It ran');
  expect(site.requests.map(({ name }) => name)).not.toContain('/picture.png');
  await page.getByLabel('Org document').fill('{{{nothing}}}');
  await eventually(page.locator('#org-error')).toContain('Undefined Org macro: nothing');
});

test('edits files in Emacs, and keeps the saved ones over a restart', async () => {
  await page.getByRole('link', { name: 'Emacs' }).click();
  const screen = eventually(page.locator('.xterm-rows'));
  const press = async (keys) => {
    for (const key of keys.split(' ')) await page.keyboard.press(key.replace('C-', 'Control+'));
  };
  const visit = async (name) => {
    await press('C-x C-f');
    await page.keyboard.type(`${name}\n`);
  };
  await screen.toContain('Things to try');
  await visit('sum.el');
  await page.keyboard.type('(progn (message (upcase "busy")) (while t))');
  await press('C-x C-e');
  await screen.toContain('BUSY');
  await press('C-g');
  await screen.toContain('Quit');
  await page.keyboard.type('(* 111 111)');
  await press('C-x C-e');
  await screen.toContain('12321');
  await press('C-x C-s C-x C-c');
  await eventually(page.locator('#emacs-status')).toMatch(/^Emacs has exited/);
  await button('Restart').click();
  await screen.toContain('Things to try');
  await visit('sum.el');
  await screen.toMatch(/\(\*\s111\s111\)/);
});
