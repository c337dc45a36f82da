/** Property lists, and the properties of widgets, which inherit from their type's. */
import { call2, callWithArray } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { checkCons } from '../../object/check.ts';
import { car, cdr, Cons, isList, type List } from '../../object/cons.ts';
import { checkProgress, LONG_WALK, plistGet, plistPut, plistTail } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { signal, wrongType } from '../../object/signal.ts';
import { eq } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { get } from '../symbol/symbol.ts';

function testOf(predicate: Value): (candidate: Value, key: Value) => boolean {
  return (candidate, key) => call2(predicate, candidate, key) !== nil;
}

/** Like `plistGet`, it gives nil for a list that is malformed or circular. */
function getBy(plist: Value, key: Value, predicate: Value): Value {
  let steps = 0;
  let landmark = plist;
  for (let tail = plist; tail instanceof Cons;) {
    const rest = tail.cdr;
    if (!(rest instanceof Cons)) break;
    if (call2(predicate, tail.car, key) !== nil) return rest.car;
    tail = rest.cdr;
    if (tail === landmark) break;
    steps++;
    if ((steps & (steps - 1)) === 0) landmark = tail;
  }
  return nil;
}

defun('plist-get', { min: 2, max: 3 }, (plist, key, predicate) =>
  predicate === nil ? plistGet(plist, key) : getBy(plist, key, predicate),
);

defun('plist-put', { min: 3, max: 4 }, (plist, key, value, predicate) =>
  plistPut(plist, key, value, predicate === nil ? eq : testOf(predicate)),
);

export function plistMember(plist: Value, key: Value, predicate: Value = nil): List {
  if (predicate === nil) {
    const found = plistTail(plist, key);
    if (found === undefined) return signal('circular-list', plist);
    return isList(found) ? found : wrongType('plistp', plist);
  }
  let steps = 0;
  let tail = plist;
  while (tail instanceof Cons) {
    if (call2(predicate, tail.car, key) !== nil) return tail;
    tail = tail.cdr;
    if (tail instanceof Cons) tail = tail.cdr;
    if (++steps >= LONG_WALK) checkProgress(plist, steps);
  }
  return tail === nil ? nil : wrongType('plistp', plist);
}

defun('plist-member', { min: 2, max: 3 }, plistMember);

const widgetType = intern('widget-type');

const widgetGet = defun('widget-get', { min: 2, max: 2 }, (widget, property): Value => {
  for (let current = widget; current !== nil;) {
    maybeQuit();
    const { car: type, cdr: plist } = checkCons(current);
    const found = plistMember(plist, property);
    if (found !== nil) return car(cdr(found));
    current = type === nil ? nil : get(type, widgetType);
  }
  return nil;
});

defun('widget-put', { min: 3, max: 3 }, (widget, property, value) => {
  const cell = checkCons(widget);
  cell.cdr = plistPut(cell.cdr, property, value);
  return value;
});

defun('widget-apply', { min: 2, max: 'many' }, ([widget, property, ...args]) =>
  callWithArray(widgetGet(widget, property), [widget, ...args]),
);
