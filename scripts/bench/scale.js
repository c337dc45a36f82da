/**
 * Usage: node scripts/bench/scale.js [--small] [CASE]...
 * Runs each case of scale.el at a size and at ten times that size, on the reference and on Eland.
 * Times leave out start-up; memory is the peak of the whole process, which Linux reports.
 */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { REFERENCE } from '../forms/run.js';

const ELAND = path.join(import.meta.dirname, '../../bin/eland.js');
const CASES = {
  file: { size: 10_000_000, word: 'plain' },
  'accented-file': { size: 10_000_000, word: 'naïve — 日本' },
  'long-line': { size: 1_000_000 },
  overlays: { size: 10_000 },
  properties: { size: 10_000 },
  markers: { size: 10_000 },
};

const { values: options, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: { small: { type: 'boolean' } },
});
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'eland-scale-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

function writeText(word, size) {
  const line = (index) => `Line ${index} of a ${word} text, with a ${index % 100 === 0 ? 'needle' : 'straw'} in it.\n`;
  const block = Buffer.from(Array.from({ length: 1000 }, (_, index) => line(index)).join(''));
  fs.writeFileSync(path.join(scratch, 'text'), Buffer.concat(Array(Math.ceil(size / block.length)).fill(block)));
}

function measure(command, name, size) {
  const cases = path.join(import.meta.dirname, 'scale.el');
  const args = ['-Q', '--batch', '-l', cases, '--eval', `(scale-run "${name}" ${size})`];
  const env = { ...process.env, LC_ALL: 'C.UTF-8' };
  const [summary, seconds, kilobytes] = execFileSync(command, args, { cwd: scratch, env }).toString().split('\n');
  return { summary, seconds: Number(seconds), megabytes: Number(kilobytes) / 1024 };
}

function compare(name, size) {
  if (CASES[name].word !== undefined) writeText(CASES[name].word, size);
  const [theirs, ours] = [REFERENCE[0], ELAND].map((command) => measure(command, name, size));
  if (ours.summary !== theirs.summary) throw new Error(`${name} gives ${ours.summary}, not ${theirs.summary}`);
  const pair = (key, digits, unit) =>
    `${theirs[key].toFixed(digits)} and ${ours[key].toFixed(digits)} ${unit} (${(ours[key] / theirs[key]).toFixed(2)})`;
  console.log(`${name} ${size}`.padEnd(25), pair('seconds', 2, 's').padEnd(28), pair('megabytes', 0, 'MB'));
  return { theirs, ours };
}

const unknown = wanted.find((name) => !(name in CASES));
if (unknown !== undefined) {
  console.error(`There is no case "${unknown}". The cases are: ${Object.keys(CASES).join(' ')}`);
  process.exit(2);
}

console.log("Each pair is the reference's figure and Eland's, with their ratio.");
for (const name of wanted.length > 0 ? wanted : Object.keys(CASES)) {
  const small = compare(name, CASES[name].size);
  if (options.small) continue;
  const large = compare(name, CASES[name].size * 10);
  const growth = (key) => ['theirs', 'ours'].map((who) => (large[who][key] / small[who][key]).toFixed(1)).join(' and ');
  console.log('  growth'.padEnd(25), `${growth('seconds')} times`.padEnd(28), `${growth('megabytes')} times`);
}
