/** Evaluating the forms of a file or a buffer in turn, and recording what they define in `load-history`. */
import { prin1, print } from '../../data/printer/output.ts';
import { standardOutput } from '../../data/printer/settings.ts';
import { read } from '../../data/reader/read.ts';
import { standardInput } from '../../data/reader/variables.ts';
import { specbind } from '../../eval/bindings.ts';
import { call1, call2 } from '../../eval/call.ts';
import type { Scope } from '../../eval/define.ts';
import { currentLoadList } from '../../eval/definitions.ts';
import { evaluateInScope } from '../../eval/interpreter.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { carSafe, cdrSafe, Cons, cons } from '../../object/cons.ts';
import { equal } from '../../object/equality.ts';
import { list, listFrom, listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { dynamicVariables, lexicalBinding, loadHistory, loadReadFunction, values } from './variables.ts';

const readSymbol = intern('read');
const progn = intern('progn');
const macroExpander = intern('internal-macroexpand-for-load');

/** Reading a form takes about as long as so many calls. */
const STEPS_A_FORM = 200;

export interface Script {
  /** The value of `standard-input` while the forms run. */
  readonly stream: Value;
  /** The name to record the definitions under. */
  readonly file: Value;
  readonly printsValues: boolean;
  /** The next form, or `undefined` at the end. */
  next(): Value | undefined;
  /** Whether the forms were all that the file has, so that they replace what was recorded for it. */
  isWhole(): boolean;
}

/** Reads a form as `load` does. */
export function readForLoading(stream: Value): Value {
  const reader = loadReadFunction.value;
  return reader === nil || reader === readSymbol ? read(stream) : call1(reader, stream);
}

/** The forms of a top-level `progn` are top-level forms too: each may use the macros of those before. */
function expandAndEvaluate(form: Value, scope: Scope): Value {
  const expansion = call2(macroExpander, form, nil);
  if (carSafe(expansion) !== progn) return evaluateInScope(call2(macroExpander, expansion, t), scope);
  let value: Value = nil;
  for (let tail = cdrSafe(expansion); tail instanceof Cons; tail = tail.cdr) value = expandAndEvaluate(tail.car, scope);
  return value;
}

function recordHistory(file: Value, isWhole: boolean): void {
  const entry = listToArray(currentLoadList.value).reverse();
  const history = listToArray(loadHistory.value);
  const earlier = history.filter((item) => equal(carSafe(item), file));
  if (earlier.length === 0) {
    loadHistory.value = cons(listFrom(entry), loadHistory.value);
  } else if (isWhole) {
    loadHistory.value = listFrom([listFrom(entry), ...history.filter((item) => !earlier.includes(item))]);
  } else {
    for (const item of earlier) if (item instanceof Cons) addMissing(item, entry.reverse());
  }
}

function addMissing(entry: Cons, definitions: readonly Value[]): void {
  const known = listToArray(entry);
  for (const definition of definitions) {
    if (known.some((item) => equal(item, definition))) continue;
    known.push(definition);
    entry.cdr = cons(definition, entry.cdr);
  }
}

/** Runs `script` as `lexical-binding` says. The caller unwinds what this binds. */
export function runScript(script: Script): void {
  const { file } = script;
  const isCompiled = file instanceof LispString && file.text.endsWith('.elc');
  const expandsEagerly = !isCompiled && macroExpander.definition !== nil;
  const scope: Scope = { environment: lexicalBinding.isSet ? list(t) : nil };
  specbind(standardInput.symbol, script.stream);
  specbind(currentLoadList.symbol, list(file));
  specbind(dynamicVariables.symbol, dynamicVariables.value);
  for (let form = script.next(); form !== undefined; form = script.next()) {
    maybeQuit(STEPS_A_FORM);
    const value = expandsEagerly ? expandAndEvaluate(form, scope) : evaluateInScope(form, scope);
    if (!script.printsValues) continue;
    values.value = cons(value, values.value);
    if (standardOutput.value === t) prin1(value, nil, nil);
    else print(value, nil);
  }
  recordHistory(file, script.isWhole());
}
