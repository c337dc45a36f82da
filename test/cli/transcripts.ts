import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'vitest';
import { readTranscript, runCommand } from '../../scripts/forms/transcript.js';
import { ELAND } from '../platform/node/run.ts';

/** Declares a test for each command of the transcripts in `folder`. */
export function describeTranscripts(folder) {
  describe.each(readdirSync(folder).filter((name) => name.endsWith('.transcript')))('%s', (name) => {
    const path = join(folder, name);
    for (const { command, expected } of readTranscript(path)) {
      test.concurrent(command, async ({ expect }) => {
        expect(await runCommand(ELAND, command, path)).toEqual(expected);
      });
    }
  });
}
