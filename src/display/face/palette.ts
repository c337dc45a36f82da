/** Turning values of the `face` property into styles, as seen in one window and the current buffer. */
import { carSafe, cdrSafe, Cons } from '../../object/cons.ts';
import { list, plistGet } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { alistGet } from '../alist.ts';
import type { LispFrame } from '../frame/frame.ts';
import { elementsOf, setting } from '../safely.ts';
import { selectedWindow } from '../screen.ts';
import type { LispWindow } from '../window/window.ts';
import { type Attribute, attributeOf, FaceSlot, ignoreDefface, nameOf, reset, unspecified } from './attributes.ts';
import { faceTick, type Look, type Style, styleOf } from './style.ts';
import { findFace } from './table.ts';

const SHOWN_ATTRIBUTES: readonly Attribute[] = [
  'foreground',
  'background',
  'weight',
  'slant',
  'underline',
  'inverse-video',
  'strike-through',
  'extend',
];
const HEAVY = /bold|heavy|black/;

/** The styles of named faces where nothing is remapped. */
const plain = { styles: new Map<Value, Style>(), frame: null as LispFrame | null, tick: -1 };

function applyAttribute(look: Look, attribute: Attribute, value: Value): void {
  const name = nameOf(value);
  if (attribute === 'foreground' || attribute === 'background') {
    if (value instanceof LispString) look[attribute] = value.text;
  } else if (attribute === 'weight') {
    look.bold = HEAVY.test(name);
  } else if (attribute === 'slant') {
    look.italic = name !== 'normal' && name !== 'roman' && value !== nil;
  } else if (attribute === 'underline' || attribute === 'extend') {
    look[attribute] = value !== nil;
  } else if (attribute === 'inverse-video' || attribute === 'strike-through') {
    look[attribute === 'inverse-video' ? 'inverse' : 'strikeThrough'] = value !== nil;
  }
}

function isFaceList(reference: Value): boolean {
  if (!(reference instanceof Cons)) return false;
  const head = nameOf(reference.car);
  return !head.startsWith(':') && head !== 'foreground-color' && head !== 'background-color';
}

/** The style of some text, and that of the empty space after it if it ends a line. */
export interface Paint {
  readonly style: Style;
  readonly extension: Style;
}

export class Palette {
  /** That of the default face. */
  readonly base: Paint;
  private readonly window: LispWindow;
  private readonly remapping: Value;
  private readonly named: Map<Value, Style>;
  private readonly empty = styleOf({});
  /** The faces that are being worked out, and the remappings, which stops cycles. */
  private readonly active: Value[] = [];

  constructor(window: LispWindow, remapping = setting('face-remapping-alist')) {
    this.remapping = remapping;
    if (plain.tick !== faceTick || plain.frame !== window.frame) {
      plain.styles = new Map();
      plain.tick = faceTick;
      plain.frame = window.frame;
    }
    this.window = window;
    this.named = this.remapping === nil ? plain.styles : new Map<Value, Style>();
    const style = this.styleFor(intern('default'));
    this.base = { style, extension: style };
  }

  /** The face `name` over the default one, also beyond the end of the text. */
  basic(name: string): Paint {
    const style = this.styleFor(intern(name)).over(this.base.style);
    return { style, extension: style };
  }

  /** Lays a value of the `face` property over `below`. */
  merge(reference: Value, below: Paint): Paint {
    if (reference === nil) return below;
    if (isFaceList(reference))
      return elementsOf(reference).reduceRight((paint, face) => this.merge(face, paint), below);
    const style = this.styleFor(reference);
    const extension = style.look.extend === true ? style.over(below.extension) : below.extension;
    return { style: style.over(below.style), extension };
  }

  styleFor(reference: Value): Style {
    if (reference === nil) return this.empty;
    if (!(reference instanceof Cons)) return this.namedStyle(reference);
    if (isFaceList(reference)) {
      return elementsOf(reference).reduceRight((below, face) => this.styleFor(face).over(below), this.empty);
    }
    const head = nameOf(reference.car);
    if (head === ':filtered') return this.filteredStyle(reference.cdr);
    if (head.startsWith(':')) return this.anonymousStyle(reference);
    const look: Look = {};
    applyAttribute(look, head === 'foreground-color' ? 'foreground' : 'background', reference.cdr);
    return styleOf(look);
  }

  private filteredStyle(rest: Value): Style {
    const [, parameter = nil, value = nil] = elementsOf(carSafe(rest));
    const applies = carSafe(rest) === nil || alistGet(this.window.parameters, parameter) === value;
    return applies ? this.styleFor(carSafe(cdrSafe(rest))) : this.empty;
  }

  private anonymousStyle(plist: Cons): Style {
    const items = elementsOf(plist);
    let style = this.empty;
    for (let at = 0; at + 1 < items.length; at += 2) {
      const attribute = attributeOf(items[at]);
      const look: Look = {};
      if (attribute === 'inherit') style = style.over(this.styleFor(items[at + 1]));
      else if (attribute !== undefined) this.apply(look, attribute, items[at + 1]);
      style = styleOf(look).over(style);
    }
    return style;
  }

  private apply(look: Look, attribute: Attribute, given: Value): void {
    const value = given === reset ? this.attributesOf(intern('default'))?.[FaceSlot[attribute]] : given;
    if (value !== undefined && value !== unspecified && value !== ignoreDefface) applyAttribute(look, attribute, value);
  }

  private attributesOf(name: Value): readonly Value[] | undefined {
    return findFace(name, this.window.frame)?.items;
  }

  private namedStyle(name: Value): Style {
    const isOutermost = this.active.length === 0;
    const known = isOutermost ? this.named.get(name) : undefined;
    if (known !== undefined) return known;
    const entry = elementsOf(this.remapping).find((each) => carSafe(each) === name);
    const step = entry !== undefined && !this.active.includes(entry) ? entry : name;
    if (this.active.includes(step)) return this.empty;
    this.active.push(step);
    let style = step === name ? this.ownStyle(name) : this.styleFor(cdrSafe(step));
    if (step !== name && name === intern('default')) style = style.over(this.ownStyle(name));
    this.active.pop();
    if (isOutermost && !(name instanceof LispString)) this.named.set(name, style);
    return style;
  }

  private ownStyle(name: Value): Style {
    const attributes = this.attributesOf(name);
    if (attributes === undefined) return this.empty;
    const look: Look = {};
    for (const attribute of SHOWN_ATTRIBUTES) this.apply(look, attribute, attributes[FaceSlot[attribute]]);
    const parents = attributes[FaceSlot.inherit];
    return parents === unspecified ? styleOf(look) : styleOf(look).over(this.styleFor(parents));
  }
}

/** Whether the terminal can show `attributes`, and whether they would then differ from the default face. */
export function canShowAttributes(attributes: Value): boolean {
  const palette = new Palette(selectedWindow());
  const items = elementsOf(attributes);
  for (let at = 0; at + 1 < items.length; at += 2) {
    const [attribute, value] = [attributeOf(items[at]), items[at + 1]];
    if (attribute === undefined || attribute === 'inherit' || attribute === 'extend') continue;
    if (!SHOWN_ATTRIBUTES.includes(attribute)) return false;
    const isDecorated = value instanceof LispString || plistGet(value, intern(':color')) !== nil;
    const isStyled = !['nil', 'line'].includes(nameOf(plistGet(value, intern(':style'))));
    if (attribute === 'underline' && (isDecorated || isStyled)) return false;
    const { style } = palette.merge(list(items[at], value), palette.base);
    if (style.rendition === palette.base.style.rendition) return false;
  }
  return true;
}
