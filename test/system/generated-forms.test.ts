/** Generated forms give the reference's results in every JIT mode. `npm run fuzz` tries other seeds. */
import { expect, test } from 'vitest';
import { compareGenerated } from '../../scripts/fuzz/compare.js';
import { KINDS } from '../../scripts/fuzz/rules.js';

test.each(KINDS)('%s', async (kind) => {
  const differences = await compareGenerated({ kind, seed: 1, count: 400 });
  expect(differences.join('\n')).toBe('');
});
