// Runs the samples of the library's pages, and the site generator.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, test } from 'vitest';

const root = path.join(import.meta.dirname, '../..');
const node = (args, input?) => spawnSync(process.execPath, args, { cwd: root, input, encoding: 'utf8' });

test.each(['api.md', 'security.md'])('the samples of %s give what they show', (page) => {
  const text = fs.readFileSync(path.join(root, 'docs', page), 'utf8');
  const samples = [...text.matchAll(/^```js\n([^]*?)^```$/gm)].map((match) => match[1]).join('\n');
  const checked = samples.replace(/^(.*); \/\/ => (.*)$/gm, 'assert.deepStrictEqual($1, $2); checks++;');
  const program = `import assert from 'node:assert'; let checks = 0;\n${checked}\nconsole.log(checks);`;
  const { stdout, stderr } = node(['--input-type=module'], program);
  expect({ stdout, stderr }).toEqual({ stdout: `${text.split('// => ').length - 1}\n`, stderr: '' });
});

test('the site generator exports a folder, and goes on after a bad page', () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'eland-site-'));
  const [source, output] = [path.join(folder, 'notes'), path.join(folder, 'public')];
  const page = (name) => fs.readFileSync(path.join(output, name), 'utf8');
  try {
    fs.cpSync(path.join(root, 'examples/site/notes'), source, { recursive: true });
    fs.writeFileSync(path.join(source, 'bad.org'), '#+include: "../secret.txt"\n');
    fs.writeFileSync(path.join(source, 'style.css'), 'p {}');
    fs.writeFileSync(path.join(folder, 'secret.txt'), 'secret');
    const { status, stderr } = node(['examples/site/build.js', source, output]);
    expect({ status, stderr }).toEqual({ status: 1, stderr: 'bad.org: Cannot include file /secret.txt\n' });
    expect(page('elands.html')).toContain('<a href="squares.html">table of squares</a>');
    expect(page('squares.html')).toContain('>125</td>');
    expect(page('index.html')).toContain('<a href="squares.html">Squares &amp; cubes</a>');
    expect(page('style.css')).toBe('p {}');
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
});
