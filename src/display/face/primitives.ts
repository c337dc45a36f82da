/** The primitives that `faces.el` is built on. Text frames have no fonts and no stipples. */
import { call } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { checkString, checkSymbol } from '../../object/check.ts';
import { Cons, cons } from '../../object/cons.ts';
import { equal } from '../../object/equality.ts';
import { list, listFrom, listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispString, makeString } from '../../object/string.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { filledArray, LispVector } from '../../object/vector.ts';
import { alistPut } from '../alist.ts';
import { setFrameParameter } from '../frame/parameters.ts';
import { defaultFrameAlist } from '../frame/variables.ts';
import { checkLiveFrame, liveFrame, screen, selectedFrame } from '../screen.ts';
import { tty } from '../terminal/device.ts';
import {
  type Attribute,
  attributeOf,
  complain,
  FACE_SIZE,
  FaceSlot,
  faultOf,
  ignoreDefface,
  mergeHeights,
  nameOf,
  reset,
  unspecified,
} from './attributes.ts';
import { canShowAttributes } from './palette.ts';
import { noteFaceChange } from './style.ts';
import { checkFace, type FaceHome, findFace, makeFace, resolveFaceName } from './table.ts';

const defaultFace = intern('default');
const normal = intern('normal');

/** What a FRAME argument stands for where t means the defaults for new frames. */
function homeOf(frame: Value): FaceHome {
  return frame === t ? null : liveFrame(frame);
}

function isOpen(value: Value): boolean {
  return value === unspecified || value === ignoreDefface;
}

function checkAttribute(keyword: Value): Attribute {
  return attributeOf(keyword) ?? complain('Invalid face attribute name', keyword);
}

defun('frame--face-hash-table', { min: 0, max: 1 }, (frame) => liveFrame(frame).faces);

defun('internal-make-lisp-face', { min: 1, max: 2 }, (name, frame) => {
  checkSymbol(name);
  return makeFace(name, frame === nil ? null : checkLiveFrame(frame));
});

defun(
  'internal-lisp-face-p',
  { min: 1, max: 2 },
  (name, frame) => findFace(name, frame === nil ? null : checkLiveFrame(frame)) ?? nil,
);

defun('internal-copy-lisp-face', { min: 4, max: 4 }, (from, to, frame, newFrame) => {
  checkSymbol(from);
  checkSymbol(to);
  const source = checkFace(from, frame === t ? null : checkLiveFrame(frame)).items.slice();
  makeFace(to, frame === t ? null : checkLiveFrame(newFrame ?? frame)).items.splice(0, FACE_SIZE, ...source);
  return to;
});

defun('internal-get-lisp-face-attribute', { min: 2, max: 3 }, (name, keyword, frame) => {
  const home = homeOf(frame);
  const { items } = checkFace(name, home);
  checkSymbol(name);
  checkSymbol(keyword);
  const value = items[FaceSlot[checkAttribute(keyword)]];
  return value === ignoreDefface ? unspecified : value;
});

/** The attribute and value that a keyword and its value stand for, old spellings included. */
function normalize(keyword: Value, value: Value): [Attribute, Value] {
  const name = nameOf(keyword);
  if (name === ':bold' || name === ':italic') {
    const style = value === reset ? reset : value === nil ? normal : intern(name.slice(1));
    return [name === ':bold' ? 'weight' : 'slant', style];
  }
  const attribute = checkAttribute(keyword);
  if (attribute === 'box' && value === t) return [attribute, 1];
  return [attribute, value === nil && attribute.endsWith('ground') ? unspecified : value];
}

/** The frame parameter that mirrors an attribute of a face. */
function parameterFor(name: Value, attribute: Attribute): string | undefined {
  if (attribute !== 'foreground' && attribute !== 'background') return undefined;
  if (name === defaultFace) return `${attribute}-color`;
  return nameOf(name) === 'scroll-bar' ? `scroll-bar-${attribute}` : undefined;
}

