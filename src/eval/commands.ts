/** What makes a function a command: its interactive form and its modes. */
import { carSafe, cdrSafe, Cons } from '../object/cons.ts';
import { Closure, ClosureSlot, Subr } from '../object/function.ts';
import { getProperty, list } from '../object/list.ts';
import { intern } from '../object/obarray.ts';
import { error } from '../object/signal.ts';
import { LispString, makeString } from '../object/string.ts';
import { bare, eq, LispSymbol, truth } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { LispVector } from '../object/vector.ts';
import { call } from './call.ts';
import { defun } from './define.ts';
import { indirectFunction, isAutoload, isLambdaList, loadAutoload } from './definitions.ts';
import { requote } from './quoting.ts';

export const interactiveSymbol = intern('interactive');
const interactiveFormSymbol = intern('interactive-form');

/** The first value of `property` along the chain of aliases from `fn`. */
function inheritedProperty(fn: Value, property: LispSymbol): Value {
  for (let link = bare(fn); link instanceof LispSymbol; link = bare(link.definition)) {
    const value = getProperty(link, property);
    if (value !== nil) return value;
  }
  return nil;
}

/** An OClosure has its type where another closure has its docstring, and may compute its form. */
function isOClosure(closure: Closure): boolean {
  return bare(closure.slot(ClosureSlot.doc)) instanceof LispSymbol;
}

function formInLambda(lambda: Value): Value {
  for (let tail = cdrSafe(cdrSafe(lambda)); tail instanceof Cons; tail = tail.cdr) {
    if (eq(carSafe(tail.car), interactiveSymbol)) return tail.car;
  }
  return nil;
}

function formOfSubr({ interactive }: Subr): Value {
  if (interactive === undefined) return nil;
  const spec = makeString(interactive);
  return list(interactiveSymbol, interactive.startsWith('(') ? carSafe(call(intern('read-from-string'), spec)) : spec);
}

function formOfClosure(closure: Closure): Value {
  if (closure.size > ClosureSlot.interactive) {
    const spec = closure.slot(ClosureSlot.interactive);
    return list(interactiveSymbol, spec instanceof LispVector ? spec.items[0] : spec);
  }
  const generic = intern('oclosure-interactive-form');
  return isOClosure(closure) && generic.definition !== nil ? call(generic, closure) : nil;
}

export const interactiveForm = defun('interactive-form', { min: 1, max: 1 }, (command): Value => {
  const definition = indirectFunction(command);
  if (definition === nil) return nil;
  const declared = inheritedProperty(command, interactiveFormSymbol);
  if (declared !== nil) return declared;
  if (definition instanceof Subr) return formOfSubr(definition);
  if (definition instanceof Closure) return formOfClosure(definition);
  if (isAutoload(definition)) return interactiveForm(loadAutoload(definition, command, nil));
  const form = isLambdaList(definition) ? formInLambda(definition) : nil;
  return cdrSafe(cdrSafe(form)) === nil ? form : list(interactiveSymbol, carSafe(cdrSafe(form)));
});

function autoloadInteractive(definition: Value): Value {
  return carSafe(cdrSafe(cdrSafe(cdrSafe(definition))));
}

/** `commandp`. With `forCall`, keyboard macros do not count. */
export function isCommand(fn: Value, forCall = false): boolean {
  const definition = indirectFunction(fn);
  if (definition instanceof LispString || definition instanceof LispVector) return !forCall;
  if (definition instanceof Subr) {
    if (definition.interactive !== undefined) return true;
  } else if (definition instanceof Closure) {
    if (definition.size > ClosureSlot.interactive) return true;
  } else if (isAutoload(definition)) {
    if (autoloadInteractive(definition) !== nil) return true;
  } else if (!isLambdaList(definition)) {
    return false;
  } else if (formInLambda(definition) !== nil) {
    return true;
  }
  if (inheritedProperty(fn, interactiveFormSymbol) !== nil) error(requote("Found an 'interactive-form' property!"));
  return definition instanceof Closure && formOfClosure(definition) !== nil;
}

defun('commandp', { min: 1, max: 2 }, (fn, forCall) => truth(isCommand(fn, forCall !== nil)));

defun('command-modes', { min: 1, max: 1 }, (command) => {
  const definition = indirectFunction(command);
  if (definition === nil) return nil;
  const declared = inheritedProperty(command, intern('command-modes'));
  if (declared !== nil) return declared;
  if (definition instanceof Closure) {
    const spec = definition.slot(ClosureSlot.interactive);
    return spec instanceof LispVector ? spec.items[1] : nil;
  }
  if (!isAutoload(definition)) return isLambdaList(definition) ? cdrSafe(cdrSafe(formInLambda(definition))) : nil;
  const modes = autoloadInteractive(definition);
  return modes instanceof Cons ? modes : nil;
});
