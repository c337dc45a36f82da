/**
 * What compiled source takes for granted: that certain names are special forms, macros, primitives
 * or functions, and that others are bound lexically. Once that changes, a running call goes on by the
 * general paths, and the next call is interpreted.
 */
import { onRedefinition } from '../../eval/definitions.ts';
import { onSpecialnessChange } from '../../eval/variables.ts';
import { Closure } from '../../object/function.ts';
import type { LispSymbol } from '../../object/symbol.ts';

type Dependents = Map<LispSymbol, Set<Assumptions>>;

const onFunctions: Dependents = new Map();
const onVariables: Dependents = new Map();

/** So many forms may go to the interpreter before it is worth compiling again with what they showed. */
const INTERPRETED_FORMS_ALLOWED = 200;

export class Assumptions {
  /** Generated code tests this. */
  hold = true;
  /** Whether the code is still the best that there is. */
  isCurrent = true;
  private interpreted = 0;
  private readonly sets: Set<Assumptions>[] = [];
  private readonly retire: () => void;

  constructor(retire: () => void) {
    this.retire = retire;
  }

  private join(dependents: Dependents, symbol: LispSymbol): void {
    let set = dependents.get(symbol);
    if (set === undefined) dependents.set(symbol, (set = new Set()));
    if (!set.has(this)) this.sets.push(set.add(this));
  }

  aboutFunction(symbol: LispSymbol): void {
    this.join(onFunctions, symbol);
  }

  aboutVariable(symbol: LispSymbol): void {
    this.join(onVariables, symbol);
  }

  /** Counts a run of a form whose meaning was not known when compiling. */
  noteUnknownForm(): void {
    if (++this.interpreted === INTERPRETED_FORMS_ALLOWED) this.outdate();
  }

  private outdate(): void {
    if (this.isCurrent) this.retire();
    this.isCurrent = false;
  }

  fail(): void {
    this.hold = false;
    this.outdate();
    for (const set of this.sets) set.delete(this);
  }
}

function failAll(dependents: Dependents, symbol: LispSymbol): void {
  for (const assumptions of dependents.get(symbol) ?? []) assumptions.fail();
}

onRedefinition((symbol, previous, definition) => {
  // A call of a Lisp function goes through the function cell anyway.
  if (!(previous instanceof Closure && definition instanceof Closure)) failAll(onFunctions, symbol);
});

onSpecialnessChange((symbol) => {
  failAll(onVariables, symbol);
});
