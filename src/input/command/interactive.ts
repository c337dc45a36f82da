/** `call-interactively`, and the record of its calls in `command-history`. */
import { specbind, withUnwinding } from '../../eval/bindings.ts';
import { callWithArray } from '../../eval/call.ts';
import { isByteCode } from '../../eval/closure.ts';
import { interactiveForm } from '../../eval/commands.ts';
import { defun } from '../../eval/define.ts';
import { indirectFunction } from '../../eval/definitions.ts';
import { evaluate } from '../../eval/interpreter.ts';
import { checkVector } from '../../object/check.ts';
import { carSafe, cdrSafe, Cons } from '../../object/cons.ts';
import { Closure } from '../../object/function.ts';
import { assq, getProperty, list, listFrom, listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { wrongType } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { LispSymbol, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { invoke, invokeIfDefined } from '../invoke.ts';
import { eventCount } from '../keyboard/events.ts';
import { commandKeys } from '../keyboard/records.ts';
import { enableRecursiveMinibuffers } from '../minibuffer/variables.ts';
import { ArgumentReader } from './arguments.ts';
import * as variables from './variables.ts';

const funcallInteractively = intern('funcall-interactively');

/** Its frame in the backtrace is how `called-interactively-p` knows. */
defun('funcall-interactively', { min: 1, max: 'many' }, (args) => callWithArray(args[0], args.slice(1)));

function asForm(value: Value): Value {
  const needsQuote = value instanceof Cons || (value instanceof LispSymbol && value !== t);
  return needsQuote ? list(intern('quote'), value) : value;
}

function recordCall(command: Value, forms: Value[]): void {
  invokeIfDefined('add-to-history', variables.commandHistory.symbol, listFrom([command, ...forms]), nil, t);
}

/** The forms for the history: as `interactive-args` has them, and without optional arguments that are nil. */
function historyForms(command: Value, values: readonly Value[]): Value[] {
  if (!(command instanceof LispSymbol)) return values.map(asForm);
  const declared = getProperty(command, intern('interactive-args'));
  const forms = values.map((value, index) => {
    const entry = assq(index, declared);
    return entry === nil ? asForm(value) : entry.cdr;
  });
  const arity = invoke('func-arity', command);
  const required = typeof cdrSafe(arity) === 'number' ? Number(carSafe(arity)) : forms.length;
  while (forms.length > Math.max(required, 1) && forms.at(-1) === nil) forms.pop();
  return forms;
}

function evaluateArguments(command: Value, form: Value, isRecorded: boolean): Value[] {
  const definition = indirectFunction(command);
  const environment = definition instanceof Closure && !isByteCode(definition) ? definition.environment : nil;
  const eventsBefore = eventCount;
  const values = listToArray(evaluate(form, environment));
  if (isRecorded || eventCount !== eventsBefore) recordCall(command, historyForms(command, values));
  return values;
}

function readArguments(command: Value, reader: ArgumentReader, specification: string, isRecorded: boolean): Value[] {
  if (command instanceof LispSymbol && getProperty(command, enableRecursiveMinibuffers.symbol) !== nil) {
    specbind(enableRecursiveMinibuffers.symbol, t);
  }
  reader.read(specification);
  const { values, forms } = reader;
  if (isRecorded || reader.wasTyped)
    recordCall(
      command,
      values.map((value, index) => forms[index] ?? asForm(value)),
    );
  return values;
}

/** Reading arguments may run other commands, which must not pass for this one. */
const PRESERVED = [
  variables.thisCommand,
  variables.thisOriginalCommand,
  variables.realThisCommand,
  variables.lastCommand,
];

defun('call-interactively', { min: 1, max: 3 }, (command, record, keys) =>
  withUnwinding(() => {
    const saved = PRESERVED.map((variable) => variable.value);
    const events = keys === nil ? commandKeys.events : checkVector(keys).items;
    const prefix = variables.currentPrefixArg.value;
    specbind(variables.currentMinibufferCommand.symbol, command);
    const specification = carSafe(cdrSafe(interactiveForm(command) ?? wrongType('commandp', command)));
    const values = withUnwinding(() =>
      specification instanceof LispString
        ? readArguments(command, new ArgumentReader(command, prefix, events), specification.text, record !== nil)
        : evaluateArguments(command, specification, record !== nil),
    );
    PRESERVED.forEach((variable, index) => (variable.value = saved[index]));
    return callWithArray(funcallInteractively, [command, ...values]);
  }),
);
