/** Obarray primitives. */
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { checkString, checkWholeNumber } from '../../object/check.ts';
import { list, listFrom } from '../../object/list.ts';
import { initialObarray, Obarray } from '../../object/obarray.ts';
import { wrongType } from '../../object/signal.ts';
import { asSymbol, type LispSymbol, symbolAsValue, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';

export const obarrayVariable = defvar('obarray', initialObarray);

/** Older code makes a vector of zeros for an obarray. Its first element then holds the real one. */
export function checkObarray(value: Value): Obarray {
  if (value instanceof Obarray) return value;
  if (value instanceof LispVector) {
    if (value.items[0] === 0) value.items[0] = new Obarray();
    if (value.items[0] instanceof Obarray) return value.items[0];
  }
  return wrongType('obarrayp', value);
}

/** The obarray `value`, or for nil the one in the variable `obarray`. */
export function obarrayOrCurrent(value: Value): Obarray {
  return checkObarray(value ?? obarrayVariable.value);
}

/** The symbol of that name, or that very symbol, if `obarray` has it. */
function lookUp(obarray: Obarray, name: Value): LispSymbol | undefined {
  const symbol = asSymbol(name);
  if (symbol === undefined) return obarray.find(checkString(name).text);
  return obarray.find(symbol.name) === symbol ? symbol : undefined;
}

defun('intern', { min: 1, max: 2 }, (value, where) => {
  const obarray = obarrayOrCurrent(where);
  const name = checkString(value);
  return symbolAsValue(obarray.intern(name.text, name));
});

defun('intern-soft', { min: 1, max: 2 }, (name, where) => {
  const symbol = lookUp(obarrayOrCurrent(where), name);
  if (symbol === undefined) return nil;
  return asSymbol(name) === undefined ? symbolAsValue(symbol) : name;
});

defun('unintern', { min: 1, max: 2 }, (name, where) => {
  const obarray = obarrayOrCurrent(where);
  const symbol = lookUp(obarray, name);
  if (symbol === undefined) return nil;
  // Whatever is still in the image must be made now, or the name would be found there again.
  obarray.all();
  obarray.remove(symbol);
  return t;
});

defun('mapatoms', { min: 1, max: 2 }, (fn, where) => {
  const obarray = obarrayOrCurrent(where);
  for (const symbol of [...obarray.all().values()]) {
    if (symbol.home !== 'none') call1(fn, symbolAsValue(symbol));
  }
  return nil;
});

defun('obarray-make', { min: 0, max: 1 }, (size) => {
  if (size !== nil) checkWholeNumber(size);
  return new Obarray();
});

defun('obarrayp', { min: 1, max: 1 }, (value) => truth(value instanceof Obarray));

defun('obarray-clear', { min: 1, max: 1 }, (obarray) => {
  if (!(obarray instanceof Obarray)) return wrongType('obarrayp', obarray);
  for (const symbol of obarray.all().values()) obarray.remove(symbol);
  return nil;
});

/** The engine does not show its buckets, so each symbol counts as alone in one. */
defun('internal--obarray-buckets', { min: 1, max: 1 }, (obarray) =>
  listFrom(Array.from(checkObarray(obarray).all().values(), (symbol) => list(symbolAsValue(symbol)))),
);
