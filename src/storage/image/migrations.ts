/**
 * What has become of names that released images hold. Each table maps an old name to today's, or to
 * `null` if what it held is no longer needed. A field is named by today's name of its type, a dot and
 * its own. Where the form of a value changes too, the new name is that of a setter that converts it.
 */
export const migrations: Readonly<Record<'types' | 'fields' | 'roots', Map<string, string | null>>> = {
  types: new Map(),
  fields: new Map(),
  roots: new Map(),
};
