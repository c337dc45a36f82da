/** Making the catalog of the Lisp library. The build runs this, and stores the result in `dist/catalog.json`. */
import fs from 'node:fs';
import path from 'node:path';
import { type Catalog, makeCatalog } from '../../lint/code/catalog.ts';
import { outlineOf } from '../../lint/code/outline.ts';
import { parse } from '../../lint/syntax/parser.ts';
import type { Tree } from '../../lint/syntax/tree.ts';
import { readDocument } from './documents.ts';

/** Large tables, which define no macro. */
const DATA = /^leim\/|^international\/(?:uni-|emoji-|ja-dic)/;

export function buildCatalog(library: string): Catalog {
  const lisp = path.join(library, 'lisp');
  const names = fs.readdirSync(lisp, { recursive: true, encoding: 'utf8' }).sort();
  const sources = names.filter((name) => /\.el(?:\.gz)?$/.test(name) && !DATA.test(name));
  const treeOf = (name: string): Tree => parse(readDocument(path.join(lisp, name)).text);
  const outlines = sources.map((name) => outlineOf(name, treeOf(name)));
  const finder = treeOf(sources.find((name) => name.startsWith('finder.el')) ?? 'finder.el');
  return makeCatalog(outlines, fs.readFileSync(path.join(library, 'etc', 'DOC'), 'utf8'), finder);
}
