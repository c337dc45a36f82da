/** Font names in the XLFD, Fontconfig and GTK styles. */
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { asSymbol } from '../../object/symbol.ts';
import type { Value } from '../../object/value.ts';
import { findStyle } from './style.ts';

/** Font properties, by their keywords' names without the colon. */
export type FontProperties = Record<string, Value | undefined>;

export const SPACINGS: Record<string, number | undefined> = { p: 0, d: 90, m: 100, c: 110 };
const SPACING_NAMES = ['proportional', 'dual', 'mono', 'charcell'];
const FONTCONFIG_WEIGHTS = ['light', 'medium', 'demibold', 'bold', 'black'];
const FONTCONFIG_SLANTS = ['roman', 'italic', 'oblique'];
const GTK_WORDS = {
  weight: ['Ultra-Light', 'Light', 'Book', 'Medium', 'Semi-Bold', 'Bold'],
  slant: ['Italic', 'Oblique'],
  width: ['Semi-Condensed', 'Condensed'],
};
const XLFD_STYLES = ['weight', 'slant', 'width'] as const;
const XLFD_FIELD_COUNT = 14;
const DIGITS = /^\d+$/;
const SIZE = /^\d+(\.\d*)?$/;

function parseFullXlfd(fields: string[]): FontProperties {
  // Only the family can have dashes of its own.
  const family = fields.splice(1, fields.length - XLFD_FIELD_COUNT + 1).join('-');
  const [foundry, weight, slant, width, adstyle, pixels, points, , dpi, spacing, avgwidth, ...registry] = fields;
  const names = { foundry, family, weight, slant, width, adstyle, registry: registry.join('-').replace('*-*', '*') };
  const properties: FontProperties = { spacing: SPACINGS[spacing.toLowerCase()] };
  for (const [key, name] of Object.entries(names)) if (name !== '*') properties[key] = intern(name);
  if (DIGITS.test(points)) properties.size = new LispFloat(Number(points) / 10);
  for (const [key, text] of Object.entries({ size: pixels, dpi, avgwidth }))
    if (DIGITS.test(text)) properties[key] = Number(text);
  return properties;
}

/** A pattern whose wildcards span several fields, so that each field is known only by its looks. */
function parseShortXlfd([foundry, family = '*', ...rest]: string[]): FontProperties {
  const properties: FontProperties = {};
  if (foundry !== '*') properties.foundry = intern(foundry);
  if (family !== '*') properties.family = intern(family);
  for (const field of rest) {
    const kind = XLFD_STYLES.find((style) => !(style in properties) && findStyle(style, field) !== undefined);
    if (kind !== undefined) properties[kind] = intern(field);
    else if (DIGITS.test(field))
      properties.size ??= Number(field) > 48 ? new LispFloat(Number(field) / 10) : Number(field);
  }
  return properties;
}

function parseFontconfig(name: string): FontProperties {
  const [head, ...options] = name.split(/(?<!\\):/);
  const [, family, size] = /^(.*?)(?:(?<!\\)-(\d+(?:\.\d*)?))?$/s.exec(head) ?? [];
  const properties: FontProperties = {};
  if (family) properties.family = intern(family.replace(/\\(.)/g, '$1'));
  if (size) properties.size = new LispFloat(Number(size));
  for (const option of options) {
    const [key, value] = option.split('=') as [string, string?];
    if (value !== undefined)
      properties[key === 'pixelsize' ? 'size' : key] = DIGITS.test(value) ? Number(value) : intern(value);
    else if (FONTCONFIG_WEIGHTS.includes(key)) properties.weight = intern(key);
    else if (FONTCONFIG_SLANTS.includes(key)) properties.slant = intern(key);
    else if (SPACING_NAMES.includes(key)) properties.spacing = SPACINGS[key[0]];
  }
  return properties;
}

function parseGtk(name: string): FontProperties {
  const words = name.split(' ');
  const properties: FontProperties = {};
  if (SIZE.test(words.at(-1) ?? '')) properties.size = new LispFloat(Number(words.pop()));
  for (let word = words.at(-1); word !== undefined; word = words.at(-1)) {
    const kind = XLFD_STYLES.find((style) => GTK_WORDS[style].includes(word));
    if (kind === undefined) break;
    properties[kind] ??= intern(word.toLowerCase());
    words.pop();
  }
  if (words.length > 0) properties.family = intern(words.join(' '));
  return properties;
}

export function parseFontName(name: string): FontProperties {
  if (name.startsWith('-') || /[*?]/.test(name)) {
    const fields = name.replace(/^-/, '').split('-');
    return fields.length >= XLFD_FIELD_COUNT ? parseFullXlfd(fields) : parseShortXlfd(fields);
  }
  return /:|-\d+(\.\d*)?$/.test(name) ? parseFontconfig(name) : parseGtk(name);
}

function fieldOf(value: Value | undefined): string {
  if (typeof value === 'number') return String(value);
  return (value ? asSymbol(value)?.name : undefined) ?? '*';
}

export function xlfdName(properties: FontProperties): string {
  const { foundry, family, weight, slant, width, adstyle, size, dpi, spacing, avgwidth } = properties;
  const styles = [weight, slant, width].map((style) => fieldOf(style).replaceAll('-', ''));
  const sizes = size instanceof LispFloat ? ['*', Math.round(size.value * 10)] : [fieldOf(size), '*'];
  const letter =
    typeof spacing === 'number' ? (Object.keys(SPACINGS).find((key) => spacing <= (SPACINGS[key] ?? 0)) ?? 'c') : '*';
  const registry = fieldOf(properties.registry);
  const charset = registry.includes('-') ? registry : `${registry.replace(/\*?$/, '*')}-*`;
  const fields = [fieldOf(foundry), fieldOf(family), ...styles, fieldOf(adstyle), ...sizes, fieldOf(dpi), fieldOf(dpi)];
  return ['', ...fields, letter, fieldOf(avgwidth), charset].join('-');
}