function checkValue(name: Value, attribute: Attribute, value: Value): void {
  if (isOpen(value) || value === reset) return;
  if (name === defaultFace && attribute === 'height' && !(typeof value === 'number' && value > 0)) {
    complain('Default face height not absolute and positive', value);
  }
  const fault = faultOf(attribute, value);
  if (fault !== null) complain(fault, value);
}

function setAttribute(name: Value, keyword: Value, given: Value, home: FaceHome): void {
  const { items } = home === null ? checkFace(name, home) : (findFace(name, home) ?? makeFace(name, home));
  const [attribute, value] = normalize(keyword, home === null && given === unspecified ? ignoreDefface : given);
  if (attribute === 'stipple' || attribute === 'font' || attribute === 'fontset') return;
  checkValue(name, attribute, value);
  const previous = items[FaceSlot[attribute]];
  items[FaceSlot[attribute]] = value;
  noteFaceChange();

  const parameter = parameterFor(name, attribute);
  if (parameter === undefined || isOpen(value) || equal(previous, value)) return;
  if (home === null) defaultFrameAlist.value = alistPut(defaultFrameAlist.value, intern(parameter), value);
  else setFrameParameter(home, intern(parameter), value);
}

defun('internal-set-lisp-face-attribute', { min: 3, max: 4 }, (alias, keyword, value, frame) => {
  checkSymbol(alias);
  checkSymbol(keyword);
  const name = resolveFaceName(alias);
  for (const home of frame === 0 ? [null, ...screen.value.frames] : [homeOf(frame)])
    setAttribute(name, keyword, value, home);
  return name;
});

defun('internal-merge-in-global-face', { min: 2, max: 2 }, (name, designator) => {
  const frame = checkLiveFrame(designator);
  const defaults = checkFace(name, null).items;
  noteFaceChange();
  const { items } = findFace(name, frame) ?? makeFace(name, frame);
  for (let slot = 1; slot < FACE_SIZE; slot++) {
    if (defaults[slot] !== unspecified) items[slot] = defaults[slot] === ignoreDefface ? unspecified : defaults[slot];
  }
  if (name !== defaultFace) return nil;
  for (const color of ['foreground', 'background'] as const) {
    const value = defaults[FaceSlot[color]];
    if (value instanceof LispString) setFrameParameter(frame, intern(`${color}-color`), value);
  }
  return nil;
});

defun('internal-lisp-face-empty-p', { min: 1, max: 2 }, (name, frame) =>
  truth(checkFace(name, homeOf(frame)).items.every((value, slot) => slot === 0 || value === unspecified)),
);

defun('internal-lisp-face-equal-p', { min: 2, max: 3 }, (first, second, frame) =>
  truth(equal(checkFace(first, homeOf(frame)), checkFace(second, homeOf(frame)))),
);

defun('internal-lisp-face-attribute-values', { min: 1, max: 1 }, (keyword) => {
  checkSymbol(keyword);
  const isFlag = ['underline', 'overline', 'strike-through', 'inverse-video', 'extend'].includes(
    attributeOf(keyword) ?? '',
  );
  return isFlag ? list(t, nil) : nil;
});

defun('face-attribute-relative-p', { min: 2, max: 2 }, (keyword, value) =>
  truth(isOpen(value) || (attributeOf(keyword) === 'height' && typeof value !== 'number')),
);

defun('merge-face-attribute', { min: 3, max: 3 }, (keyword, value, base) => {
  if (isOpen(value)) return base;
  return attributeOf(keyword) === 'height' ? mergeHeights(value, base, value) : value;
});

defun('face-font', { min: 1, max: 3 }, (name, frame) => {
  const { items } = checkFace(name, homeOf(frame));
  if (frame !== t) return makeString('tty');
  const stands = (slot: number): boolean => items[slot] !== unspecified && items[slot] !== normal;
  const bold = stands(FaceSlot.weight) ? list(intern('bold')) : nil;
  return stands(FaceSlot.slant) ? cons(intern('italic'), bold) : bold;
});

