/** Starting the command as a user does. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

export const ELAND = fileURLToPath(new URL('../../../bin/eland.js', import.meta.url));

/** Starts Eland on `form`. `finished` gives its output and its status. */
export function start(form, options = {}) {
  const env = { ...process.env, LC_ALL: 'C.UTF-8' };
  const child = spawn(ELAND, ['-Q', '--batch', '--eval', form], { env, ...options });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const finished = once(child, 'close').then(([status, signal]) => ({ ...output, status: status ?? signal }));
  return { child, finished };
}

export function evaluate(form, options = {}) {
  const { child, finished } = start(form, options);
  child.stdin.end();
  return finished;
}
