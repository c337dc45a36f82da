import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { castToEnd, examples, folderWith, JOKE } from '../../cast/harness.ts';

test('components in C++, Java and Python tell the joke', async () => {
  const source = path.join(examples, 'polyglot');
  const text = fs.readFileSync(path.join(source, 'polyglot.cast'), 'utf8');
  const build = folderWith({ 'java.cast': text.replace(/PYTHON (MG \S+) \S+/, 'JAVA $1 comedyarch.AudienceMember') });
  execFileSync('make', [`BUILD=${build}`], { cwd: source });
  const lines = ["[straight.man] what's brown and sticky", '[funny.man] a stick', '[audience.member] YAY!', JOKE];
  for (const file of ['polyglot.cast', path.join(build, 'java.cast')]) {
    const result = await castToEnd(source, ['run', file, '--path', build], { PYTHONDONTWRITEBYTECODE: '1' });
    expect(result).toMatchObject({ status: 0, stderr: '', lines });
  }
});
