/** The special forms that catch non-local exits or clean up after them. */
import { checkString, checkSymbol } from '../../object/check.ts';
import { car, carSafe, cdr, Cons } from '../../object/cons.ts';
import { listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { asSymbol, eq } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { bindingStack, recordUnwind, unbindTo, withBinding } from '../bindings.ts';
import { call } from '../call.ts';
import { defun, type Scope } from '../define.ts';
import { arrive, HandlerKind, handlerStack, pushHandler } from '../handlers.ts';
import { evaluateBody, evaluateInScope } from '../interpreter.ts';
import { scopeHost } from '../locals.ts';
import { successKeyword } from '../signals.ts';

defun('catch', { min: 1, max: 'unevalled' }, (args, scope) => {
  const handler = pushHandler(HandlerKind.catch, evaluateInScope(car(args), scope));
  try {
    const result = evaluateBody(cdr(args), scope);
    handlerStack.top = handler.outer;
    return result;
  } catch (thrown) {
    return arrive(thrown, handler);
  }
});

defun('unwind-protect', { min: 1, max: 'unevalled' }, (args, scope) => {
  const mark = bindingStack.top;
  const { environment } = scope;
  recordUnwind(() => evaluateBody(cdr(args), { environment }));
  const result = evaluateInScope(car(args), scope);
  unbindTo(mark);
  return result;
});

export function isValidClause(clause: Value): boolean {
  return (
    clause === nil || (clause instanceof Cons && (clause.car instanceof Cons || asSymbol(clause.car) !== undefined))
  );
}

export function isSuccessClause(clause: Value): boolean {
  return eq(carSafe(clause), successKeyword);
}

/** Runs a clause of `condition-case` with `name`, unless that is nil, bound to `value`. */
function runClause(clause: Value, name: Value, value: Value, scope: Scope): Value {
  if (name === nil) return evaluateBody(cdr(clause), scope);
  const symbol = checkSymbol(name);
  if (scope.environment === nil) return withBinding(symbol, value, () => evaluateBody(cdr(clause), scope));
  return evaluateBody(cdr(clause), { environment: new Cons(new Cons(symbol, value), scope.environment) });
}

defun('condition-case', { min: 2, max: 'unevalled' }, (args, scope) => {
  const name = car(args);
  checkSymbol(name);
  const clauses = listToArray(cdr(cdr(args)));
  for (const clause of clauses) {
    if (isValidClause(clause)) continue;
    error(`Invalid condition handler: ${checkString(call(intern('prin1-to-string'), clause, intern('t'))).text}`);
  }
  const handler = pushHandler(HandlerKind.clauses, cdr(cdr(args)));
  let result: Value;
  try {
    result = evaluateInScope(car(cdr(args)), scope);
    handlerStack.top = handler.outer;
  } catch (thrown) {
    const failure = arrive(thrown, handler);
    return runClause(clauses[handler.target], name, failure, scope);
  }
  const onSuccess = clauses.findLast(isSuccessClause);
  return onSuccess === undefined ? result : runClause(onSuccess, name, result, scope);
});

function defineSavingForm(name: string, save: 'saveCurrentBuffer' | 'saveExcursion' | 'saveRestriction'): void {
  defun(name, { min: 0, max: 'unevalled' }, (args, scope) => {
    const mark = bindingStack.top;
    scopeHost[save]();
    const result = evaluateBody(args, scope);
    unbindTo(mark);
    return result;
  });
}

defineSavingForm('save-current-buffer', 'saveCurrentBuffer');
defineSavingForm('save-excursion', 'saveExcursion');
defineSavingForm('save-restriction', 'saveRestriction');
