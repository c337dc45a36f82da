/**
 * From a program to a JavaScript function that attempts a match. Registers become variables,
 * and instructions fall through the cases of one `switch`, where `break` means failure.
 */
import { Expressions } from './expressions.ts';
import { TextKind } from './matcher.ts';
import { AHEAD_SIZE, type CompiledAttempt, Op, type Program, RECORD_SIZE, TEST_SIZE } from './program.ts';
import { UNBOUNDED } from './tree.ts';

/**
 * V8 optimizes a function anew whenever it takes a path for the first time. With many paths that
 * costs more than it ever saves, so large programs stay with the interpreter.
 */
const LONGEST_SOURCE = 8000;

class Generator {
  readonly expressions: Expressions;
  private readonly program: Program;
  private readonly kind: number;
  /** The case of the `switch` for each address that is jumped to. */
  private readonly labels = new Map<number, number>([[0, 0]]);
  private readonly instructions: [address: number, source: string][] = [];

  constructor(program: Program, kind: number) {
    this.program = program;
    this.kind = kind;
    this.expressions = new Expressions(program, kind);
  }

  private label(address: number): number {
    const label = this.labels.get(address) ?? this.labels.size;
    this.labels.set(address, label);
    return label;
  }

  private jump(address: number): string {
    return `{ pc = ${this.label(address)}; continue; }`;
  }

  private push(first: number, second: string, third?: string): string {
    const rest = third === undefined ? '' : `stack[top + 2] = ${third};`;
    return `{ stack[top] = ${first}; stack[top + 1] = ${second}; ${rest} top += ${RECORD_SIZE}; }`;
  }

  private save(register: number): string {
    return this.push(~register, `r${register}`, `r${register + 1}`);
  }

  private consume(test: string): string {
    return `if (!${this.expressions.next('p', test)}) break; p++;`;
  }

  private run(pc: number): string {
    const { expressions, program } = this;
    const min = program.code[pc + 1 + TEST_SIZE];
    const max = program.code[pc + 2 + TEST_SIZE];
    return `floor = p + ${min};
      for (const stop = ${max === UNBOUNDED ? 'limit' : `Math.min(limit, p + ${max})`}; p < stop; p++) {
        c = ${expressions.element('p')};
        if (!${expressions.test(pc + 1)}) break;
      }
      ${pc === program.leadingRun ? 'm.leadingRunEnd = p;' : ''}
      if (p < floor) break;
      m.fuel -= p - floor;`;
  }

  private succeed(): string {
    let source = 'const { registers } = m;';
    for (let register = 2; register < 2 * (this.program.lastGroup + 1); register++) {
      source += `registers[${register}] = r${register};`;
    }
    return `{ ${source} return p; }`;
  }

