import fc from 'fast-check';
import { expect, test } from 'vitest';
import { outlineOf } from '../../src/lint/code/outline.ts';
import { Unreadable } from '../../src/lint/syntax/cursor.ts';
import { parse, tryParse } from '../../src/lint/syntax/parser.ts';
import { skim } from '../../src/lint/syntax/skim.ts';

function outline(text, read) {
  const tree = tryParse(text, read);
  return tree instanceof Unreadable ? 'unreadable' : outlineOf('foo.el', tree);
}

test('skimming keeps the declarations of a function', () => {
  const text = '(defun foo (x) "Doc." ( declare (indent 1)) (list ?\\) ")" \'(a . b)))';
  expect(outline(text, skim)).toMatchObject({ functions: ['foo'], indentations: [['foo', 1]] });
});

test('skimming gives the outline that parsing gives, and refuses the same texts', () => {
  const tokens = ['a', 'a\\)', '?(', '?ab', '.', '.5', "'", '#1=', '#1#', '")"', '"\\x"', '; )\n', '[', ']', ')', '\\'];
  const { list } = fc.letrec((tie) => ({
    list: fc.array(tie('item'), { maxLength: 4 }).map((items) => `(${items.join(' ')})`),
    item: fc.oneof({ maxDepth: 3 }, fc.constantFrom(...tokens), fc.constant('(declare (indent 2))'), tie('list')),
  }));
  const agrees = fc.property(list, (body) => {
    const text = `(defun foo () ${body}) (defvar bar ${body})`;
    expect(outline(text, skim)).toEqual(outline(text, parse));
  });
  fc.assert(agrees, { numRuns: 3000, seed: 1 });
});
