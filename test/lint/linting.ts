import fs from 'node:fs';
import { outlineOf } from '../../src/lint/code/outline.ts';
import { World } from '../../src/lint/code/world.ts';
import { fix, lint } from '../../src/lint/linter.ts';
import { Document } from '../../src/lint/source/document.ts';
import { parse } from '../../src/lint/syntax/parser.ts';

const catalog = JSON.parse(fs.readFileSync(new URL('../../dist/catalog.json', import.meta.url), 'utf8'));
const defaults = { world: new World(catalog, []), isClassic: false, levels: {}, prefixes: [] };

const documentOf = (source) => new Document(typeof source === 'string' ? Buffer.from(source) : source);

export function worldWith(files) {
  const outlines = Object.entries(files).map(([name, text]) => outlineOf(name, parse(text)));
  return new World(catalog, outlines);
}

export function findings(source, { name = 'foo.el', ...options } = {}) {
  return lint(name, documentOf(source), { ...defaults, ...options });
}

export function count(rule, source, options = {}) {
  const all = findings(source, options);
  if (rule !== 'syntax' && all.some((finding) => finding.rule === 'syntax')) throw new Error(`Not Lisp: ${source}`);
  return all.filter((finding) => finding.rule === rule).length;
}

export function fixed(source, name = 'foo.el') {
  return Buffer.from(fix(name, documentOf(source), defaults).document.bytes);
}
