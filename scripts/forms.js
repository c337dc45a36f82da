/** Usage: npm run forms -- [FILE or DIRECTORY]...  Shows where Eland differs from the recorded results. */
import { findFormsFiles } from './forms/file.js';
import { compareFile } from './forms/run.js';

async function compare(path) {
  const { count, differences } = await compareFile(path);
  for (const difference of differences) console.log(difference);
  console.log(`${path}: ${count - differences.length} of ${count} agree`);
  if (differences.length > 0) process.exitCode = 1;
}

for (const path of findFormsFiles(process.argv.slice(2))) {
  await compare(path).catch((failure) => {
    console.error(failure.message);
    process.exitCode = 1;
  });
}
