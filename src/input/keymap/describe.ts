/** Listing bindings in a buffer. help.el lays out keymaps; the core handles their vectors and char-tables. */
import { withBinding } from '../../eval/bindings.ts';
import { call, call0, call1, call2 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { quoted } from '../../eval/quoting.ts';
import { CharTable } from '../../object/char-table.ts';
import { MAX_CHAR, RAW_BYTE_BASE } from '../../object/character.ts';
import { checkSymbol } from '../../object/check.ts';
import { cons } from '../../object/cons.ts';
import { equal } from '../../object/equality.ts';
import { getProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { wrongType } from '../../object/signal.ts';
import { makeString } from '../../object/string.ts';
import { LispSymbol, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { checkBuffer, checkLive, currentBuffer, setPoint, withCurrentBuffer } from '../../text/buffer/current.ts';
import { majorMode } from '../../text/buffer/variables.ts';
import { insertString } from '../../text/edit/change.ts';
import { propertize } from '../../text/property/change.ts';
import { keyDescription } from '../event/description.ts';
import {
  globalMap,
  keymapFromProperty,
  localMapSymbol,
  minorModeMaps,
  overridingLocalMap,
  overridingTerminalLocalMap,
  valueOrNil,
} from './active.ts';
import { definitionOf, keymapSymbol } from './keymap.ts';
import { definitionOfKey } from './lookup.ts';

const DESCRIPTION_COLUMN = 16;
const LAST_BEFORE_RAW_BYTES = RAW_BYTE_BASE + 0x7f;

const checkShadowingInRanges = defvar('describe-bindings-check-shadowing-in-ranges', nil);

type Table = LispVector | CharTable;

function checkTable(value: Value): Table {
  return value instanceof LispVector || value instanceof CharTable ? value : wrongType('vector-or-char-table-p', value);
}

function insertText(text: string): void {
  insertString(makeString(text));
}

function definitionAt(table: Table, char: number): Value {
  return definitionOf(
    table instanceof CharTable ? (table.getOwn(char) ?? table.defaultValue) : table.items[char],
    false,
  );
}

function lastIndex(table: Table): number {
  return table instanceof CharTable ? MAX_CHAR : table.items.length - 1;
}

/** The last of the characters from `first` on that have an equal definition. Raw bytes stand apart. */
function rangeEnd(table: Table, first: number): number {
  const definition = definitionAt(table, first);
  const limit = Math.min(lastIndex(table), first <= LAST_BEFORE_RAW_BYTES ? LAST_BEFORE_RAW_BYTES : MAX_CHAR);
  let next = first;
  do next = (table instanceof CharTable ? table.runEnd(next, limit) : next) + 1;
  while (next <= limit && equal(definitionAt(table, next), definition));
  return next - 1;
}

/** A range of characters to list, and the definition that hides it, if that is to be mentioned. */
interface Entry {
  readonly last: number;
  readonly shadowedBy: Value;
}

interface Listing {
  /** What to list for the characters from `first` to `last`, or `null` for nothing. */
  select(first: number, last: number, definition: Value): Entry | null;
  name(char: number): Value;
  describe(definition: Value): void;
}

function mentionShadow(shadowedBy: Value): void {
  setPoint(currentBuffer.point - 1);
  insertText(`  (currently shadowed${shadowedBy instanceof LispSymbol ? ` by ${quoted(shadowedBy.name)}` : ''})`);
  setPoint(currentBuffer.point + 1);
}

function listTable(table: Table, listing: Listing): void {
  const insert = intern('insert');
  let isFirst = true;
  for (let first = 0, last; first <= lastIndex(table); first = last + 1) {
    const definition = definitionAt(table, first);
    last = rangeEnd(table, first);
    const entry = definition === nil ? null : listing.select(first, last, definition);
    if (entry === null) continue;
    ({ last } = entry);
    if (isFirst) insertText('\n');
    isFirst = false;
    call1(insert, listing.name(first));
    if (last > first) call2(insert, makeString(' .. '), listing.name(last));
    listing.describe(definition);
    if (entry.shadowedBy !== nil) mentionShadow(entry.shadowedBy);
  }
  if (table instanceof CharTable && table.defaultValue !== nil) {
    insertText('default');
    listing.describe(table.defaultValue);
  }
}

defun('describe-vector', { min: 1, max: 2 }, (vector, describer) => {
  const table = checkTable(vector);
  withBinding(intern('standard-output'), currentBuffer, () => {
    listTable(table, {
      select: (_first, last) => ({ last, shadowedBy: nil }),
      name: (char) => keyDescription(new LispVector([char]), nil),
      describe(value) {
        call2(intern('indent-to'), DESCRIPTION_COLUMN, 1);
        call1(describer ?? intern('princ'), value);
        call0(intern('terpri'));
      },
    });
  });
  return nil;
});

function definitionOfChar(keymaps: Value, char: number): Value {
  return definitionOfKey(keymaps, new LispVector([char]), t);
}

/** The last character of the range that `shadow` hides in the same way as the first. */
function evenlyShadowedEnd(shadow: Value, first: number, last: number, definition: Value): number {
  const check = checkShadowingInRanges.value;
  const isExempt = check === intern('ignore-self-insert') && definition === intern('self-insert-command');
  if (check === nil || isExempt) return last;
  const shadowedBy = definitionOfChar(shadow, first);
  let end = first;
  for (; end < last && equal(definitionOfChar(shadow, end + 1), shadowedBy); end++) maybeQuit();
  return end;
}

defun('help--describe-vector', { min: 7, max: 7 }, (vector, prefix, describer, partial, shadow, entireMap, mention) => {
  const table = checkTable(vector);
  const face = [intern('font-lock-face'), intern('help-key-binding')];
  const select: Listing['select'] = (first, last, definition) => {
    const isSuppressed = definition instanceof LispSymbol && getProperty(definition, intern('suppress-keymap')) !== nil;
    if (partial !== nil && isSuppressed) return null;
    const hiding = shadow === nil ? nil : definitionOfChar(shadow, first);
    const shadowedBy = hiding === definition ? nil : hiding;
    if (shadowedBy !== nil && mention === nil) return null;
    if (entireMap !== nil && definitionOfChar(entireMap, first) !== definition) return null;
    return { last: shadow === nil ? last : evenlyShadowedEnd(shadow, first, last, definition), shadowedBy };
  };
  withBinding(intern('standard-output'), currentBuffer, () => {
    listTable(table, {
      select,
      name: (char) => propertize([keyDescription(new LispVector([char]), prefix), ...face]),
      describe: (definition) => call1(describer, definition),
    });
  });
  return nil;
});

/** The keymaps that come before the global one in the current buffer, each with its title. */
function localSections(): [keymap: Value, title: string][] {
  const terminal = valueOrNil(overridingTerminalLocalMap);
  const overriding = terminal ?? valueOrNil(overridingLocalMap);
  const sections: [Value, string][] = [[overriding, 'Overriding']];
  if (terminal !== nil || overriding === nil) {
    const { point, keymap: own } = currentBuffer;
    sections.push([keymapFromProperty(point, keymapSymbol), "`keymap' Property"]);
    for (const { mode, keymap } of minorModeMaps()) sections.push([keymap, `\`${mode.name}' Minor Mode`]);
    const local = keymapFromProperty(point, localMapSymbol) ?? own;
    const { name } = checkSymbol(majorMode.value);
    sections.push([local, local === own ? `\`${name}' Major Mode` : "`local-map' Property"]);
  }
  return sections.filter(([keymap]) => keymap !== nil);
}

defun('describe-buffer-bindings', { min: 1, max: 3 }, (value, prefix, menus) => {
  const buffer = checkLive(checkBuffer(value));
  const describeTree = intern('help--describe-map-tree');
  const noMenus = truth(menus === nil);
  let shadow: Value = nil;
  const describeBindings = (keymap: Value, title: string, alwaysTitle: Value): void => {
    const heading = makeString(`\f\n${title} Bindings`);
    call(describeTree, keymap, t, shadow, prefix, heading, noMenus, nil, alwaysTitle, nil, buffer);
    shadow = cons(keymap, shadow);
  };
  const describeTranslations = (variable: string, title: string): void => {
    const keymap = valueOrNil(intern(variable));
    if (keymap !== nil) call(describeTree, keymap, nil, nil, prefix, makeString(title), noMenus, t, nil, nil, buffer);
  };
  describeTranslations('key-translation-map', 'Key translations');
  for (const [keymap, title] of withCurrentBuffer(buffer, localSections)) describeBindings(keymap, title, nil);
  describeBindings(globalMap.value, 'Global', t);
  describeTranslations('local-function-key-map', '\f\nFunction key map translations');
  describeTranslations('input-decode-map', '\f\nInput decoding map translations');
  return nil;
});
