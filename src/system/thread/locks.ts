/** Mutexes and condition variables. A thread may lock a mutex again that it holds. */
import { recordUnwind, withUnwinding } from '../../eval/bindings.ts';
import { defun } from '../../eval/define.ts';
import { requote } from '../../eval/quoting.ts';
import { checkString } from '../../object/check.ts';
import { Opaque } from '../../object/opaque.ts';
import { defineStoredType } from '../../object/persistence.ts';
import { error, wrongType } from '../../object/signal.ts';
import type { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { blockOn, currentThread, type Thread } from './scheduler.ts';

class Mutex extends Opaque {
  name: LispString | null = null;
  owner: Thread | null = null;
  count = 0;

  get typeName(): string {
    return 'mutex';
  }

  override describe(): string {
    return this.name === null ? 'mutex' : `mutex ${this.name.text}`;
  }

  /** Makes the current thread hold it `count` times. */
  setCount(count: number): void {
    const thread = currentThread();
    thread.holds += Math.sign(count) - Math.sign(this.count);
    this.owner = count === 0 ? null : thread;
    this.count = count;
  }
}

class ConditionVariable extends Opaque {
  name: LispString | null = null;
  mutex = new Mutex();
  /** The threads that wait and have not been notified, the earliest first. */
  readonly waiting = new Set<Thread>();

  get typeName(): string {
    return 'condition-variable';
  }

  override describe(): string {
    return this.name === null ? 'condvar' : `condvar ${this.name.text}`;
  }
}

defineStoredType('mutex', Mutex, { blank: () => new Mutex(), fields: ['name', 'owner', 'count'] });
defineStoredType('condition-variable', ConditionVariable, {
  blank: () => new ConditionVariable(),
  fields: ['name', 'mutex'],
});

function checkMutex(value: Value): Mutex {
  return value instanceof Mutex ? value : wrongType('mutexp', value);
}

function checkCondition(value: Value): ConditionVariable {
  return value instanceof ConditionVariable ? value : wrongType('condition-variable-p', value);
}

function checkHeldCondition(value: Value): ConditionVariable {
  const condition = checkCondition(value);
  if (condition.mutex.owner === currentThread()) return condition;
  return error(requote("Condition variable's mutex is not held by current thread"));
}

defun('make-mutex', { min: 0, max: 1 }, (name) => {
  const mutex = new Mutex();
  mutex.name = name === nil ? nil : checkString(name);
  return mutex;
});

defun('mutex-name', { min: 1, max: 1 }, (mutex) => checkMutex(mutex).name);

defun('mutex-lock', { min: 1, max: 1 }, (which) => {
  const mutex = checkMutex(which);
  if (mutex.owner !== currentThread()) blockOn(mutex, () => mutex.owner === null);
  mutex.setCount(mutex.count + 1);
  return nil;
});

defun('mutex-unlock', { min: 1, max: 1 }, (which) => {
  const mutex = checkMutex(which);
  if (mutex.owner !== currentThread()) error('Cannot unlock mutex owned by another thread');
  mutex.setCount(mutex.count - 1);
  return nil;
});

defun('make-condition-variable', { min: 1, max: 2 }, (mutex, name) => {
  const condition = new ConditionVariable();
  condition.mutex = checkMutex(mutex);
  condition.name = name === nil ? nil : checkString(name);
  return condition;
});

defun('condition-name', { min: 1, max: 1 }, (condition) => checkCondition(condition).name);
defun('condition-mutex', { min: 1, max: 1 }, (condition) => checkCondition(condition).mutex);

defun('condition-wait', { min: 1, max: 1 }, (which) => {
  const condition = checkHeldCondition(which);
  const { mutex, waiting } = condition;
  const { count } = mutex;
  const thread = currentThread();
  withUnwinding(() => {
    mutex.setCount(0);
    waiting.add(thread);
    recordUnwind(() => {
      waiting.delete(thread);
      if (mutex.owner === null) mutex.setCount(count);
    });
    blockOn(condition, () => !waiting.has(thread) && mutex.owner === null);
  });
  return nil;
});

defun('condition-notify', { min: 1, max: 2 }, (which, wakesAll) => {
  const { waiting } = checkHeldCondition(which);
  for (const thread of waiting) {
    waiting.delete(thread);
    if (wakesAll === nil) break;
  }
  return nil;
});
