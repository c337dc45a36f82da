import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ELAND = fileURLToPath(new URL('../../bin/eland.js', import.meta.url));

/** A temporary folder with `files`, in which Eland's subcommands can be run. */
export function packageFolder(files) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'eland-package-')));
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
  const env = { PATH: process.env.PATH, HOME: root, LC_ALL: 'C.UTF-8' };

  function write(name, content) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  }

  function start(args, variables = {}) {
    const child = spawn(ELAND, args, { cwd: root, env: { ...env, ...variables } });
    const run = { child, output: '' };
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text) => (run.output += text));
    onTestFinished(() => void child.kill());
    return run;
  }

  function run(args, { input = '', variables = {} } = {}) {
    const started = start(args, variables);
    started.child.stdin.on('error', () => {}).end(input);
    return new Promise((resolve) => started.child.on('close', (status) => resolve({ status, output: started.output })));
  }

  for (const [name, content] of Object.entries(files)) write(name, content);
  return { root, env, write, start, run, read: (name) => fs.readFileSync(path.join(root, name), 'utf8') };
}
