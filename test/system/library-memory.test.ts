import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';

const PROGRAM = `
import { createEmacs, spawnEmacs } from 'eland';

async function inUse() {
  for (let round = 0; round < 3; round++) {
    await new Promise(setImmediate);
    gc();
  }
  return (process.memoryUsage().heapUsed + process.memoryUsage().external) / 2 ** 20;
}

async function growth(count, body) {
  for (let done = 0; done < count / 10; done++) await body();
  const before = await inUse();
  for (let done = 0; done < count; done++) await body();
  return (await inUse()) - before;
}

const emacs = await createEmacs();
const worker = await spawnEmacs({ limits: { memoryMb: 40 } });
const { signal } = new AbortController();
const kept = [];
const LARGE_HANDLE = "(record 'large (make-vector 10000 0))";
console.log(JSON.stringify({
  calls: await growth(10_000, () => emacs.call('identity', [emacs.eval(LARGE_HANDLE), () => 1])),
  // The handles come to 160 MB, so the worker stays within its limit only if they are given back.
  worker: await growth(20, async () => {
    for (let done = 0; done < 100; done++) await worker.eval(LARGE_HANDLE);
    await inUse();
  }),
  instances: await growth(100, async () => {
    const instance = await createEmacs({ signal });
    kept.push(instance, instance.eval('(list (current-buffer) (lambda ()))'));
    instance.dispose();
  }),
}));`;

test('calls and instances leave memory flat', () => {
  const options = { cwd: path.join(import.meta.dirname, '../..'), input: PROGRAM, encoding: 'utf8' } as const;
  const { stdout, stderr } = spawnSync(process.execPath, ['--expose-gc', '--input-type=module'], options);
  expect(stderr).toBe('');
  for (const [what, megabytes] of Object.entries(JSON.parse(stdout))) expect(megabytes, what).toBeLessThan(10);
});
