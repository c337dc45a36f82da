/**
 * Finalizers. Like the entries of a weak table, they are held weakly only during a collection.
 *
 * A finalizer's function has to outlive the collection, and it may refer to finalizers, which must not
 * keep those alive. So everything on a path from a finalizer to a finalizer is held weakly too, next to
 * a blueprint from which it is made again if the engine frees it.
 */
import { printToText } from '../data/printer/printer.ts';
import { withBinding } from '../eval/bindings.ts';
import { call0 } from '../eval/call.ts';
import { defun } from '../eval/define.ts';
import { isFunction } from '../eval/definitions.ts';
import { handling } from '../eval/handlers.ts';
import { inhibitQuit } from '../eval/poll.ts';
import { Cons } from '../object/cons.ts';
import { Closure, type Code } from '../object/function.ts';
import { Opaque } from '../object/opaque.ts';
import { defineRoot, defineStoredType } from '../object/persistence.ts';
import { wrongType } from '../object/signal.ts';
import { makeString } from '../object/string.ts';
import { t } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { LispRecord, LispVector } from '../object/vector.ts';
import { logMessage } from '../system/message/log.ts';

class Finalizer extends Opaque {
  action: Value;

  constructor(action: Value) {
    super();
    this.action = action;
  }

  override get typeName(): string {
    return 'finalizer';
  }
}

defineStoredType('finalizer', Finalizer, { blank: () => new Finalizer(nil), fields: ['action'] });

/** The finalizers that have not run. */
const waiting = defineRoot('finalizers', (): Finalizer[] => []);

defun('make-finalizer', { min: 1, max: 1 }, (action) => {
  if (!isFunction(action)) wrongType('functionp', action);
  const finalizer = new Finalizer(action);
  waiting.value.push(finalizer);
  return finalizer;
});

export function hasFinalizers(): boolean {
  return waiting.value.length > 0;
}

type Link = Finalizer | Cons | LispVector | LispRecord | Closure;

function isLink(value: Value): value is Link {
  return [Cons, Closure, LispVector, LispRecord, Finalizer].some((kind) => value instanceof kind);
}

function partsOf(link: Link): readonly Value[] {
  if (link instanceof Cons) return [link.car, link.cdr];
  if (link instanceof Closure) return [link.environment];
  if (link instanceof Finalizer) return [link.action];
  return link instanceof LispVector ? link.items : link.slots;
}

function fill(link: Link, parts: Value[]): void {
  if (link instanceof Cons) [link.car, link.cdr] = parts;
  else if (link instanceof Closure) [link.environment] = parts;
  else if (link instanceof Finalizer) [link.action] = parts;
  else for (const part of parts) (link instanceof LispVector ? link.items : link.slots).push(part);
}

function closureMaker(code: Code): () => Link {
  return () => new Closure(code, nil);
}

const makeCons = (): Link => new Cons(nil, nil);
const makeFinalizer = (): Link => new Finalizer(nil);
const makeVector = (): Link => new LispVector([]);
const makeRecord = (): Link => new LispRecord([]);

/** How to make an empty object of the kind of `link`, without holding on to that. */
function makerOf(link: Link): () => Link {
  if (link instanceof Cons) return makeCons;
  if (link instanceof Closure) return closureMaker(link.code);
  if (link instanceof Finalizer) return makeFinalizer;
  return link instanceof LispVector ? makeVector : makeRecord;
}

class Blueprint {
  readonly original: WeakRef<Link>;
  readonly make: () => Link;
  parts: (Value | Blueprint)[] = [];
  /** After the collection: the original, or its copy. */
  outcome: Link | null = null;

  constructor(link: Link) {
    this.original = new WeakRef(link);
    this.make = makerOf(link);
  }
}

/** The finalizers, and what they reach that reaches one of them. */
function linksAmong(finalizers: readonly Finalizer[]): Set<Link> {
  const holders = new Map<Link, Link[]>(finalizers.map((finalizer) => [finalizer, []]));
  for (const link of holders.keys()) {
    for (const part of partsOf(link)) {
      if (isLink(part) && holders.get(part)?.push(link) === undefined) holders.set(part, [link]);
    }
  }
  const links = new Set<Link>(finalizers);
  for (const link of links) for (const holder of holders.get(link) ?? []) links.add(holder);
  return links;
}

/** A function of its own, so that no finalizer stays in the frame that is live during the collection. */
function loosen(): { blueprints: Blueprint[]; finalizerCount: number } {
  const finalizers = waiting.value.splice(0);
  const blueprints = new Map<Value, Blueprint>();
  const links = linksAmong(finalizers);
  for (const link of links) blueprints.set(link, new Blueprint(link));
  for (const link of links) {
    const blueprint = blueprints.get(link);
    if (blueprint !== undefined) blueprint.parts = partsOf(link).map((part) => blueprints.get(part) ?? part);
  }
  return { blueprints: [...blueprints.values()], finalizerCount: finalizers.length };
}

/** The functions of the finalizers that collections have freed. */
const due: Value[] = [];

function tighten(blueprints: readonly Blueprint[], finalizerCount: number): void {
  for (const blueprint of blueprints) blueprint.outcome = blueprint.original.deref() ?? blueprint.make();
  blueprints.forEach(({ original, outcome, parts }, index) => {
    const isFreed = original.deref() === undefined;
    if (isFreed && outcome !== null) {
      fill(
        outcome,
        parts.map((part) => (part instanceof Blueprint ? part.outcome : part)),
      );
    }
    if (index >= finalizerCount || !(outcome instanceof Finalizer)) return;
    if (isFreed) due.push(outcome.action);
    else waiting.value.push(outcome);
  });
}

/** Runs `collect`, which must be as `sweepWeakTables` says, and notes the finalizers that it frees. */
export function sweepFinalizers(collect: () => void): void {
  const { blueprints, finalizerCount } = loosen();
  try {
    collect();
  } finally {
    tighten(blueprints, finalizerCount);
  }
}

function logFailure(failure: Value): Value {
  logMessage(makeString(`finalizer failed: ${printToText(failure, true)}`));
  return nil;
}

export function runDueFinalizers(): void {
  due.reverse();
  for (let action = due.pop(); action !== undefined; action = due.pop()) {
    const fn = action;
    withBinding(inhibitQuit.symbol, t, () => handling(t, () => call0(fn), logFailure));
  }
}
