// The `eland` command as a later release might be, for upgrade.test.ts to bundle.
import { main } from '../../src/cli/main.ts';
import { defun } from '../../src/eval/define.ts';
import { defvar } from '../../src/eval/defvar.ts';
import { defineRoot, Lazy, roots, storedTypesByName } from '../../src/object/persistence.ts';
import { makeString } from '../../src/object/string.ts';
import { LispSymbol } from '../../src/object/symbol.ts';
import * as format from '../../src/storage/image/format.ts';
import { migrations } from '../../src/storage/image/migrations.ts';
import { isPlainObject, referentsOf } from '../../src/storage/referents.ts';

/** The keys of each kind of plain object that the roots hold. An old image has no value for a new key. */
function shapes() {
  const seen = new Set(roots.values());
  for (const object of seen) {
    if (object instanceof LispSymbol) continue;
    for (const part of object instanceof Lazy ? [object.value] : referentsOf(object)) {
      if (typeof part === 'object' && part !== null) seen.add(part);
    }
  }
  return [...seen].filter(isPlainObject).map((object) => `shape ${Object.keys(object).sort().join()}`);
}

function codes(kind) {
  const entries = Object.entries(format[kind]).filter(([, code]) => typeof code === 'number');
  return entries.map(([name, code]) => `code ${kind}.${name}=${code}`);
}

defun('stored-names', { min: 0, max: 0 }, () => {
  const types = [...storedTypesByName];
  const current = [
    ...[...roots.keys()].map((name) => `root ${name}`),
    ...types.map(([name]) => `type ${name}`),
    ...types.flatMap(([name, { fields }]) => fields.map((field) => `field ${name}.${field}`)),
    ...['Header', 'SymbolWord', 'VariableBit', 'Tag'].flatMap(codes),
    `code version=${format.FORMAT_VERSION}`,
    ...shapes(),
  ];
  const migrated = ['root', 'type', 'field'].flatMap((kind) =>
    [...migrations[`${kind}s`]].map(([name, now]) => [kind, name, now]),
  );
  return makeString(JSON.stringify({ current, migrated }));
});

function makeChanges() {
  const newRoot = defineRoot('new-root', () => 3);
  const tables = storedTypesByName.get('hash-table');
  // Tables gain the field "novelty", "size" becomes "capacity", and the type gets another name.
  storedTypesByName.delete('hash-table');
  storedTypesByName.set('table', {
    ...tables,
    blank: () => Object.assign(tables.blank(), { novelty: 4, capacity: 0 }),
    fields: [...tables.fields.filter((field) => field !== 'size'), 'novelty', 'capacity'],
  });
  migrations.types.set('hash-table', 'table');
  migrations.fields.set('table.size', 'capacity');
  roots.set('first-keymap', roots.get('global-map'));
  roots.delete('global-map');
  migrations.roots.set('global-map', 'first-keymap');
  defvar('new-variable', 2, { type: 'integer' });
  defun('new-primitive', { min: 0, max: 0 }, () => 1);
  defun('new-root', { min: 0, max: 0 }, () => newRoot.value);
  defun('table-field', { min: 2, max: 2 }, (table, field) => table[field.name]);
}

if (process.env.WITH_CHANGES !== undefined) makeChanges();
main(process.env.DIST, () => undefined);