function mergeAttribute(target: Value[], attribute: Attribute, value: Value): void {
  const slot = FaceSlot[attribute];
  if (attribute === 'height') target[slot] = mergeHeights(value, target[slot], target[slot]);
  else target[slot] = attribute === 'box' && value === t ? 1 : value;
}

function mergeNamedFace(target: Value[], name: Value, active: readonly Value[]): void {
  const items = active.includes(name) ? undefined : findFace(name, selectedFrame())?.items;
  if (items === undefined) return;
  if (!isOpen(items[FaceSlot.inherit])) mergeFace(target, items[FaceSlot.inherit], [...active, name]);
  for (const attribute of Object.keys(FaceSlot) as Attribute[]) {
    if (items[FaceSlot[attribute]] !== unspecified) mergeAttribute(target, attribute, items[FaceSlot[attribute]]);
  }
  target[FaceSlot.inherit] = nil;
}

function mergePlist(target: Value[], plist: Value, active: readonly Value[]): void {
  for (let tail = plist; tail instanceof Cons && tail.cdr instanceof Cons; tail = tail.cdr.cdr) {
    const [attribute, value] = [attributeOf(tail.car), tail.cdr.car];
    if (attribute === undefined || value === unspecified || ['stipple', 'font', 'fontset'].includes(attribute))
      continue;
    if (attribute === 'inherit') mergeFace(target, value, active);
    else if (attribute !== 'underline' || typeof value !== 'number') mergeAttribute(target, attribute, value);
  }
}

/** Lays a value of the `face` property over `target`. `active` holds the faces being merged, to stop a cycle. */
export function mergeFace(target: Value[], reference: Value, active: readonly Value[] = []): void {
  if (!(reference instanceof Cons)) {
    if (reference !== nil) mergeNamedFace(target, reference, active);
    return;
  }
  const head = nameOf(reference.car);
  if (head === 'foreground-color') target[FaceSlot.foreground] = reference.cdr;
  else if (head === 'background-color') target[FaceSlot.background] = reference.cdr;
  else if (head.startsWith(':')) mergePlist(target, reference, active);
  else for (const element of listToArray(reference).reverse()) mergeFace(target, element, active);
}

defun('face-attributes-as-vector', { min: 1, max: 1 }, (reference) => {
  const attributes = filledArray(FACE_SIZE, unspecified);
  mergeFace(attributes, reference);
  return new LispVector(attributes);
});

defun('display-supports-face-attributes-p', { min: 1, max: 2 }, (attributes) =>
  truth(tty !== null && canShowAttributes(attributes)),
);

defun('clear-face-cache', { min: 0, max: 1 }, () => {
  noteFaceChange();
  return nil;
});

// A text terminal has no fonts to choose among, and shows bold and reverse video together.
defun('tty-suppress-bold-inverse-default-colors', { min: 1, max: 1 }, (suppress) => suppress);

defun('internal-set-font-selection-order', { min: 1, max: 1 }, (order) => {
  const names = listToArray(order).map(nameOf).sort();
  return names.join() === ':height,:slant,:weight,:width' ? nil : complain('Invalid font sort order', order);
});

function mapAlternatives(alist: Value, convert: (name: Value) => Value): Value {
  return listFrom(listToArray(alist).map((entry) => listFrom(listToArray(entry).map(convert))));
}

defun('internal-set-alternative-font-family-alist', { min: 1, max: 1 }, (alist) =>
  mapAlternatives(alist, (name) => intern(checkString(name).text)),
);

defun('internal-set-alternative-font-registry-alist', { min: 1, max: 1 }, (alist) =>
  mapAlternatives(alist, (name) => call(intern('downcase'), name)),
);
