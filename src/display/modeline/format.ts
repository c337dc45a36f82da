/** Turning a mode line format into one string with properties. */
import { recordUnwind, withUnwinding } from '../../eval/bindings.ts';
import { call } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { findValue } from '../../eval/variables.ts';
import { charToText, textToChars } from '../../object/character.ts';
import { carSafe, cdrSafe, Cons, cons } from '../../object/cons.ts';
import { copyPlist, withProperties } from '../../object/interval/plist.ts';
import { addStringProperties } from '../../object/interval/string.ts';
import { getProperty, plistGet } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispString, makeString, stringFromElements } from '../../object/string.ts';
import { LispSymbol, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { checkBuffer, checkLive, saveCurrentBuffer, withCurrentBuffer } from '../../text/buffer/current.ts';
import { charWidth } from '../../text/character/width.ts';
import { textPropertiesAt } from '../../text/property/lookup.ts';
import { displaySymbol } from '../../text/property/visibility.ts';
import { nameOf } from '../face/attributes.ts';
import { minimumWidthOf } from '../layout/specification.ts';
import { elementsOf, evaluateSafely } from '../safely.ts';
import { anyWindow, selectedWindow } from '../screen.ts';
import { tty } from '../terminal/device.ts';
import { selectWindow } from '../window/selection.ts';
import { isLiveWindow, type LiveWindow } from '../window/window.ts';
import { expandConstruct } from './constructs.ts';

const DEEPEST = 100;
const PERCENT = 0x25;
const WIDEST_FIELD = 10_000;

interface Scope {
  /** What an enclosing `:propertize` adds. */
  readonly properties: Value;
  /** Whether this came from a variable that a file could have set, which may neither run code nor add properties. */
  readonly isRisky: boolean;
  readonly depth: number;
}

class Formatter {
  private readonly chars: number[] = [];
  private readonly plists: Value[] = [];
  private readonly window: LiveWindow;
  private readonly dashes: number;

  constructor(window: LiveWindow, dashes: number) {
    this.window = window;
    this.dashes = dashes;
  }

  get result(): LispString {
    const { chars, plists } = this;
    const string = stringFromElements(
      chars,
      chars.some((char) => char >= 0x80),
    );
    for (let from = 0, to = 0; from < chars.length; from = to) {
      while (to < chars.length && plists[to] === plists[from]) to++;
      addStringProperties(string, from, to, plists[from]);
    }
    return string;
  }

  add(element: Value, outer: Scope): void {
    const scope = { properties: outer.properties, isRisky: outer.isRisky, depth: outer.depth + 1 };
    if (scope.depth > DEEPEST) this.addText('*too-deep*', nil);
    else if (element instanceof LispString) this.addString(element, scope, true);
    else if (element instanceof LispSymbol) this.addVariable(element, scope);
    else if (element instanceof Cons) this.addList(element, scope);
    else if (element !== nil) this.addText('*invalid*', nil);
  }

  private addText(text: string, plist: Value): void {
    for (const char of textToChars(text)) {
      this.chars.push(char);
      this.plists.push(plist);
    }
  }

  private addVariable(symbol: LispSymbol, outer: Scope): void {
    const value = findValue(symbol) ?? nil;
    const isRisky = outer.isRisky || getProperty(symbol, intern('risky-local-variable')) === nil;
    const scope = { properties: outer.properties, isRisky, depth: outer.depth };
    if (value instanceof LispString) this.addString(value, scope, false);
    else if (value !== symbol) this.add(value, scope);
  }

  private addString(string: LispString, { properties, isRisky }: Scope, hasConstructs: boolean): void {
    let own: Value | undefined;
    let plist: Value = nil;
    for (let index = 0; index < string.length; index++) {
      const here = isRisky ? nil : textPropertiesAt(string, index);
      if (here !== own) plist = here === nil ? properties : withProperties(copyPlist(here), properties);
      own = here;
      if (hasConstructs && string.at(index) === PERCENT) {
        index = this.addConstruct(string, index + 1, plist);
      } else {
        this.chars.push(string.charAt(index));
        this.plists.push(plist);
      }
    }
  }

  /** Gives the index of the construct's last character. */
  private addConstruct(string: LispString, start: number, plist: Value): number {
    let index = start;
    let width = 0;
    for (; index < string.length && string.at(index) >= 0x30 && string.at(index) <= 0x39; index++) {
      width = Math.min(WIDEST_FIELD, 10 * width + string.at(index) - 0x30);
    }
    const construct = index < string.length ? charToText(string.charAt(index)) : '';
    this.addText(construct === '-' ? '-'.repeat(this.dashes) : expandConstruct(construct, width, this.window), plist);
    return index;
  }

  private addList({ car: head, cdr: rest }: Cons, scope: Scope): void {
    const keyword = nameOf(head);
    if (keyword === ':eval') {
      if (!scope.isRisky) this.add(evaluateSafely(carSafe(rest)), scope);
    } else if (keyword === ':propertize') {
      const properties = cdrSafe(rest);
      const isUsable = !scope.isRisky && elementsOf(properties).length % 2 === 0;
      this.add(carSafe(rest), isUsable ? { properties, isRisky: false, depth: scope.depth } : scope);
    } else if (head === nil || head instanceof LispSymbol) {
      const isTrue = head !== nil && (findValue(head) ?? nil) !== nil;
      this.add(carSafe(isTrue ? rest : cdrSafe(rest)), scope);
    } else if (typeof head === 'number') {
      this.addField(head, rest, scope);
    } else if (head instanceof LispString || head instanceof Cons) {
      for (const element of [head, ...elementsOf(rest)]) this.add(element, scope);
    }
  }

  /** A positive `width` pads, and a negative one cuts. */
  private addField(width: number, element: Value, scope: Scope): void {
    const { chars, plists } = this;
    let end = chars.length;
    let columns = 0;
    this.add(element, scope);
    for (; end < chars.length && (width >= 0 || columns + charWidth(chars[end]) <= -width); end++)
      columns += charWidth(chars[end]);
    chars.length = plists.length = end;
    if (columns >= width) return;
    // The padding counts towards a least width of the field's text.
    const display = columns > 0 ? plistGet(plists[end - 1], displaySymbol) : nil;
    const plist =
      minimumWidthOf(display) === nil ? scope.properties : cons(displaySymbol, cons(display, scope.properties));
    this.addText(' '.repeat(Math.min(WIDEST_FIELD, width - columns)), plist);
  }
}

/** Runs `body` with `window` selected and its buffer current, and leaves no trace of that. */
export function asSelected<T>(window: LiveWindow, body: () => T): T {
  return withUnwinding(() => {
    const { buffer, frame } = window;
    const [previous, own] = [selectedWindow(), frame.selectedWindow];
    const { point, lastSelectedWindow } = buffer;
    saveCurrentBuffer();
    if (previous !== window) {
      recordUnwind(() => {
        if (isLiveWindow(previous)) selectWindow(previous, false);
        if (frame !== previous.frame && isLiveWindow(own)) frame.selectedWindow = own;
        if (previous.buffer !== buffer) buffer.point = buffer.clip(point);
        buffer.lastSelectedWindow = lastSelectedWindow;
      });
    }
    selectWindow(window, false);
    return body();
  });
}

/** `format` for the current buffer in `window`. `%-` makes as many dashes as `dashes` says. */
export function formatModeLine(format: Value, window: LiveWindow, dashes: number): LispString {
  const formatter = new Formatter(window, dashes);
  formatter.add(format, { properties: nil, isRisky: false, depth: 0 });
  return formatter.result;
}

defun('format-mode-line', { min: 1, max: 4 }, (format, face, designator, given) => {
  const window = anyWindow(designator);
  const buffer = given === nil ? window.buffer : checkBuffer(given);
  if (tty === null || format === nil || !isLiveWindow(window) || buffer === null) return makeString('');
  const string = asSelected(window, () =>
    withCurrentBuffer(checkLive(buffer), () => formatModeLine(format, window, 2)),
  );
  const ownFace = intern(window === selectedWindow() ? 'mode-line-active' : 'mode-line-inactive');
  if (typeof face === 'number') string.intervals = null;
  else if (face !== nil)
    call(intern('add-face-text-property'), 0, string.length, face === t ? ownFace : face, t, string);
  return string;
});
