/** Source to JavaScript: whole functions, and the rest of a loop that the interpreter is running. */
import type { Scope } from '../../eval/define.ts';
import { throwExit } from '../../eval/handlers.ts';
import { interpretClosure } from '../../eval/interpreter.ts';
import { parseParameters } from '../../eval/parameters.ts';
import type { CompiledLoop } from '../../eval/tiering.ts';
import { Cons } from '../../object/cons.ts';
import { type Closure, ClosureSlot, type Entry } from '../../object/function.ts';
import { itemsOf } from '../../object/list.ts';
import { LispSymbol, nilSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { Emitter, Unsupported } from '../emitter.ts';
import { Analyzer } from './analyzer.ts';
import type { Assumptions } from './assumptions.ts';
import { Generator } from './generator.ts';
import { type Entries, Local } from './tree.ts';

/** V8 makes better code for a call than for entering a running loop, so a long loop is called again and again. */
const TURNS_A_CALL = 500;

function properList(list: Value): Value[] {
  const items = itemsOf(list);
  if (items === undefined) throw new Unsupported('a list is not proper');
  return items;
}

function entriesOf(environment: Value): Entries {
  return properList(environment).map((entry) => {
    if (!(entry instanceof Cons)) return { bare: entry };
    if (!(entry.car instanceof LispSymbol)) throw new Unsupported('a variable is not a symbol');
    return Object.assign(new Local(entry.car), { isInCell: true });
  });
}

function hasShape(environment: Value, entries: Entries): boolean {
  let tail = environment;
  for (const entry of entries) {
    if (!(tail instanceof Cons)) return false;
    const actual = tail.car;
    if (entry instanceof Local ? !(actual instanceof Cons && actual.car === entry.symbol) : actual !== entry.bare) {
      return false;
    }
    tail = tail.cdr;
  }
  return tail === nil;
}

/** Emits the code that takes the cells that are used out of `environment`. */
function loadCells(emitter: Emitter, generator: Generator, entries: Entries, environment: string): void {
  const needed = entries.findLastIndex((entry) => entry instanceof Local && entry.isUsed) + 1;
  entries.slice(0, needed).forEach((entry, index) => {
    emitter.emit(`x=${index === 0 ? environment : 'x.cdr'};`);
    if (entry instanceof Local && entry.isUsed) emitter.emit(`${(entry.name = generator.variable())}=x.car;`);
  });
}

/** Runs a call that the compiled code has declined, and lets go of that code if it is outdated. */
function decline(closure: Closure, count: number): Value {
  closure.run = closure.code.entry;
  return interpretClosure(closure, count);
}

/** Closures that share their code have environments of the same shape, so one of them serves for all. */
export function compileSource(closure: Closure, assumptions: Assumptions, name: string): Entry<Closure> {
  const parameters = parseParameters(closure.slot(ClosureSlot.arguments));
  if (parameters === undefined) throw new Unsupported('the parameters are not valid');
  const { names, required, rest } = parameters;
  if (names.includes(nilSymbol) || (rest >= 0 && rest !== names.length - 1)) {
    throw new Unsupported('the parameters are odd');
  }
  const isLexical = closure.environment !== nil;
  const entries = entriesOf(closure.environment);
  const analyzer = new Analyzer(assumptions, entries, isLexical);
  const targets = names.map((symbol) => analyzer.bindParameter(symbol));
  const tree = analyzer.body(properList(closure.slot(ClosureSlot.code)));

  const emitter = new Emitter('speed');
  const generator = new Generator(emitter, assumptions);
  const variables = targets.map(() => generator.variable());
  const result = generator.variable();
  const body = emitter.capture(() => {
    loadCells(emitter, generator, entries, 'this.environment');
    generator.unwinding(!isLexical, () => {
      targets.forEach((target, index) => {
        generator.bind(target, variables[index]);
      });
      generator.into(tree, { name: result, isTest: false });
    });
  });
  const counts = { required, positional: rest < 0 ? names.length : rest, hasRest: rest >= 0 };
  const [list, completions] = emitter.parameters(variables, counts);
  const objection = `${Emitter.countMismatch(counts)}||!${emitter.use(assumptions)}.isCurrent`;
  const entry = emitter.entryCheck(objection, emitter.invoke(decline, 'this', 'n'));
  const text = `${entry}${completions}${generator.declarations(variables.length)}\n${body}\nreturn ${result};`;
  return emitter.instantiate(name, list, text) as Entry<Closure>;
}

export function compileLoop(args: Value, { environment }: Scope, assumptions: Assumptions): CompiledLoop {
  const entries = entriesOf(environment);
  const tree = new Analyzer(assumptions, entries, environment !== nil).loop(properList(args));
  const emitter = new Emitter('speed');
  const generator = new Generator(emitter, assumptions);
  const isCurrent = `${emitter.use(assumptions)}.isCurrent`;
  emitter.onExit = emitter.invoke(throwExit);
  // Between two turns, everything is in the environment, so the interpreter can take the loop back.
  const body = emitter.capture(() => {
    loadCells(emitter, generator, entries, 'scope.environment');
    generator.loop(tree, `if(!${isCurrent})return false;if(--turns<0)return;`);
  });
  const fits = emitter.invoke(hasShape, 'scope.environment', emitter.use(entries));
  const text = `${emitter.entryCheck(`!${fits}`, 'false')}var turns=${TURNS_A_CALL};${generator.declarations(0)}\n${body}\nreturn true;`;
  const run = emitter.instantiate('while', 'scope', text) as (scope: Scope) => boolean | undefined;
  return (scope) => {
    for (;;) {
      const isDone = run(scope);
      if (isDone !== undefined) return isDone;
    }
  };
}
