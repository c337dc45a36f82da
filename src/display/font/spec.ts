/** Font specs. Without a window system there is no font for one to match, so entities and objects never exist. */
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { quoted } from '../../eval/quoting.ts';
import { CharTable } from '../../object/char-table.ts';
import { checkCharacter, checkFixnum, checkPosition, checkString, checkSymbol } from '../../object/check.ts';
import { cons } from '../../object/cons.ts';
import { equal } from '../../object/equality.ts';
import { listFrom } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { Opaque } from '../../object/opaque.ts';
import { defineStoredType } from '../../object/persistence.ts';
import { error, outOfRange, wrongType } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { asSymbol, LispSymbol, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer } from '../../text/buffer/current.ts';
import { liveFrame, liveWindow } from '../screen.ts';
import { type FontProperties, parseFontName, SPACINGS, xlfdName } from './name.ts';
import { findStyle } from './style.ts';

defvar('font-encoding-alist', nil);
defvar('font-log', t);
defvar('inhibit-compacting-font-caches', nil, { type: 'boolean' });
defvar('xft-ignore-color-fonts', t, { type: 'boolean' });
defvar('query-all-font-backends', nil, { type: 'boolean' });
defvar('use-default-ascent', () => new CharTable(nil), { special: false });
defvar('ignore-relative-composition', () => new CharTable(nil), { special: false });

const FIELDS = [
  'type',
  'foundry',
  'family',
  'adstyle',
  'registry',
  'weight',
  'slant',
  'width',
  'size',
  'dpi',
  'spacing',
  'avgwidth',
];

class FontSpec extends Opaque {
  readonly fields: FontProperties = {};
  /** Any other properties, by their keys. */
  readonly extras = new Map<Value, Value>();

  override get typeName(): string {
    return 'font-spec';
  }

  private get parts(): Value[] {
    return [
      ...FIELDS.map((key) => this.fields[key] ?? nil),
      listFrom([...this.extras].map(([key, value]) => cons(key, value))),
    ];
  }

  override describe(print: (value: Value) => string): string {
    return `font-spec ${this.parts.map(print).join(' ')}`;
  }

  override equals(other: Opaque, same: (a: Value, b: Value) => boolean): boolean {
    return other instanceof FontSpec && same(listFrom(this.parts), listFrom(other.parts));
  }

  override hash(hashOf: (value: Value) => number): number {
    return hashOf(listFrom(this.parts));
  }
}

defineStoredType('font-spec', FontSpec, { blank: () => new FontSpec(), fields: ['fields', 'extras'] });

function checkSpec(value: Value, predicate = 'font-spec'): FontSpec {
  return value instanceof FontSpec ? value : wrongType(predicate, value);
}

/** What is stored for `value`, or `undefined` if `key` cannot have it. */
function admit(key: string, value: Value): Value | undefined {
  const name = value instanceof LispString ? value.text : asSymbol(value)?.name;
  const count = typeof value === 'number' && value >= 0 ? value : undefined;
  switch (key) {
    case 'type':
    case 'foundry':
    case 'family':
    case 'adstyle':
    case 'script':
    case 'lang':
      return name === undefined ? undefined : intern(name);
    case 'registry':
      return name === undefined ? undefined : intern(name.toLowerCase());
    case 'weight':
    case 'slant':
    case 'width':
      return value instanceof LispSymbol ? findStyle(key, value.name)?.symbol : undefined;
    case 'size':
    case 'dpi':
    case 'avgwidth':
      return value instanceof LispFloat && value.value >= 0 ? value : count;
    case 'spacing':
      return value instanceof LispSymbol && value.name.length === 1 ? SPACINGS[value.name.toLowerCase()] : count;
    default:
      return value;
  }
}

function put(spec: FontSpec, keyword: Value, given: Value): Value {
  const key = checkSymbol(keyword).name.replace(/^:|^/, (colon) => (colon ? '' : ' '));
  const value = given === nil ? nil : admit(key, given);
  if (value === undefined) return error('invalid font property', cons(keyword, given));
  if (FIELDS.includes(key)) spec.fields[key] = value;
  else spec.extras.set(keyword, value);
  return value;
}

function putName(spec: FontSpec, name: LispString): void {
  for (const [key, value] of Object.entries(parseFontName(name.text))) {
    // A name may bring styles that no table has.
    if (value instanceof LispSymbol && FIELDS.includes(key)) spec.fields[key] = admit(key, value) ?? value;
    else if (value !== undefined && FIELDS.includes(key)) put(spec, intern(`:${key}`), value);
  }
}

