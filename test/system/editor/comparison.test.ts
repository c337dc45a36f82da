/** The same keys give the same screen as in GNU Emacs: characters, faces and cursor. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { writeFiles } from './files.ts';
import { SCRIPTS } from './scripts.ts';
import { eventually, Pane } from './tmux.ts';

const PROGRAMS = {
  eland: path.resolve(import.meta.dirname, '../../../bin/eland.js'),
  reference: process.env.ELAND_REFERENCE ?? 'emacs30',
};
const RESET = '`\x1b[999~`';
const LONGEST_STEP = 60_000;

let folder;
let panes = [];

async function pauseAfter(pane, title) {
  const isLater = (seen) => seen !== title && seen.startsWith('pause');
  expect(await eventually(() => pane.ask('pane_title'), isLater, LONGEST_STEP), pane.text()).toSatisfy(isLater);
}

async function typeInBoth(keys) {
  const titles = panes.map((pane) => pane.ask('pane_title'));
  for (const pane of panes) pane.type(keys);
  await Promise.all(panes.map((pane, index) => pauseAfter(pane, titles[index])));
}

beforeAll(async () => {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'eland-editor-'));
  writeFiles(folder);
  const args = ['-Q', '-nw', '-l', path.join(import.meta.dirname, 'setup.el')];
  panes = Object.entries(PROGRAMS).map(([name, program]) => new Pane(folder, name, [program, ...args]));
  await Promise.all(panes.map((pane) => pauseAfter(pane, '')));
});

afterAll(async () => {
  await Promise.all(panes.map((pane) => pane.close()));
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

test.for(Object.keys(SCRIPTS))('%s', async (name) => {
  await typeInBoth(RESET);
  for (const keys of SCRIPTS[name]) {
    await typeInBoth(keys);
    const [actual, expected] = await eventually(
      () => panes.map((pane) => pane.screen()),
      ([ours, theirs]) => ours === theirs,
    );
    expect(actual, `after ${keys}`).toBe(expected);
  }
});
