/** Where faces are kept: in a table of each frame, and in one of the defaults for new frames. */
import { defvar } from '../../eval/defvar.ts';
import { checkSymbol } from '../../object/check.ts';
import { carSafe, Cons, cons } from '../../object/cons.ts';
import { HashTable, makeHashTable } from '../../object/hash-table.ts';
import { getProperty, putProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { signal, wrongType } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { asSymbol, symbolAsValue, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { filledArray, LispVector } from '../../object/vector.ts';
import type { LispFrame } from '../frame/frame.ts';
import { complain, FACE_SIZE, FaceSlot, unspecified } from './attributes.ts';
import { noteFaceChange } from './style.ts';

const face = intern('face');
const faceAlias = intern('face-alias');

/** Its values are a face's number consed on its attributes. */
const newFrameDefaults = defvar('face--new-frame-defaults', () => makeHashTable('eq'));
defvar('face-filters-always-match', nil);
defvar('face-default-stipple', () => makeString('gray3'));
defvar('scalable-fonts-allowed', nil);
defvar('face-ignored-fonts', nil);
defvar('face-remapping-alist', nil);
defvar('face-font-rescale-alist', nil);
defvar('face-near-same-color-threshold', 30_000, { type: 'integer' });
defvar('face-font-lax-matched-attributes', t);

/** A frame, or `null` for the defaults for new frames. */
export type FaceHome = LispFrame | null;

function defaultsTable(): HashTable {
  const table = newFrameDefaults.value;
  return table instanceof HashTable ? table : wrongType('hash-table-p', table);
}

/** The face that `name`, a symbol or a string, stands for once aliases are followed. */
export function resolveFaceName(name: Value): Value {
  const first = name instanceof LispString ? symbolAsValue(intern(name.text)) : name;
  const seen: Value[] = [];
  for (let current: Value = first; !seen.includes(current);) {
    const symbol = asSymbol(current);
    const alias = symbol === undefined ? nil : getProperty(symbol, faceAlias);
    if (asSymbol(alias) === undefined || alias === nil) return current;
    seen.push(current);
    current = alias;
  }
  return signal('circular-list', first);
}

export function findFace(name: Value, home: FaceHome): LispVector | undefined {
  const entry = (home?.faces ?? defaultsTable()).get(resolveFaceName(name));
  const attributes = entry instanceof Cons ? entry.cdr : entry;
  return attributes instanceof LispVector ? attributes : undefined;
}

export function checkFace(name: Value, home: FaceHome): LispVector {
  return findFace(name, home) ?? complain('Invalid face', resolveFaceName(name));
}

/** The name of the face that `face-id` gives `id` for, or nil. */
export function faceWithId(id: number): Value {
  let found: Value = nil;
  defaultsTable().forEach((name, entry) => {
    if (carSafe(entry) === id) found = name;
  });
  return found;
}

function blankFace(): LispVector {
  return new LispVector(filledArray(FACE_SIZE, unspecified).with(0, face));
}

/** Defines the face `name` if it is new, and makes all its attributes in `home` unspecified. */
export function makeFace(name: Value, home: FaceHome): LispVector {
  const defaults = defaultsTable();
  const symbol = checkSymbol(name);
  if (defaults.get(name) === undefined) {
    putProperty(symbol, face, defaults.count);
    defaults.put(name, cons(defaults.count, blankFace()));
  }
  if (home !== null && home.faces.get(name) === undefined) home.faces.put(name, blankFace());
  const entry = (home?.faces ?? defaults).get(name);
  const attributes = entry instanceof Cons ? entry.cdr : entry;
  if (!(attributes instanceof LispVector)) return complain('Invalid face', name);
  attributes.items.fill(unspecified, 1);
  noteFaceChange();
  return attributes;
}

const BASIC_FACES = `mode-line-active mode-line-inactive tool-bar fringe header-line scroll-bar border cursor mouse menu
  vertical-border window-divider window-divider-first-pixel window-divider-last-pixel internal-border child-frame-border
  tab-bar tab-line`;

/** Gives a frame the faces that redisplay itself uses, with a `default` that leaves nothing open. */
export function makeBasicFaces(frame: LispFrame): void {
  const { items } = makeFace(intern('default'), frame);
  items[FaceSlot.family] = makeString('default');
  items[FaceSlot.foundry] = makeString('default');
  items[FaceSlot.height] = 1;
  items[FaceSlot.foreground] = makeString('unspecified-fg');
  items[FaceSlot.background] = makeString('unspecified-bg');
  for (const style of ['width', 'weight', 'slant'] as const) items[FaceSlot[style]] = intern('normal');
  const flags = [
    'underline',
    'inverse-video',
    'stipple',
    'overline',
    'strike-through',
    'box',
    'fontset',
    'extend',
  ] as const;
  for (const flag of flags) items[FaceSlot[flag]] = nil;
  for (const name of BASIC_FACES.split(/\s+/)) makeFace(intern(name), frame);
}
