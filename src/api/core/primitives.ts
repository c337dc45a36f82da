/** Primitives and variables that a user's module defines. They are declared as the core's own are. */
import { callWithArray, call0 } from '../../eval/call.ts';
import { defun, primitives } from '../../eval/define.ts';
import { setFunction } from '../../eval/definitions.ts';
import { builtInVariables, defvar } from '../../eval/defvar.ts';
import { evaluateInScope } from '../../eval/interpreter.ts';
import { findValue, setValue } from '../../eval/variables.ts';
import { cdrSafe, cons } from '../../object/cons.ts';
import { list, listFrom, listToArray, memq, putProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { defineRoot } from '../../object/persistence.ts';
import { signal, signalWith } from '../../object/signal.ts';
import { makeString } from '../../object/string.ts';
import type { LispSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { Definitions, LispForm, PrimitiveOptions } from '../primitives.ts';
import type { LispValue } from '../values.ts';
import { fromLisp, toLisp } from './conversion.ts';
import { callOut } from './host-functions.ts';
import { shared } from './setup.ts';

type Body = (...args: unknown[]) => unknown;

const USAGE = /\s*\nusage: *\(\S*?((?: .*)?)\)\s*$/;

/** The primitives that modules had defined when the image was dumped. */
const dumpedNames = defineRoot('user-primitives', () => new Set<string>());

/** An exit of Lisp's that is on its way through the user's code, which cannot stop it. */
let passing: { readonly thrown: unknown } | undefined;

function inLisp<T>(body: () => T): T {
  if (passing !== undefined) throw passing.thrown;
  try {
    return body();
  } catch (thrown) {
    passing = { thrown };
    throw thrown;
  }
}

function runBody(body: Body, args: unknown[]): Value {
  let exit: typeof passing;
  const result = callOut(() => {
    try {
      const value = body(...args);
      if (value instanceof Promise) throw new TypeError('A primitive cannot return a promise');
      return toLisp(value);
    } catch (thrown) {
      if (passing === undefined) throw thrown;
      return nil;
    } finally {
      // `callOut` does not return if a limit has stopped the call.
      [exit, passing] = [passing, undefined];
    }
  });
  if (exit === undefined) return result;
  throw exit.thrown;
}

function valueOf(body: () => Value): LispValue {
  return inLisp(() => fromLisp(body())) as LispValue;
}

function formOf(form: Value, evaluate: () => Value): LispForm {
  return {
    get form() {
      return valueOf(() => form);
    },
    evaluate: () => valueOf(evaluate),
  };
}

/** Macro expansion and the byte compiler know no new special forms, so for them each argument becomes a closure. */
function defineSpecialForm(name: string, min: number, body: Body): void {
  defun(name, { min, max: 'unevalled' }, (forms, scope) =>
    runBody(
      body,
      listToArray(forms).map((form) => formOf(form, () => evaluateInScope(form, scope))),
    ),
  );
  const runner = `${name}--run`;
  defun(runner, { min: 1, max: 'many' }, ([forms, ...closures]) => {
    if (closures.length < min) signal('wrong-number-of-arguments', intern(name), closures.length);
    return runBody(
      body,
      listToArray(forms).map((form, index) => formOf(form, () => call0(closures[index]))),
    );
  });
  const expander = `${name}--expand`;
  defun(expander, { min: 1, max: 'many' }, ([whole, ...forms]) => {
    const closures = forms.map((form) => list(intern('function'), list(intern('lambda'), nil, nil, form)));
    return listFrom([intern(runner), list(intern('quote'), cdrSafe(whole)), ...closures]);
  });
  putProperty(intern(name), intern('compiler-macro'), intern(expander));
}

function checkName(name: unknown, isTaken: (symbol: LispSymbol) => boolean): LispSymbol {
  if (typeof name !== 'string' || /^(|nil|t|:.*)$/.test(name)) throw new TypeError(`${String(name)} cannot be defined`);
  if (isTaken(intern(name))) throw new TypeError(`${name} is built in already`);
  return intern(name);
}

function checkSignature(name: string, { min = 0, max = min, doc }: PrimitiveOptions, body: unknown): void {
  if (typeof body !== 'function') throw new TypeError(`${name} needs a function as its body`);
  if (!Number.isInteger(min) || min < 0) throw new TypeError(`The min of ${name} must be a whole number`);
  const isUnlimited = max === 'many' || max === 'unevalled';
  if (!isUnlimited && !(Number.isInteger(max) && max >= min)) {
    throw new TypeError(`The max of ${name} must be "many", "unevalled", or a whole number from its min on`);
  }
  if (isUnlimited && doc !== undefined && !USAGE.test(doc)) {
    throw new TypeError(`The doc of ${name} must end in a line like "usage: (${name} ARGS...)"`);
  }
}

const defineFunction: Definitions['defun'] = (name, options, given) => {
  const symbol = checkName(name, () => primitives.has(name));
  checkSignature(name, options, given);
  const { min = 0, max = min, interactive, doc } = options;
  const body = given as Body;
  const run = (args: Value[]): Value => runBody(body, args.map(fromLisp));
  const { functionCell } = symbol;
  if (max === 'unevalled') defineSpecialForm(name, min, body);
  else if (max === 'many') defun(name, { min, max, interactive }, run);
  else defun(name, { min, max, interactive }, (...args) => run(args.slice(0, max)));
  // An image that was dumped with this primitive may have advice on it.
  symbol.functionCell = functionCell;
  if (!dumpedNames.value.has(name) || symbol.definition === nil) setFunction(symbol, primitives.get(name) ?? nil);
  dumpedNames.value.add(name);
  if (doc !== undefined)
    putProperty(symbol, intern('function-documentation'), makeString(doc.replace(USAGE, '\n\n(fn$1)')));
};

const defineVariable: Definitions['defvar'] = (name, initial, { type, doc } = {}) => {
  const symbol = checkName(name, (other) => builtInVariables.has(other));
  if (![undefined, 'boolean', 'integer'].includes(type))
    throw new TypeError(`The type of ${name} must be "boolean" or "integer"`);
  if (type === 'integer' && typeof initial !== 'bigint' && !Number.isSafeInteger(initial)) {
    throw new TypeError(`The value of ${name} must be an integer`);
  }
  const first = toLisp(type === 'boolean' ? Boolean(initial) : initial);
  const variable = defvar(name, first, { type });
  if (findValue(symbol) === undefined) variable.initialize();
  symbol.special = true;
  if (doc !== undefined) putProperty(symbol, intern('variable-documentation'), makeString(doc));
  const booleans = intern('byte-boolean-vars');
  const known = findValue(booleans) ?? nil;
  if (type === 'boolean' && memq(symbol, known) === nil) setValue(booleans, cons(symbol, known));
  return {
    get value(): unknown {
      return type === 'boolean' ? variable.isSet : fromLisp(variable.value);
    },
    set value(value: unknown) {
      const converted = toLisp(value);
      inLisp(() => setValue(symbol, converted));
    },
  };
};

/** Runs a module of primitives, or its default export. A mistake in it is thrown as a `TypeError`. */
export function installPrimitives(module: unknown): void {
  const define: unknown =
    typeof module === 'object' && module !== null && 'default' in module ? module.default : module;
  if (typeof define !== 'function') throw new TypeError('A module of primitives must export a function as its default');
  const definitions: Definitions = {
    defun: defineFunction,
    defvar: defineVariable,
    call(fn, ...args) {
      const callee = typeof fn === 'string' ? intern(fn) : toLisp(fn);
      const values = args.map(toLisp);
      return valueOf(() => callWithArray(callee, values));
    },
    signal(condition, ...data) {
      const items = toLisp(data);
      return inLisp(() => signalWith(intern(condition), items));
    },
    sym: shared.sym,
  };
  (define as (definitions: Definitions) => void)(definitions);
}
