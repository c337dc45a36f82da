/** Scratch folders and runs of `eland cast` for tests. All of it is cleaned up when the test ends. */
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

export const root = path.join(import.meta.dirname, '../..');
export const examples = path.join(root, 'examples/cast');
export const JOKE = "[director] what's brown and sticky? a stick! The audience says YAY!";

/** A file that starts with `#!` is made executable. */
export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'cast-test-')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, contents, { mode: String(contents).startsWith('#!') ? 0o755 : 0o644 });
  }
  return folder;
}

export const subarchitecture = (name: string, ...lines: string[]) =>
  [
    `SUBARCHITECTURE ${name}`,
    'CPP WM SubarchitectureWorkingMemory',
    'CPP TM AlwaysPositiveTaskManager',
    ...lines,
    '',
  ].join('\n');

/** Starts a program at the head of a process group, as a shell does. */
export function start(command: string, args: string[], cwd: string, env = {}) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env }, detached: true });
  const watchers = new Set<() => void>();
  let isOver = false;
  const run = {
    stdout: '',
    stderr: '',
    status: new Promise<number | null>((resolve, reject) => {
      child.on('error', reject).on('close', (status) => {
        isOver = true;
        watchers.forEach((watch) => watch());
        resolve(status);
      });
    }),
    /** Signals the whole group, as a terminal does. */
    kill(signal: NodeJS.Signals) {
      if (child.exitCode === null && child.signalCode === null && child.pid) process.kill(-child.pid, signal);
      return run.status;
    },
    until: (pattern: RegExp) =>
      new Promise<RegExpExecArray>((resolve, reject) => {
        const watch = () => {
          const match = pattern.exec(run.stdout) ?? pattern.exec(run.stderr);
          if (match) resolve(match);
          else if (isOver) reject(new Error(`Ended without ${pattern}:\n${run.stdout}${run.stderr}`));
          if (match) watchers.delete(watch);
        };
        watchers.add(watch);
        watch();
      }),
  };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => {
      run[name] += text;
      watchers.forEach((watch) => watch());
    });
  }
  onTestFinished(({ task }) => {
    if (task.result?.state === 'fail') console.error(args.join(' '), run.stdout.slice(-1500), run.stderr.slice(-1500));
    return run.kill('SIGKILL').then(() => undefined);
  });
  return run;
}

export const cast = (cwd: string, args: string[], env = {}) =>
  start(path.join(root, 'bin/eland.js'), ['cast', ...args], cwd, env);

export async function castToEnd(cwd: string, args: string[], env = {}) {
  const run = cast(cwd, args, env);
  const status = await run.status;
  return { status, stdout: run.stdout, stderr: run.stderr, lines: run.stdout.trimEnd().split('\n') };
}

export function isAlive(pid: string) {
  try {
    return !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
