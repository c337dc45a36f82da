import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { evaluate } from './run.ts';

const pieces = fc.oneof(
  fc.uint8Array({ maxLength: 6 }),
  fc.constantFrom('\r\n', '\n', '\r', 'text', 'é', '😀', '\ufeff').map((text) => Buffer.from(text)),
);

test.each(['binary', 'raw-text-unix', 'utf-8-unix', 'latin-1-unix'])(
  'any bytes survive a visit in %s',
  async (coding) => {
    const directory = mkdtempSync(join(tmpdir(), 'eland-'));
    onTestFinished(() => rmSync(directory, { recursive: true }));
    const samples = fc
      .sample(fc.array(pieces, { maxLength: 30 }), { seed: 1, numRuns: 200 })
      .map((parts) => Buffer.concat(parts));
    samples.forEach((bytes, index) => writeFileSync(join(directory, `${index}`), bytes));
    const form = `(dotimes (index ${samples.length})
    (with-temp-buffer
      (let ((coding-system-for-read '${coding})) (insert-file-contents (format "%d" index) t))
      (let ((coding-system-for-write buffer-file-coding-system)) (write-region nil nil (format "%d.copy" index)))))`;
    expect(await evaluate(form, { cwd: directory })).toMatchObject({ stderr: '', status: 0 });
    expect(samples.map((_, index) => readFileSync(join(directory, `${index}.copy`)))).toEqual(samples);
  },
);
