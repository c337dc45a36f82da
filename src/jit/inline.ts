/** The primitives that generated code does in line for usual arguments. */
import { primitiveNamed } from '../eval/bytecode/operations.ts';
import { safeAnd, safeOr, safeXor, shiftSafely } from '../object/bits.ts';
import { carSafe, cdrSafe, Cons } from '../object/cons.ts';
import { itemsOf } from '../object/list.ts';
import { LispFloat } from '../object/number.ts';
import { LispString } from '../object/string.ts';
import { asSymbol, eq, LispSymbol, symbolPositions } from '../object/symbol.ts';
import type { Value } from '../object/value.ts';
import { LispRecord, LispVector } from '../object/vector.ts';
import { add, divide, isEqual, isLess, isLessOrEqual, multiply, subtract } from './arithmetic.ts';
import { accepts, type Emitter, type Expression, type Operand } from './emitter.ts';
import { lengthOf, nthOf, otherElement, setBit } from './sequences.ts';

interface Case {
  /** All of these must hold for `result` to be right. */
  readonly when: readonly string[];
  readonly result: string;
}

interface Inline {
  readonly cases: readonly Case[];
  /** More cases, for code whose size matters less. V8 then keeps a float that goes no further out of the heap. */
  readonly floatCases?: readonly Case[];
  /** Tried after the cases. It gives `undefined` if the primitive is needed after all. */
  readonly attempt?: string;
  readonly isTest?: boolean;
}

type Rule = (args: readonly Operand[], emitter: Emitter) => Inline | undefined;
type Binary = (a: never, b: never) => unknown;

const LARGEST = Number.MAX_SAFE_INTEGER;
const LONGEST_INLINE = 6;

function areIntegers(args: readonly Operand[]): string[] {
  return args.flatMap(({ code, constant }) => {
    if (constant === undefined) return [`typeof ${code}==="number"`];
    return typeof constant === 'number' ? [] : ['false'];
  });
}

/** Where V8 has only met small integers this costs nothing, unlike a comparison with a bound beyond them. */
function isSmall(integer: string): string {
  return `(${integer}|0)===${integer}`;
}

function fixed(count: number, rule: (codes: string[], emitter: Emitter, args: readonly Operand[]) => Inline): Rule {
  return (args, emitter) => {
    // A number needs parentheses before a dot.
    const codes = args.map(({ code, constant }) => (typeof constant === 'number' ? `(${code})` : code));
    return args.length === count ? rule(codes, emitter, args) : undefined;
  };
}

function always(result: string): Inline {
  return { cases: [{ when: [], result }] };
}

function predicate(test: (value: string, emitter: Emitter) => string): Rule {
  return fixed(1, ([value], emitter) => ({ ...always(test(value, emitter)), isTest: true }));
}

function is(value: string, type: unknown, emitter: Emitter): string {
  return `${value} instanceof ${emitter.use(type)}`;
}

function accessor(field: 'car' | 'cdr'): Rule {
  return fixed(1, ([list]) => ({
    cases: [
      { when: [`${list}===null`], result: 'null' },
      // No other value has such a field, and before V8 optimises, reading it is far quicker than `instanceof`.
      { when: [`(x=${list}.${field})!==undefined`], result: 'x' },
    ],
  }));
}

/**
 * Byte code calls a function that is small enough for V8 always to inline it, and that is fast before then.
 * Source has the test in line, since V8 only inlines what it has seen called often.
 */
function typeTest(type: unknown, test: (value: Value) => boolean): (value: string, emitter: Emitter) => string {
  return (value, emitter) => (emitter.favoursSpeed ? `(${is(value, type, emitter)})` : emitter.invoke(test, value));
}

const isCons = typeTest(Cons, (value) => value instanceof Cons);
const isString = typeTest(LispString, (value) => value instanceof LispString);

function safeAccessor(field: 'car' | 'cdr', read: (value: Value) => Value): Rule {
  return fixed(1, ([list], emitter) =>
    always(emitter.favoursSpeed ? `(${isCons(list, emitter)}?${list}.${field}:null)` : emitter.invoke(read, list)),
  );
}

/** A primitive that never signals and runs no Lisp needs no frame. */
function frameless(name: string, args: readonly Operand[], emitter: Emitter): Inline | undefined {
  const subr = primitiveNamed(name);
  return accepts(subr, args.length) ? always(emitter.primitiveBody(subr, args)) : undefined;
}

