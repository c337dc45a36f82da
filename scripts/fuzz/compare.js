/** Runs generated forms on the reference and on Eland. */
import { ELAND, NO_RESULT, REFERENCE, runForms } from '../forms/run.js';
import { generateForms } from './grammar.js';

export const JIT_MODES = ['auto', 'off', 'eager'];

/** Describes each form whose result in one of `modes` is not the reference's. */
export async function compareGenerated({ kind, seed, count, modes = JIT_MODES }) {
  const forms = generateForms(kind, seed, count);
  const expected = await runForms(REFERENCE, forms);
  const differences = new Map();
  for (const mode of modes) {
    const results = await runForms(ELAND, forms, { ELAND_JIT: mode });
    forms.forEach(({ source }, index) => {
      // Some patterns crash the reference's POSIX matcher, and then Eland only has to survive.
      const isRight = expected[index].startsWith(NO_RESULT)
        ? !results[index].startsWith(NO_RESULT)
        : results[index] === expected[index];
      if (isRight || differences.has(source)) return;
      differences.set(source, `${source}\n  reference ${expected[index]}\n  ${mode.padEnd(9)} ${results[index]}`);
    });
  }
  return [...differences.values()].sort((a, b) => a.length - b.length);
}
