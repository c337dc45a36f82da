/**
 * The format of `.transcript` files: shell commands after `$ `, each followed by a `=> ` line with its
 * standard output, standard error and status as JSON. A command runs `$EMACS` in a copy of the folder
 * `fixtures` that is beside the file.
 */
import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const ENTRY = /^\$ (.*)\n(?:=> (.*)\n)?/gm;

export function readTranscript(path) {
  const entries = readFileSync(path, 'utf8').matchAll(ENTRY);
  return Array.from(entries, ([, command, result]) => ({ command, expected: result && JSON.parse(result) }));
}

export async function runCommand(emacs, command, path) {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), 'eland-command-')));
  cpSync(join(dirname(path), 'fixtures'), cwd, { recursive: true });
  const env = { PATH: process.env.PATH, HOME: cwd, LC_ALL: 'C.UTF-8', TZ: 'UTC', EMACS: emacs };
  const [failure, ...streams] = await new Promise((resolve) => {
    execFile('sh', ['-c', command], { cwd, env }, (...outcome) => resolve(outcome)).stdin.end();
  });
  rmSync(cwd, { recursive: true, force: true });
  return [...streams.map((text) => text.replaceAll(cwd, '$PWD')), failure === null ? 0 : failure.code];
}

export async function recordTranscript(emacs, path) {
  const results = [];
  for (const { command } of readTranscript(path)) results.push(await runCommand(emacs, command, path));
  const withResult = (_, command) => `$ ${command}\n=> ${JSON.stringify(results.shift())}\n`;
  writeFileSync(path, readFileSync(path, 'utf8').replace(ENTRY, withResult));
}
