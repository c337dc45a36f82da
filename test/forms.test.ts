/** Every `.forms` file gives the results that GNU Emacs gave, however Eland runs its code. */
import { relative } from 'node:path';
import { describe, test } from 'vitest';
import { findFormsFiles } from '../scripts/forms/file.js';
import { compareFile } from '../scripts/forms/run.js';

describe.each([undefined, 'off', 'eager'])('with ELAND_JIT=%s', (mode) => {
  for (const path of findFormsFiles()) {
    test.concurrent(relative(import.meta.dirname, path), { timeout: 300_000 }, async ({ expect }) => {
      const { count, differences } = await compareFile(path, { ELAND_JIT: mode });
      expect(differences.join('\n')).toBe('');
      expect(count).toBeGreaterThan(0);
    });
  }
});
