/** A Lisp face is a vector of attributes. This is its layout, and what each attribute may hold. */
import { call1 } from '../../eval/call.ts';
import { ANY_ERROR } from '../../eval/conditions.ts';
import { isFunction } from '../../eval/definitions.ts';
import { handling } from '../../eval/handlers.ts';
import { checkString, checkSymbol } from '../../object/check.ts';
import { carSafe, cdrSafe, Cons, cons } from '../../object/cons.ts';
import { list } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { signalWith } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { asSymbol, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { findStyle, type StyleKind } from '../font/style.ts';

export const unspecified = intern('unspecified');
/** In the defaults for new frames: unspecified, whatever `defface` says. */
export const ignoreDefface = intern(':ignore-defface');
export const reset = intern('reset');

export const FaceSlot = {
  family: 1,
  foundry: 2,
  width: 3,
  height: 4,
  weight: 5,
  slant: 6,
  underline: 7,
  'inverse-video': 8,
  foreground: 9,
  background: 10,
  stipple: 11,
  overline: 12,
  'strike-through': 13,
  box: 14,
  font: 15,
  inherit: 16,
  fontset: 17,
  'distant-foreground': 18,
  extend: 19,
} as const;

export const FACE_SIZE = 20;
export type Attribute = keyof typeof FaceSlot;

/** Signals an error about `culprit`, whose elements are shown one by one if it is a list. */
export function complain(message: string, culprit: Value): never {
  let tail = culprit;
  while (tail instanceof Cons) tail = tail.cdr;
  return signalWith(intern('error'), cons(makeString(message), tail === nil ? culprit : list(culprit)));
}

export function nameOf(value: Value): string {
  return asSymbol(value)?.name ?? '';
}

const ATTRIBUTES_BY_KEYWORD = new Map<string, Attribute>([
  ...Object.keys(FaceSlot).map((name) => [`:${name}`, name as Attribute] as const),
  [':reverse-video', 'inverse-video'],
]);

export function attributeOf(keyword: Value): Attribute | undefined {
  return ATTRIBUTES_BY_KEYWORD.get(nameOf(keyword));
}

/** `height`, which may be a factor or a function, applied to `base`. */
export function mergeHeights(height: Value, base: Value, fallback: Value): Value {
  if (typeof height === 'number') return height;
  if (height instanceof LispFloat) {
    if (typeof base === 'number') return Math.trunc(height.value * base) || 0;
    if (base instanceof LispFloat) return new LispFloat(height.value * base.value);
    return base === unspecified ? height : fallback;
  }
  if (!isFunction(height)) return fallback;
  const result = handling(
    ANY_ERROR,
    () => call1(height, base),
    () => nil,
  );
  return typeof base === 'number' && typeof result !== 'number' ? fallback : result;
}

function isFlag(value: Value): boolean {
  return value === nil || value === t;
}

function isName(value: Value): boolean {
  return value instanceof LispString && value.length > 0;
}

function isUnderline(value: Value): boolean {
  if (!(value instanceof Cons)) return isFlag(value) || isName(value);
  for (let tail: Value = value; tail instanceof Cons && tail.car !== nil; tail = cdrSafe(tail.cdr)) {
    const [key, setting] = [nameOf(tail.car), carSafe(tail.cdr)];
    if (setting === nil && key !== ':position') return false;
    if (key === ':color' && !isName(setting) && nameOf(setting) !== 'foreground-color') return false;
    if (key === ':style' && !['line', 'double-line', 'wave', 'dots', 'dashes'].includes(nameOf(setting))) return false;
  }
  return true;
}

function isLineWidth(value: Value): boolean {
  return typeof value === 'number' && value !== 0;
}

function isBoxSetting(key: string, setting: Value): boolean {
  if (key === ':color') return setting === nil || isName(setting);
  if (key === ':style') return ['nil', 'pressed-button', 'released-button', 'flat-button'].includes(nameOf(setting));
  if (key !== ':line-width') return false;
  return setting instanceof Cons ? isLineWidth(setting.car) && isLineWidth(setting.cdr) : isLineWidth(setting);
}

function isBox(value: Value): boolean {
  if (!(value instanceof Cons)) return isFlag(value) || isName(value) || isLineWidth(value);
  if (typeof value.car === 'number' && typeof value.cdr === 'number') return true;
  let tail: Value = value;
  for (; tail instanceof Cons; tail = cdrSafe(tail.cdr)) {
    if (!(tail.cdr instanceof Cons)) return tail.cdr === nil;
    if (!isBoxSetting(nameOf(tail.car), tail.cdr.car)) return false;
  }
  return tail === nil;
}

function isInheritance(value: Value): boolean {
  let tail = value;
  while (tail instanceof Cons && asSymbol(tail.car) !== undefined) tail = tail.cdr;
  return tail === nil || asSymbol(value) !== undefined;
}

function isHeight(value: Value): boolean {
  const height = mergeHeights(value, 10, nil);
  return typeof height === 'number' && height > 0;
}

function isStyle(kind: StyleKind, value: Value): boolean {
  return findStyle(kind, checkSymbol(value).name) !== undefined;
}

/** Why `value` cannot be the `attribute` of a face, or `null` if it can. A wrong type is signalled. */
export function faultOf(attribute: Attribute, value: Value): string | null {
  const unless = (isValid: boolean, message = `Invalid face ${attribute}`): string | null => (isValid ? null : message);
  switch (attribute) {
    case 'family':
    case 'foundry':
      return unless(checkString(value).length > 0);
    case 'foreground':
    case 'background':
    case 'distant-foreground':
      return unless(checkString(value).length > 0, `Empty ${attribute} color value`);
    case 'width':
    case 'weight':
    case 'slant':
      return unless(isStyle(attribute, value));
    case 'height':
      return unless(isHeight(value), 'Face height does not produce a positive integer');
    case 'underline':
      return unless(isUnderline(value));
    case 'overline':
    case 'strike-through':
      return unless(isFlag(value) || (value instanceof LispString ? isName(value) : asSymbol(value) === undefined));
    case 'box':
      return unless(isBox(value));
    case 'inverse-video':
    case 'extend':
      checkSymbol(value);
      return unless(isFlag(value), `Invalid ${attribute} face attribute value`);
    case 'inherit':
      return unless(isInheritance(value), 'Invalid face inheritance');
    default:
      return null;
  }
}
