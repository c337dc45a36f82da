/** Usage: npm run record -- [FILE or DIRECTORY]...  Writes GNU Emacs's results into `.forms` files, or a `.transcript`. */
import { findFormsFiles, readFormsFile, writeFormsFile } from './forms/file.js';
import { NO_RESULT, REFERENCE, runForms } from './forms/run.js';
import { recordTranscript } from './forms/transcript.js';

async function record(path) {
  if (path.endsWith('.transcript')) return recordTranscript(REFERENCE[0], path);
  const file = readFormsFile(path);
  const results = await runForms(REFERENCE, file.forms);
  const failed = results.findIndex((result) => result.startsWith(NO_RESULT));
  if (failed >= 0) throw new Error(`${path}:${file.forms[failed].line}: ${results[failed]}`);
  writeFormsFile(path, file, results);
  console.log(`${path}: ${results.length} forms`);
}

for (const path of findFormsFiles(process.argv.slice(2))) {
  await record(path).catch((failure) => {
    console.error(failure.message);
    process.exitCode = 1;
  });
}