defun('font-spec', { min: 0, max: 'many' }, (args) => {
  const spec = new FontSpec();
  for (let at = 0; at < args.length; at += 2) {
    const { name } = checkSymbol(args[at]);
    if (at + 1 === args.length) error(`No value for key ${quoted(name)}`);
    if (name === ':name') putName(spec, checkString(args[at + 1]));
    put(spec, args[at], args[at + 1]);
  }
  return spec;
});

defun('fontp', { min: 1, max: 2 }, (object, kind) => {
  const name = asSymbol(kind)?.name ?? '';
  if (!['nil', 'font-spec', 'font-entity', 'font-object'].includes(name)) wrongType('font-extra-type', kind);
  return truth(object instanceof FontSpec && (kind === nil || name === 'font-spec'));
});

defun('font-get', { min: 2, max: 2 }, (font, keyword) => {
  const { fields, extras } = checkSpec(font, 'font');
  const { name } = checkSymbol(keyword);
  return (name.startsWith(':') && FIELDS.includes(name.slice(1)) ? fields[name.slice(1)] : extras.get(keyword)) ?? nil;
});

defun('font-put', { min: 3, max: 3 }, (font, keyword, value) => {
  put(checkSpec(font, 'font'), keyword, value);
  return value;
});

defun('font-xlfd-name', { min: 1, max: 3 }, (font, foldWildcards, mayBeLong) => {
  const name = xlfdName(checkSpec(font, 'font').fields);
  if (name.length > 255 && mayBeLong === nil) return nil;
  return makeString(foldWildcards === nil ? name : name.replace(/(-\*)+/g, '-*'));
});

defun('font-match-p', { min: 2, max: 2 }, (spec, font) => {
  const [wanted, offered] = [checkSpec(spec).fields, checkSpec(font, 'font').fields];
  const agrees = (key: string): boolean => {
    const [mine = nil, theirs = nil] = [wanted[key], offered[key]];
    if (mine === nil || theirs === nil || equal(mine, theirs)) return true;
    if (key !== 'weight' && key !== 'slant' && key !== 'width') return false;
    return findStyle(key, checkSymbol(mine).name)?.rank === findStyle(key, checkSymbol(theirs).name)?.rank;
  };
  return truth(FIELDS.every(agrees));
});

function findNoFont(spec: Value, frame: Value): Value {
  liveFrame(frame);
  checkSpec(spec);
  return nil;
}

defun('list-fonts', { min: 1, max: 4 }, findNoFont);
defun('find-font', { min: 1, max: 2 }, findNoFont);
defun('clear-font-cache', { min: 0, max: 0 }, () => nil);
defun('frame-font-cache', { min: 0, max: 1 }, () => nil);

defun('font-family-list', { min: 0, max: 1 }, (frame) => {
  liveFrame(frame);
  return nil;
});

function checkCharPosition(position: Value): void {
  const { begin, end } = currentBuffer;
  const at = checkPosition(position);
  if (at < begin || at >= end) outOfRange(position, begin, end);
}

defun('font-at', { min: 1, max: 3 }, (position, window, string) => {
  const { buffer } = liveWindow(window);
  if (string !== nil) {
    const index = checkFixnum(position);
    return index >= 0 && index < checkString(string).length ? nil : outOfRange(string, position);
  }
  if (buffer !== currentBuffer) error('Specified window is not displaying the current buffer');
  checkCharPosition(position);
  return nil;
});

defun('internal-char-font', { min: 1, max: 2 }, (position, char) => {
  if (position === nil) checkCharacter(char);
  else checkCharPosition(position);
  return nil;
});

defun('open-font', { min: 1, max: 3 }, (font) => wrongType('font-entity', font));
defun('close-font', { min: 1, max: 2 }, (font) => wrongType('font-object', font));
defun('query-font', { min: 1, max: 1 }, (font) => wrongType('font-object', font));
defun('font-get-glyphs', { min: 3, max: 4 }, (font) => wrongType('font-object', font));
defun('font-variation-glyphs', { min: 2, max: 2 }, (font) => wrongType('font-object', font));
defun('font-has-char-p', { min: 2, max: 3 }, (font) =>
  wrongType(font instanceof FontSpec ? 'font-object' : 'font', font),
);
defun('font-shape-gstring', { min: 2, max: 2 }, (glyphs) => error('Invalid glyph-string: ', glyphs));
