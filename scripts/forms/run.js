/** Running forms. Those of a file share one process, which starts in an empty directory. */
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { readFormsFile } from './file.js';

export const REFERENCE = [process.env.ELAND_REFERENCE ?? 'emacs30'];
export const ELAND = [fileURLToPath(new URL('../../bin/eland.js', import.meta.url))];
const DRIVER = fileURLToPath(new URL('driver.el', import.meta.url));
const SECONDS_PER_FORM = 120;
const RESULT_LINE = /^\x01\d+ (.*)$/;
/** What the result starts with for a form that ended its process or ran out of time. */
export const NO_RESULT = 'no result: ';

function decodeResult(text) {
  const decoded = text.replace(/\x02(\w+)\x03/g, (_, hex) => {
    const code = parseInt(hex, 16);
    const char = code <= 0x10ffff ? String.fromCodePoint(code) : '\0';
    // Unicode categories change between releases of Node, so only stable ones decide.
    return /[\p{Cc}\p{Cs}\p{Co}\p{Bidi_Control}\u2028\u2029\ufeff]/u.test(char) ? `\\x{${hex}}` : char;
  });
  return decoded.replace(/(#<[^<>]*)0x[0-9a-f]+/g, '$10x…');
}

/** Evaluates `forms` in one process, and gives the results up to the first form that has none. */
function runProcess([program, ...args], forms, directory, environment) {
  const job = join(directory, 'job.el');
  const calls = forms.map(({ source }, index) => `(forms-driver-run ${index} "${source.replace(/["\\]/g, '\\$&')}")\n`);
  writeFileSync(job, `;; -*- lexical-binding: t; coding: utf-8-unix -*-\n${calls.join('')}`);
  const child = spawn(program, [...args, '-Q', '--batch', '-l', DRIVER, '-l', job], {
    cwd: join(directory, 'work'),
    env: { ...process.env, LC_ALL: 'C.UTF-8', TZ: 'UTC', ...environment },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const results = [];
  let noise = '';
  let hasHung = false;
  const timer = setTimeout(() => {
    hasHung = true;
    child.kill('SIGKILL');
    child.stderr.destroy();
  }, SECONDS_PER_FORM * 1000);
  createInterface({ input: child.stderr }).on('line', (line) => {
    const match = RESULT_LINE.exec(line);
    noise = match ? '' : `${noise} ${line}`.slice(0, 600);
    if (!match) return;
    results.push(decodeResult(match[1]));
    timer.refresh();
  });
  return new Promise((resolve, reject) => {
    child.on('error', (cause) => reject(new Error(`Cannot run ${program}`, { cause })));
    child.on('close', (status, signal) => {
      clearTimeout(timer);
      const reason = hasHung ? `still running after ${SECONDS_PER_FORM} s` : `ended with ${signal ?? status}`;
      if (results.length < forms.length) results.push(`${NO_RESULT}${reason}${noise}`);
      resolve(results);
    });
  });
}

/** The result of each form. After a crash or a hang, a new process takes the next form. */
export async function runForms(command, forms, environment = {}) {
  const directory = mkdtempSync(join(tmpdir(), 'eland-forms-'));
  mkdirSync(join(directory, 'work'));
  const results = [];
  try {
    let fruitlessRuns = 0;
    while (results.length < forms.length && fruitlessRuns < 3) {
      const more = await runProcess(command, forms.slice(results.length), directory, environment);
      fruitlessRuns = more.length === 1 ? fruitlessRuns + 1 : 0;
      results.push(...more);
    }
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
  return forms.map((_, index) => results[index] ?? `${NO_RESULT}not run`);
}

/** Runs a file on Eland, and describes each result that is not the recorded one. */
export async function compareFile(path, environment) {
  const { forms } = readFormsFile(path);
  const results = await runForms(ELAND, forms, environment);
  const differences = forms.flatMap(({ source, line, expected = '(not recorded)' }, index) =>
    results[index] === expected
      ? []
      : [`${path}:${line}: ${source}\n  expected ${expected}\n  actual   ${results[index]}`],
  );
  return { count: forms.length, differences };
}
