/** Names, property lists and positions of symbols. */
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { checkFixnum, checkString, checkSymbol } from '../../object/check.ts';
import { cdrSafe } from '../../object/cons.ts';
import { assq, list, plistGet, putProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { signal, wrongType } from '../../object/signal.ts';
import { LispSymbol, PositionedSymbol, symbolPositions } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';

const overridingPlists = defvar('overriding-plist-environment', nil);

defvar('symbols-with-pos-enabled', nil, {
  type: 'boolean',
  onChange(value) {
    symbolPositions.enabled = value !== nil;
  },
});

defun('make-symbol', { min: 1, max: 1 }, (value) => {
  const name = checkString(value);
  return new LispSymbol(name.text, name);
});

defun('symbol-name', { min: 1, max: 1 }, (symbol) => checkSymbol(symbol).nameString);

defun('symbol-plist', { min: 1, max: 1 }, (symbol) => checkSymbol(symbol).plist);

defun('setplist', { min: 2, max: 2 }, (symbol, plist) => (checkSymbol(symbol).plist = plist));

export const get = defun('get', { min: 2, max: 2 }, (symbol, property) => {
  const { plist } = checkSymbol(symbol);
  const overrides = overridingPlists.value;
  if (overrides === nil) return plistGet(plist, property);
  return plistGet(cdrSafe(assq(symbol, overrides)), property) ?? plistGet(plist, property);
});

export const put = defun('put', { min: 3, max: 3 }, (symbol, property, value) => {
  putProperty(checkSymbol(symbol), property, value);
  return value;
});

const bareSymbol = defun('bare-symbol', { min: 1, max: 1 }, (value: Value): LispSymbol | null => {
  if (value instanceof PositionedSymbol) return value.symbol;
  if (value === nil || value instanceof LispSymbol) return value;
  return signal('wrong-type-argument', list(intern('symbolp'), intern('symbol-with-pos-p')), value);
});

defun('remove-pos-from-symbol', { min: 1, max: 1 }, (value) =>
  value instanceof PositionedSymbol ? value.symbol : value,
);

defun('symbol-with-pos-pos', { min: 1, max: 1 }, (value) =>
  value instanceof PositionedSymbol ? value.position : wrongType('symbol-with-pos-p', value),
);

defun('position-symbol', { min: 2, max: 2 }, (value, place) => {
  const symbol = bareSymbol(value);
  const position =
    place instanceof PositionedSymbol ? place.position : checkFixnum(place, 'fixnum-or-symbol-with-pos-p');
  return new PositionedSymbol(symbol, position);
});
