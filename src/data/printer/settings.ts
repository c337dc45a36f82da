/** The variables that control printing, and their overriding for one call. */
import { specbind } from '../../eval/bindings.ts';
import { defvar, type Variable } from '../../eval/defvar.ts';
import { Cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { signalWith, wrongType } from '../../object/signal.ts';
import { LispSymbol, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';

const overridable = new Map<string, { readonly variable: Variable; readonly initial: Value }>();

function setting(name: string, initial: Value, type?: 'boolean'): Variable {
  const variable = defvar(name, initial, type === undefined ? {} : { type });
  overridable.set(name.replace(/^print-/, '').replace('float-output', 'float'), { variable, initial });
  return variable;
}

export const standardOutput = defvar('standard-output', t);
export const floatOutputFormat = setting('float-output-format', nil);
export const printLength = setting('print-length', nil);
export const printLevel = setting('print-level', nil);
export const printCircle = setting('print-circle', nil);
export const printGensym = setting('print-gensym', nil);
export const printContinuousNumbering = setting('print-continuous-numbering', nil);
export const printNumberTable = setting('print-number-table', nil);
export const printCharsetTextProperty = setting('print-charset-text-property', intern('default'));
export const printUnreadableFunction = setting('print-unreadable-function', nil);
export const printQuoted = setting('print-quoted', t, 'boolean');
export const printEscapeNewlines = setting('print-escape-newlines', nil, 'boolean');
export const printEscapeControlCharacters = setting('print-escape-control-characters', nil, 'boolean');
export const printEscapeNonascii = setting('print-escape-nonascii', nil, 'boolean');
export const printEscapeMultibyte = setting('print-escape-multibyte', nil, 'boolean');
export const printIntegersAsCharacters = setting('print-integers-as-characters', nil, 'boolean');
export const printSymbolsBare = defvar('print-symbols-bare', nil, { type: 'boolean' });

function bindDefaults(): void {
  for (const { variable, initial } of overridable.values()) specbind(variable.symbol, initial);
  specbind(printCharsetTextProperty.symbol, nil);
}

function malformedOverrides(): never {
  return signalWith(intern('wrong-type-argument'), intern('consp'));
}

/** Binds the variables that the OVERRIDES argument of `prin1` names. */
export function bindOverrides(overrides: Value): void {
  if (overrides === t) {
    bindDefaults();
    return;
  }
  for (let tail = overrides; tail !== nil; tail = tail.cdr) {
    if (!(tail instanceof Cons)) return malformedOverrides();
    const override = tail.car;
    if (override === t) {
      bindDefaults();
      continue;
    }
    if (!(override instanceof Cons)) return malformedOverrides();
    const known = override.car instanceof LispSymbol ? overridable.get(override.car.name) : undefined;
    specbind((known ?? wrongType('symbolp', nil)).variable.symbol, override.cdr);
  }
}
