// Writes a second and event delay of `eland cast` on both transports, beside the bare NATS client's key-value writes.
// docs/cast.md has the method.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { Kvm } from '@nats-io/kv';
import { connect } from '@nats-io/transport-node';
import { readSystem, runSystem } from '../../dist/cast.js';
import { measureWrites, WIDTHS } from './cast-load.js';

const { values } = parseArgs({
  options: { writes: { type: 'string', default: '10000' }, runs: { type: 'string', default: '3' } },
});
const count = Number(values.writes);
const here = import.meta.dirname;
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'cast-bench-'));
const children = [];

/** Starts a program, and waits until it prints `ready`. */
function start(command, args, ready) {
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
  const child = spawn(command, args, { env, stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  return new Promise((resolve, reject) => {
    child.on('error', () => reject(new Error(`Cannot start ${command}; is it installed?`)));
    child.on('spawn', () => children.push({ child, exit: once(child, 'exit') }));
    child.on('exit', () => reject(new Error(`${command} has ended:\n${log}`)));
    child.stderr.on('data', (text) => {
      log += text;
      if (ready.test(log)) resolve(ready.exec(log));
    });
  });
}

/** Runs components, and gives the figures that one of them prints. */
async function measure(lines, nats) {
  const file = path.join(scratch, 'bench.cast');
  const head = ['SUBARCHITECTURE bench', 'JS WM SubarchitectureWorkingMemory', 'JS TM AlwaysPositiveTaskManager'];
  fs.writeFileSync(file, [...head, ...lines].join('\n'));
  let figures;
  const onLog = (_component, line) => (figures = JSON.parse(line));
  const onReport = (text) => text.startsWith('without --nats') || console.error(text);
  await runSystem(readSystem(file).system, { path: [here], nats, fresh: true, restarts: 0, onLog, onReport });
  return figures;
}

async function measureCast(nats) {
  const rates = await measure([`one JS UM writer Writer@cast-load --count ${count}`], nats);
  const pair = ['one JS MG pinger Pinger@cast-load', `two JS MG ponger Ponger@cast-load --count ${count / 5}`];
  return [...rates, ...(await measure(pair, nats))];
}

async function measureBare(url) {
  const connection = await connect({ servers: url });
  const bucket = await new Kvm(connection).create('bare');
  const write = (key, data) => bucket.put(key, JSON.stringify(data));
  const rates = [];
  await measureWrites(count / 2, 8, write);
  for (const width of WIDTHS) rates.push(await measureWrites(count, width, write));
  await bucket.destroy();
  await connection.close();
  return rates;
}

const medians = (runs) =>
  runs[0].map((_, column) => runs.map((run) => run[column]).sort((left, right) => left - right)[runs.length >> 1]);
const printRow = (name, cells) =>
  console.log(name.padEnd(22) + cells.map((cell) => String(cell).padStart(18)).join(''));

try {
  const serverArgs = ['-a', '127.0.0.1', '-p', '-1', '-js', '-sd', scratch];
  const [, url] = await start('nats-server', serverArgs, /client connections on (\S+)[^]*Server is ready/);
  for (const host of ['one', 'two']) {
    await start(
      path.join(here, '../../bin/eland.js'),
      ['cast', 'host', host, '--nats', url, '--path', here],
      /claiming/,
    );
  }
  const runs = [];
  for (let run = 0; run < Number(values.runs); run++) {
    runs.push([await measureCast(undefined), await measureCast({ url }), await measureBare(url)]);
  }
  const [local, nats, bare] = runs[0].map((_, row) => medians(runs.map((run) => run[row])));
  printRow('', [...WIDTHS.map((width) => `writes/s, ${width} wide`), 'delay µs, median', 'delay µs, 99th']);
  printRow('one machine', local.map(Math.round));
  printRow('NATS', nats.map(Math.round));
  printRow('bare key-value client', bare.map(Math.round));
  printRow(
    'NATS / bare',
    bare.map((rate, column) => (nats[column] / rate).toFixed(2)),
  );
} finally {
  for (const { child, exit } of children.reverse()) {
    child.kill();
    await exit;
  }
  fs.rmSync(scratch, { recursive: true, force: true });
}
