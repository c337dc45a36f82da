/** The slow path of a call: finding what to run for an alias, an autoload or a lambda list. */
import { Cons } from '../object/cons.ts';
import { type Callable, Closure, Subr } from '../object/function.ts';
import { signal } from '../object/signal.ts';
import { LispSymbol, unresolvedCallee } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { indirectFunction, isAutoload, isLambdaList, loadAutoload, rememberCallee } from './definitions.ts';
import { currentCallee } from './frames.ts';
import { lambdaCallee } from './interpreter.ts';

function resolveCallee(fn: Value): Callable {
  const definition = indirectFunction(fn);
  if (definition instanceof Closure || definition instanceof Subr) {
    if (fn instanceof LispSymbol) rememberCallee(fn, definition);
    return definition;
  }
  if (definition === nil) signal('void-function', fn);
  if (definition instanceof Cons && isLambdaList(definition)) return lambdaCallee(definition);
  if (!isAutoload(definition)) signal('invalid-function', fn);
  loadAutoload(definition, fn, nil);
  return resolveCallee(fn);
}

unresolvedCallee.run = (count, a, b, c, d, e, f) => resolveCallee(currentCallee()).run(count, a, b, c, d, e, f);
