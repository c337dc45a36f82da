/**
 * Usage: npm run fuzz -- [--seed N] [--count N] [--jit MODE]... [--show N] [KIND]...
 * Shows the shortest of the generated forms on which Eland and the reference differ.
 */
import { parseArgs } from 'node:util';
import { compareGenerated } from './fuzz/compare.js';
import { KINDS } from './fuzz/rules.js';

const { values: options, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: String(Date.now() % 1_000_000) },
    count: { type: 'string', default: '1000' },
    jit: { type: 'string', multiple: true },
    show: { type: 'string', default: '10' },
  },
});
const [seed, count] = [Number(options.seed), Number(options.count)];

const unknown = wanted.find((kind) => !KINDS.includes(kind));
if (unknown !== undefined) {
  console.error(`There is no kind "${unknown}". The kinds are: ${KINDS.join(' ')}`);
  process.exit(2);
}

for (const kind of wanted.length > 0 ? wanted : KINDS) {
  const differences = await compareGenerated({ kind, seed, count, modes: options.jit });
  for (const difference of differences.slice(0, Number(options.show))) console.log(difference);
  console.log(`${kind}, seed ${seed}: ${count - differences.length} of ${count} agree`);
  if (differences.length > 0) process.exitCode = 1;
}
