/** The command line gives the output and the status that GNU Emacs gave. `npm run record -- FILE` records them. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'vitest';
import { readTranscript, runCommand } from '../../scripts/forms/transcript.js';
import { ELAND } from '../platform/node/run.ts';

describe.each(readdirSync(import.meta.dirname).filter((name) => name.endsWith('.transcript')))('%s', (name) => {
  const path = join(import.meta.dirname, name);
  for (const { command, expected } of readTranscript(path)) {
    test.concurrent(command, async ({ expect }) => {
      expect(await runCommand(ELAND, command, path)).toEqual(expected);
    });
  }
});
