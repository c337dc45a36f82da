/**
 * Reading source with values in it. The reader sees a marker symbol in each value's place, and the
 * values replace those in the forms that it gives, so no value is ever read.
 */
import { readFromString } from '../../data/reader/index.ts';
import { car, cdr, Cons } from '../../object/cons.ts';
import { list, listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { signal } from '../../object/signal.ts';
import { makeString } from '../../object/string.ts';
import { LispSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import type { LispSource } from '../values.ts';
import { Refusal, toLisp } from './conversion.ts';

const MARKER = 'eland--template-value-';

/** Whether a place holds code, quoted data, or the data of a backquote. */
type Context = 'code' | 'data' | 'template';

function contextWithin({ car: head, cdr: rest }: Cons, context: Context): Context {
  if (context === 'data' || !(head instanceof LispSymbol && rest instanceof Cons && rest.cdr === nil)) return context;
  if (context === 'template') return head.name === ',' || head.name === ',@' ? 'code' : context;
  if (head.name === 'quote') return 'data';
  return head.name === '`' ? 'template' : context;
}

function fillIn(forms: readonly Value[], values: readonly Value[], outermost: Context): Value[] {
  const unused = new Set(values.keys());
  const seen = new Set<Value>();

  function place(index: number, context: Context): Value {
    const value = values[index];
    unused.delete(index);
    if (context === 'data') return value;
    const needsQuote = value instanceof Cons || (value instanceof LispSymbol && !value.isKeyword);
    const form = needsQuote ? list(intern('quote'), value) : value;
    // A backquote would act on the commas within a list or vector.
    return context === 'template' && (needsQuote || value instanceof LispVector) ? list(intern(','), form) : form;
  }

  function fill(form: Value, outer: Context): Value {
    if (form instanceof LispSymbol && form.name.startsWith(MARKER)) {
      const index = Number(form.name.slice(MARKER.length));
      return index in values ? place(index, outer) : form;
    }
    if (seen.has(form)) return form;
    if (form instanceof LispVector) {
      seen.add(form);
      form.items.forEach((item, at) => (form.items[at] = fill(item, outer === 'code' ? 'data' : outer)));
    }
    let context = outer;
    for (let cell = form; cell instanceof Cons && !seen.has(cell);) {
      const rest = cell.cdr;
      seen.add(cell);
      if (cell === form || outer === 'template') context = contextWithin(cell, context);
      cell.car = fill(cell.car, context);
      if (!(rest instanceof Cons)) cell.cdr = fillTail(rest, context);
      cell = rest;
    }
    return form;
  }

  function fillTail(tail: Value, context: Context): Value {
    const filled = fill(tail, context);
    if (context === 'code' && filled !== tail) throw new Refusal('A value cannot follow a dot in code: use apply');
    return filled;
  }

  const filled = forms.map((form) => fill(form, outermost));
  if (unused.size > 0) throw new Refusal('A value cannot go inside a Lisp string or comment: use concat or format');
  return filled;
}

function read({ texts, values }: LispSource, context: Context): Value[] {
  const body = texts.map((text, index) => (index === 0 ? text : ` ${MARKER}${index - 1} ${text}`)).join('');
  const string = makeString(`(progn ${body}\n)`);
  const result = readFromString(string, nil, nil);
  if (cdr(result) !== string.length) signal('invalid-read-syntax', ')');
  const forms = listToArray(cdr(car(result)));
  return values.length === 0 ? forms : fillIn(forms, values.map(toLisp), context);
}

export function readForms(source: LispSource): Value[] {
  return read(source, 'code');
}

/** The one object that `source` spells. */
export function readDatum(source: LispSource): Value {
  const forms = read(source, 'data');
  if (forms.length !== 1) throw new Refusal('A lisp`…` template that is used as a value must hold one form');
  return forms[0];
}