const NEVER_FAILING = `arrayp bobp bolp bufferp characterp cl-type-of closurep current-buffer eobp eolp eql following-char
  hash-table-p identity keywordp markerp natnump nlistp point point-max point-min preceding-char record sequencep subrp
  symbol-with-pos-p type-of vector`;

/** Searching a proper list that is written in the code cannot fail either. */
function search(name: string): Rule {
  return (args, emitter) => (isProperList(args.at(1)?.constant) ? frameless(name, args, emitter) : undefined);
}

function isProperList(value: Value | undefined): boolean {
  return value instanceof Cons && itemsOf(value) !== undefined;
}

function attempting(count: number, fn: (...args: never[]) => Value | undefined): Rule {
  return fixed(count, (codes, emitter) => ({ cases: [], attempt: emitter.invoke(fn, ...codes) }));
}

function mutator(field: 'car' | 'cdr'): Rule {
  return fixed(2, ([cell, value]) => ({
    cases: [{ when: [`${cell}?.${field}!==undefined`], result: `(${cell}.${field}=${value})` }],
  }));
}

/** Reads or writes an element of a vector or a record. */
function element(count: number): Rule {
  return fixed(count, ([array, index, value], emitter, args) => {
    // Asking for the field costs V8 one check where it has seen one type, and `instanceof` a walk for each other type.
    // Other values have at most a method of that name, whose length is 0.
    const within = (field: 'items' | 'slots'): Case => ({
      when: [`(x=${array}?.${field})!==undefined`, ...areIntegers([args[1]]), `${index}>=0`, `${index}<x.length`],
      result: count === 2 ? `x[${index}]` : `(x[${index}]=${value})`,
    });
    const cases = [within('slots'), within('items')];
    const attempt =
      count === 2 ? emitter.invoke(otherElement, array, index) : emitter.invoke(setBit, array, index, value);
    return { cases: [...cases, inString([array, index, value], args, emitter)], attempt };
  });
}

/** Only ASCII is stored in line, since any string can hold that. */
function inString([string, index, char]: string[], args: readonly Operand[], emitter: Emitter): Case {
  const when = [
    is(string, LispString, emitter),
    ...areIntegers(args.slice(1)),
    `${index}>=0`,
    `${index}<${string}.length`,
  ];
  if (args.length === 2) return { when, result: `${string}.at(${index})` };
  return { when: [...when, `${char}>=0`, `${char}<128`], result: `(${string}.setAt(${index},${char}),${char})` };
}

/** `combine` on doubles, for when all operands but the constants are floats, or all are integers beside a float. */
function onFloats(args: readonly Operand[], emitter: Emitter, combine: (doubles: string[]) => string): Case[] {
  const unknown = args.filter(({ constant }) => constant === undefined);
  const hasFloat = args.some(({ constant }) => constant instanceof LispFloat);
  if (
    !args.every(
      ({ constant }) => constant === undefined || constant instanceof LispFloat || typeof constant === 'number',
    )
  ) {
    return [];
  }
  // Integers at the start would be combined exactly before they meet a float.
  const leading = args.slice(0, 2);
  const doubles = (areFloats: boolean): string[] =>
    args.map(({ code, constant }) =>
      constant instanceof LispFloat || (areFloats && constant === undefined) ? `${code}.value` : code,
    );
  const cases: Case[] = [];
  if (leading.some(({ constant }) => typeof constant !== 'number')) {
    cases.push({ when: unknown.map(({ code }) => is(code, LispFloat, emitter)), result: combine(doubles(true)) });
  }
  if (hasFloat && args.length === 2) cases.push({ when: areIntegers(unknown), result: combine(doubles(false)) });
  return cases;
}

function floatResult(operator: string, emitter: Emitter): (doubles: string[]) => string {
  return (doubles) => `new ${emitter.use(LispFloat)}(${doubles.join(operator)})`;
}

/** Adding 0 turns the -0 that a product can be into 0. */
function arithmetic(operator: '+' | '-' | '*', general: Binary): Rule {
  return (args, emitter) => {
    if (args.length < 2 || args.length > LONGEST_INLINE) return undefined;
    const [first, ...rest] = args.map(({ code }) => code);
    const steps = rest.map((code, index) => {
      const result = `${index === 0 ? first : 'x'}${operator}${code}${operator === '*' ? '+0' : ''}`;
      return `(x=${result},${isSmall('x')}||x<=${LARGEST}&&x>=-${LARGEST})`;
    });
    return {
      cases: [{ when: [...areIntegers(args), ...steps], result: 'x' }],
      floatCases: onFloats(args, emitter, floatResult(operator, emitter)),
      attempt: rest.reduce((total, code) => emitter.invoke(general, total, code), first),
    };
  };
}

