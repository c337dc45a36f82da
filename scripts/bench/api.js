// Measures the library: a warm call, a warm export against starting the reference for it, and memory.
// With --quick, everything is done a few times only, to see that it works.
import { spawnSync } from 'node:child_process';
import v8 from 'node:v8';
import vm from 'node:vm';
import { createEmacs, spawnEmacs, sym } from 'eland';

const isQuick = process.argv.includes('--quick');
const times = (count) => (isQuick ? Math.ceil(count / 100) : count);
const NOTE = '* Plans\nSome *bold* text and a [[https://example.org][link]].\n\n- one\n- two\n';
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const report = (label, text) => console.log(`${label.padEnd(34)} ${text}`);

/** The median milliseconds of `rounds` runs of `body`, after as many to warm it up unless `isCold`. */
async function measure(rounds, body, isCold = false) {
  const samples = [];
  for (let round = isCold ? 0 : -rounds; round < rounds; round++) {
    const started = performance.now();
    await body();
    if (round >= 0) samples.push(performance.now() - started);
  }
  return median(samples);
}

async function measureCalls(label, options) {
  const emacs = await createEmacs(options);
  const count = times(100_000);
  const milliseconds = await measure(5, () => {
    for (let done = 0; done < count; done++) emacs.call('+', 1, 2);
  });
  report(label, `${((1000 * milliseconds) / count).toFixed(2)} µs`);
  emacs.dispose();
}

async function measureExport() {
  const emacs = await createEmacs();
  emacs.eval("(require 'ox-html)");
  const html = {};
  const ours = await measure(
    times(200),
    () => (html.ours = emacs.call('org-export-string-as', NOTE, sym('html'), true)),
  );
  emacs.dispose();
  const form = `(progn (require 'ox-html) (princ (org-export-string-as (getenv "NOTE") 'html t)))`;
  const startReference = () => {
    const result = spawnSync('emacs30', ['-Q', '--batch', '--eval', form], { env: { ...process.env, NOTE } });
    if (result.status !== 0) throw new Error(`The reference failed: ${result.error?.message ?? result.stderr}`);
    html.theirs = result.stdout.toString();
  };
  const theirs = await measure(times(7), startReference, true);
  const withoutIds = (text) => text.replace(/org[0-9a-f]{7}/g, '');
  if (withoutIds(html.ours) !== withoutIds(html.theirs)) throw new Error('The exports differ');
  const speed = `${(theirs / ours).toFixed(1)} times faster`;
  report('warm export of a note', `${ours.toFixed(1)} ms, the reference ${theirs.toFixed(0)} ms: ${speed}`);
}

async function measureStarts() {
  const create = await measure(times(10), async () => (await createEmacs()).dispose());
  report('createEmacs, after the first', `${create.toFixed(0)} ms`);
  const spawn = await measure(times(5), async () => (await spawnEmacs()).dispose(), true);
  report('spawnEmacs', `${spawn.toFixed(0)} ms`);
  const worker = await spawnEmacs();
  const call = await measure(times(2000), () => worker.call('+', 1, 2));
  report("worker.call('+', 1, 2)", `${(1000 * call).toFixed(0)} µs`);
  await worker.dispose();
}

v8.setFlagsFromString('--expose-gc');
const collect = vm.runInNewContext('gc');

async function megabytesInUse() {
  for (let round = 0; round < 3; round++) {
    await new Promise((resolve) => setImmediate(resolve));
    collect();
  }
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 2 ** 20;
}

async function measureGrowth(label, count, body) {
  for (let done = 0; done < count / 10; done++) await body(done);
  const before = await megabytesInUse();
  for (let done = 0; done < count; done++) await body(done);
  report(`memory after ${count} ${label}`, `${((await megabytesInUse()) - before).toFixed(1)} MB more`);
}

await measureCalls("emacs.call('+', 1, 2)", {});
await measureCalls('the same, with limits', { limits: { timeMs: 1000, memoryMb: 300 } });
await measureExport();
await measureStarts();
const emacs = await createEmacs();
await measureGrowth('calls', times(10_000), (n) => emacs.eval(`(list ${n} (make-marker) (lambda () ${n}))`));
await measureGrowth('instances', times(100), async () => (await createEmacs()).dispose());
