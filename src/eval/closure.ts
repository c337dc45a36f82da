/** Making closures, and asking how many arguments a function takes. */
import { checkCons, checkList } from '../object/check.ts';
import { carSafe, cdrSafe, Cons, cons, isList } from '../object/cons.ts';
import { Closure, ClosureSlot, Code, type Entry, Subr } from '../object/function.ts';
import { intern } from '../object/obarray.ts';
import { error, signal, wrongType } from '../object/signal.ts';
import { LispString } from '../object/string.ts';
import { nil, type Value } from '../object/value.ts';
import { LispVector } from '../object/vector.ts';
import { runByteCode } from './bytecode/entry.ts';
import { unpackArity } from './bytecode/opcodes.ts';
import { defun } from './define.ts';
import { indirectFunction, isAutoload, isLambdaList, isMacro, loadAutoload } from './definitions.ts';
import { runSource } from './interpreter.ts';
import { parseParameters } from './parameters.ts';

export function isByteCode(closure: Closure): boolean {
  return closure.code.slots[ClosureSlot.code] instanceof LispString;
}

export function entryForSlots(slots: readonly Value[]): Entry<Closure> {
  return slots[ClosureSlot.code] instanceof LispString ? runByteCode : runSource;
}

/** A closure of `slots`, which become its own. It is byte code if the second is a string. */
export function makeClosure(slots: Value[]): Closure {
  return new Closure(new Code(slots, entryForSlots(slots)), slots[ClosureSlot.environment] ?? nil);
}

defun('make-byte-code', { min: 4, max: 'many' }, (slots) => {
  const [parameters, bytes, constants, depth] = slots;
  const isValid =
    (typeof parameters === 'number' || isList(parameters)) &&
    bytes instanceof LispString &&
    !bytes.multibyte &&
    constants instanceof LispVector &&
    typeof depth === 'number' &&
    depth >= 0;
  return isValid ? makeClosure([...slots]) : error('Invalid byte-code object');
});

/** The code that `make-closure` gives to closures of `prototype` that capture `count` values. */
function instanceCode(prototype: Closure, count: number): Code {
  const { code } = prototype;
  if (code.instance?.captured !== count) {
    code.instance = new Code(prototype.slots(), runByteCode);
    code.instance.captured = count;
  }
  return code.instance;
}

defun('make-closure', { min: 1, max: 'many' }, (args) => {
  const prototype = args[0];
  if (!(prototype instanceof Closure && prototype.environment instanceof LispVector)) {
    return wrongType('byte-code-function-p', prototype);
  }
  const constants = prototype.environment.items.slice();
  const count = args.length - 1;
  if (count > constants.length) error('Closure vars do not fit in constvec');
  for (let index = 0; index < count; index++) constants[index] = args[index + 1];
  // The closures of a closure share only the constants that it shares with its own siblings.
  return new Closure(instanceCode(prototype, Math.max(count, prototype.code.captured)), new LispVector(constants));
});

export const makeInterpretedClosure = defun(
  'make-interpreted-closure',
  { min: 3, max: 5 },
  (parameters, body, environment, doc, interactive) => {
    const slots: Value[] = [checkList(parameters), checkCons(body), nil];
    if (doc !== nil || checkList(interactive) !== nil) slots.push(nil, doc);
    if (interactive !== nil) {
      const spec = carSafe(cdrSafe(interactive));
      const modes = cdrSafe(cdrSafe(interactive));
      slots.push(modes === nil ? spec : new LispVector([spec, modes]));
    }
    // Later closures share the code, which therefore must not keep this one's environment alive.
    return new Closure(new Code(slots, runSource), environment);
  },
);

const many = intern('many');

function subrArity(subr: Subr): Cons {
  return cons(subr.min, typeof subr.max === 'number' ? subr.max : intern(subr.max));
}

function arityOf(fn: Value, parameterList: Value): Cons {
  if (typeof parameterList === 'number') {
    const { required, positional, hasRest } = unpackArity(parameterList);
    return cons(required, hasRest ? many : positional);
  }
  const { names, required, rest } = parseParameters(parameterList) ?? signal('invalid-function', fn);
  return cons(required, rest < 0 ? names.length : many);
}

defun('subr-arity', { min: 1, max: 1 }, (subr) => (subr instanceof Subr ? subrArity(subr) : wrongType('subrp', subr)));

defun('func-arity', { min: 1, max: 1 }, (fn) => {
  let definition = indirectFunction(fn);
  if (isAutoload(definition)) definition = loadAutoload(definition, fn, nil);
  if (isMacro(definition)) definition = indirectFunction(cdrSafe(definition));
  if (definition instanceof Subr) return subrArity(definition);
  if (definition instanceof Closure) return arityOf(definition, definition.slot(ClosureSlot.arguments));
  const afterLambda = cdrSafe(definition);
  if (isLambdaList(definition) && afterLambda instanceof Cons) return arityOf(definition, afterLambda.car);
  return signal(definition === nil ? 'void-function' : 'invalid-function', fn);
});