function onIntegers(count: number, when: (codes: string[]) => string[], result: (codes: string[]) => string): Rule {
  return fixed(count, (codes, _, args) => ({
    cases: [{ when: [...areIntegers(args), ...when(codes)], result: `(${result(codes)})` }],
  }));
}

/** Like the primitive, a chain stops at the first pair that fails. */
function comparison(operator: string, general: Binary, isSwapped = false): Rule {
  return (args, emitter) => {
    if (args.length < 2 || args.length > 3) return undefined;
    const pairs = (codes: string[], compare: (a: string, b: string) => string): string =>
      `(${codes
        .slice(1)
        .map((code, index) => compare(codes[index], code))
        .join('&&')})`;
    const chain = (codes: string[]): string => pairs(codes, (a, b) => `${a}${operator}${b}`);
    const codes = args.map(({ code }) => code);
    return {
      cases: [{ when: areIntegers(args), result: chain(codes) }],
      floatCases: onFloats(args, emitter, chain),
      attempt: pairs(codes, (a, b) => (isSwapped ? emitter.invoke(general, b, a) : emitter.invoke(general, a, b))),
      isTest: true,
    };
  };
}

function bitwise(operator: string, wide: (a: number, b: number) => Value): Rule {
  return fixed(2, (codes, emitter, args) => {
    const areSmall = codes.map(isSmall);
    return {
      cases: [
        { when: [...areIntegers(args), ...areSmall], result: `(${codes.join(operator)})` },
        { when: areIntegers(args), result: emitter.invoke(wide, ...codes) },
      ],
    };
  });
}

/** By a divisor of 32 bits. V8's `%` is very slow on a larger dividend, and dividing one is exact. */
function remainder(admits: (divisor: string) => string, result: (rest: string, divisor: string) => string): Rule {
  return fixed(2, ([a, b], emitter, args) => {
    const rest = `((${isSmall(a)}?(${a}|0)%${b}:${a}-${emitter.invoke(Math.trunc, `${a}/${b}`)}*${b})|0)`;
    return { cases: [{ when: [...areIntegers(args), isSmall(b), admits(b)], result: `(${result(rest, b)})` }] };
  });
}

const shift = fixed(2, ([a, b], emitter, args) => ({
  cases: [{ when: [...areIntegers(args), isSmall(a), `${b}<=0`, `${b}>-32`], result: `(${a}>>0-${b})` }],
  attempt: emitter.invoke(shiftSafely, a, b),
}));

const negation = onIntegers(
  1,
  () => [],
  ([a]) => `0-${a}`,
);

const quotient = fixed(2, ([a, b], emitter, args) => ({
  cases: [{ when: [...areIntegers(args), `${b}!==0`], result: `(${emitter.invoke(Math.trunc, `${a}/${b}`)}+0)` }],
  floatCases: onFloats(args, emitter, floatResult('/', emitter)),
  attempt: emitter.invoke(divide, a, b),
}));

/** Only a symbol can be `eq` to something that is not itself. */
const identity = fixed(2, ([a, b], emitter, args) => {
  const isPlain = args.some(({ constant }) => typeof constant === 'number');
  const same = `${a}===${b}`;
  const symbol = args.find(({ constant }) => constant instanceof LispSymbol);
  const mayDiffer = symbol === undefined ? `${emitter.use(symbolPositions)}.enabled` : `${symbol.code}.hasPositions`;
  const result = isPlain ? same : `${same}||${mayDiffer}&&${emitter.invoke(eq, a, b)}`;
  return { ...always(`(${result})`), isTest: true };
});

const makeList: Rule = (args, emitter) =>
  args.length > LONGEST_INLINE
    ? undefined
    : always(args.reduceRight((tail, { code }) => `new ${emitter.use(Cons)}(${code},${tail})`, 'null'));

const isInteger = (value: string): string => `typeof ${value}==="number"||typeof ${value}==="bigint"`;

