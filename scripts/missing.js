// Lists the primitives and built-in variables that the reference has and Eland lacks, by the reference's areas.
import { execFileSync } from 'node:child_process';
import path from 'node:path';

const lister = path.join(import.meta.dirname, 'missing.el');

function defined(command) {
  return execFileSync(command, ['-Q', '--batch', '-l', lister], { encoding: 'utf8' }).trim().split('\n');
}

const ours = new Set(defined(path.join(import.meta.dirname, '../bin/eland.js')));
const groups = new Map();
const missing = defined('emacs30').filter((line) => !ours.has(line));
for (const line of missing) {
  const [area, kind, name, ...rest] = line.split(' ');
  const isDifferent = [...ours].some((other) => other.startsWith(`${area} ${kind} ${name} `));
  const heading = `${area} ${kind}s`;
  groups.set(heading, [...(groups.get(heading) ?? []), isDifferent ? `${name} (should be ${rest.join(' ')})` : name]);
}
for (const [heading, names] of groups) console.log(`${heading}: ${names.join(' ')}`);
console.log(`${missing.length} are missing or differ`);