  /** The JavaScript for the instruction at `pc`, and that instruction's size. */
  private instruction(pc: number): [source: string, size: number] {
    const { expressions, program } = this;
    const { code } = program;
    const [op, a, b] = code.subarray(pc, pc + 3);
    switch (op) {
      case Op.char:
        return [this.consume(a === b ? `c === ${a}` : `c === ${a} || c === ${b}`), 3];
      case Op.wideChar:
        return [this.consume(`c >= 128 && (c + wideBase === ${a} || c + wideBase === ${b})`), 3];
      case Op.test:
        return [this.consume(expressions.test(pc + 1)), 1 + TEST_SIZE];
      case Op.branch: {
        const target = code[pc + 1 + AHEAD_SIZE];
        const keep = code[pc + 2 + AHEAD_SIZE] === 0 ? '' : this.push(this.label(target), 'p');
        return [`if (!${expressions.ahead(pc + 1)}) ${this.jump(target)} ${keep}`, 3 + AHEAD_SIZE];
      }
      case Op.dispatch: {
        const table = expressions.constant(code.slice(pc + 1, pc + 0x82).map((target) => this.label(target)));
        return [`c = p < limit ? ${expressions.element('p')} : 128; pc = ${table}[c < 128 ? c : 128]; continue;`, 0x82];
      }
      case Op.run:
        return [this.run(pc), 3 + TEST_SIZE];
      case Op.giveBack: {
        const back = `while (p >= floor && !${expressions.ahead(pc + 1)}) p--; if (p < floor) break;`;
        return [`${back} if (p > floor) ${this.push(this.label(pc), 'p - 1', 'floor')}`, 1 + AHEAD_SIZE];
      }
      case Op.jump:
        return [this.jump(a), 2];
      case Op.loop:
        return [`stack = m.stackWithRoom(top + ${program.headroom}); m.spend(1); ${this.jump(a)}`, 2];
      case Op.open:
      case Op.reset:
        return [`${this.save(a)} r${a} = ${op === Op.open ? 'p' : 0}; r${a + 1} = -1;`, 2];
      case Op.close:
        return [`r${a + 1} = p;`, 2];
      case Op.assert:
        return [`if (!${expressions.assertion(a)}) break;`, 2];
      case Op.reference:
        return [`p = m.repeatedText(${expressions.constant(program)}, r${a}, r${a + 1}, p); if (p < 0) break;`, 2];
      case Op.count: {
        const isOver = `r${a} === ${code[pc + 3]} || r${a + 1} === p`;
        return [`if (r${a} < ${b}) ${this.jump(code[pc + 4])} if (${isOver}) ${this.jump(code[pc + 5])}`, 6];
      }
      case Op.round:
        return [`${this.save(a)} r${a + 1} = ++r${a} > ${b} ? p : -1;`, 3];
      default:
        return [this.succeed(), 1];
    }
  }

  /** The body of a function of the array of constants, or `null` if it would be too long. */
  source(): string | null {
    const { program, instructions, labels } = this;
    let length = 0;
    for (let pc = 0; pc < program.code.length;) {
      const [source, size] = this.instruction(pc);
      instructions.push([pc, source]);
      pc += size;
      if ((length += source.length) + 20 * program.registerCount > LONGEST_SOURCE) return null;
    }
    const pairs = Array.from({ length: program.registerCount / 2 - 1 }, (_, index) => 2 * index + 2);
    const cases = instructions.map(([pc, source]) => (labels.has(pc) ? `case ${this.label(pc)}: ${source}` : source));
    return `'use strict';
      ${this.expressions.constants.map((_, index) => `const k${index} = constants[${index}];`).join('')}
      return function attempt(m, p) {
        const { ${this.kind === TextKind.string ? 'units' : 'array, gap, shift'}, wideBase, begin, end, limit } = m;
        let { stack } = m;
        let c = 0, pc = 0, top = 0, floor = 0;
        ${pairs.map((register) => `let r${register} = -1, r${register + 1} = -1;`).join('')}
        for (;;) {
          switch (pc) {
            ${cases.join('\n')}
          }
          do {
            if (top === 0) return -1;
            top -= ${RECORD_SIZE};
            pc = stack[top]; p = stack[top + 1]; floor = stack[top + 2];
            switch (~pc) {
              ${pairs.map((register) => `case ${register}: r${register} = p; r${register + 1} = floor; break;`).join('')}
            }
          } while (pc < 0);
          m.spend(1);
        }
      };`;
  }
}

let isForbidden = false;

/** `null` if the program is too large, or if code cannot be made at run time here. */
export function generateAttempt(program: Program, kind: number): CompiledAttempt | null {
  if (isForbidden) return null;
  const generator = new Generator(program, kind);
  const source = generator.source();
  if (source === null) return null;
  try {
    // The kind is in the source so that V8, which caches by source, keeps the array types apart.
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- This is the compiler.
    const make = new Function('constants', `${source} // ${kind}`) as (constants: unknown[]) => CompiledAttempt;
    return make(generator.expressions.constants);
  } catch (failure) {
    if (!(failure instanceof EvalError)) throw failure;
    isForbidden = true;
    return null;
  }
}