// prettier-ignore
function makeRules(): Map<string, Rule> {
  const difference = arithmetic('-', subtract);
  return new Map(Object.entries<Rule>({
    ...Object.fromEntries(NEVER_FAILING.split(/\s+/).map((name): [string, Rule] =>
      [name, (args, emitter) => frameless(name, args, emitter)])),
    car: accessor('car'),
    cdr: accessor('cdr'),
    'car-safe': safeAccessor('car', carSafe),
    'cdr-safe': safeAccessor('cdr', cdrSafe),
    setcar: mutator('car'),
    setcdr: mutator('cdr'),
    cons: fixed(2, ([a, b], emitter) => always(`new ${emitter.use(Cons)}(${a},${b})`)),
    list: makeList,
    aref: element(2),
    aset: element(3),
    length: attempting(1, lengthOf),
    nth: attempting(2, nthOf),
    memq: search('memq'),
    assq: search('assq'),
    eq: identity,
    null: predicate((value) => `(${value}===null)`),
    consp: predicate(isCons),
    atom: predicate((value, emitter) => `!${isCons(value, emitter)}`),
    listp: predicate((value, emitter) => `(${value}===null||${isCons(value, emitter)})`),
    stringp: predicate(isString),
    vectorp: predicate((value, emitter) => `(${is(value, LispVector, emitter)})`),
    recordp: predicate((value, emitter) => `(${is(value, LispRecord, emitter)})`),
    floatp: predicate((value, emitter) => `(${is(value, LispFloat, emitter)})`),
    integerp: predicate((value) => `(${isInteger(value)})`),
    numberp: predicate((value, emitter) => `(${isInteger(value)}||${is(value, LispFloat, emitter)})`),
    symbolp: predicate((value, emitter) =>
      `(${is(value, LispSymbol, emitter)}||${emitter.invoke(asSymbol, value)}!==undefined)`),
    '+': arithmetic('+', add),
    '-': (args, emitter) => negation(args, emitter) ?? difference(args, emitter),
    '*': arithmetic('*', multiply),
    '/': quotient,
    '%': remainder((b) => `${b}!==0`, (rest) => rest),
    mod: remainder((b) => `${b}>0`, (rest, b) => `(x=${rest})<0?x+${b}:x`),
    abs: onIntegers(1, () => [], ([a]) => `${a}<0?0-${a}:${a}`),
    ash: shift,
    '1+': onIntegers(1, ([a]) => [`(${isSmall(a)}||${a}<${LARGEST})`], ([a]) => `${a}+1`),
    '1-': onIntegers(1, ([a]) => [`(${isSmall(a)}||${a}>-${LARGEST})`], ([a]) => `${a}-1`),
    max: onIntegers(2, () => [], ([a, b]) => `${a}>${b}?${a}:${b}`),
    min: onIntegers(2, () => [], ([a, b]) => `${a}<${b}?${a}:${b}`),
    logand: bitwise('&', safeAnd),
    logior: bitwise('|', safeOr),
    logxor: bitwise('^', safeXor),
    '=': comparison('===', isEqual),
    '<': comparison('<', isLess),
    '>': comparison('>', isLess, true),
    '<=': comparison('<=', isLessOrEqual),
    '>=': comparison('>=', isLessOrEqual, true),
  }));
}

let rules: Map<string, Rule> | undefined;

/**
 * The primitive `name` in line, or `undefined` if it has no such form. `general` gives the code of the
 * full call, which also serves when `guard`, the condition that the name still means it, fails.
 */
export function inlinePrimitive(
  emitter: Emitter,
  name: string,
  args: readonly Operand[],
  guard: string | undefined,
  general: () => string,
): Expression | undefined {
  const inline = (rules ??= makeRules()).get(name)?.(args, emitter);
  if (inline === undefined) return undefined;
  const { attempt, isTest = false } = inline;
  const guards = guard === undefined ? [] : [guard];
  const cases = [...inline.cases, ...((emitter.favoursSpeed ? inline.floatCases : undefined) ?? [])]
    .filter(({ when }) => !when.includes('false'))
    .map(({ when, result }) => ({ condition: [...guards, ...when].join('&&'), result }));
  const certain = cases.find(({ condition }) => condition === '');
  if (certain !== undefined) return { code: certain.result, isTest };
  let rest = isTest ? `(${general()}!==null)` : general();
  if (attempt !== undefined)
    rest = `((x=${guard === undefined ? attempt : `${guard}?${attempt}:undefined`})!==undefined?x:${rest})`;
  return { code: `(${cases.map(({ condition, result }) => `${condition}?${result}:`).join('')}${rest})`, isTest };
}
