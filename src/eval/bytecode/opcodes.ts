/**
 * The instruction set of byte code. It is a constant enum so that the interpreter's `switch` has
 * literal cases, which V8 turns into a jump table.
 */

export const enum Op {
  // In these six groups, the low three bits are the operand; 6 and 7 mean that one or two bytes follow.
  stackRef = 0,
  stackRefLong = 6,
  varRef = 8,
  varSet = 16,
  varBind = 24,
  call = 32,
  unbind = 40,
  popHandler = 48,
  pushConditionCase = 49,
  pushCatch = 50,
  symbolp = 57,
  consp = 58,
  stringp = 59,
  eq = 61,
  memq = 62,
  not = 63,
  car = 64,
  cdr = 65,
  cons = 66,
  list1 = 67,
  list4 = 70,
  sub1 = 83,
  add1 = 84,
  numberEqual = 85,
  greater = 86,
  less = 87,
  lessOrEqual = 88,
  greaterOrEqual = 89,
  minus = 90,
  plus = 92,
  saveCurrentBufferOld = 97,
  saveCurrentBuffer = 114,
  constant2 = 129,
  goto = 130,
  gotoIfNil = 131,
  gotoIfNotNil = 132,
  gotoIfNilElsePop = 133,
  gotoIfNotNilElsePop = 134,
  return = 135,
  discard = 136,
  dup = 137,
  saveExcursion = 138,
  saveRestriction = 140,
  unwindProtect = 142,
  carSafe = 162,
  listN = 175,
  stackSet = 178,
  stackSet2 = 179,
  discardN = 182,
  switch = 183,
  constant = 192,
}

/** In the operand of `discardN`: keep the top of the stack. */
export const KEEP_TOP = 0x80;

/** An instruction that calls a primitive with `count` values. Without one, a byte gives the count. */
export interface PrimitiveInstruction {
  readonly name: string;
  readonly count: number | undefined;
}

/** Runs of consecutive opcodes: the first, and then each primitive with its count. */
const PRIMITIVE_RUNS: readonly (readonly [number, string])[] = [
  [56, 'nth:2 symbolp:1 consp:1 stringp:1 listp:1 eq:2 memq:2 null:1 car:1 cdr:1 cons:2 list:1 list:2 list:3 list:4'],
  [71, 'length:1 aref:2 aset:3 symbol-value:1 symbol-function:1 set:2 fset:2 get:2 substring:3'],
  [80, 'concat:2 concat:3 concat:4 1-:1 1+:1 =:2 >:2 <:2 <=:2 >=:2 -:2 -:1 +:2 max:2 min:2 *:2 point:0'],
  [98, 'goto-char:1 insert:1 point-max:0 point-min:0 char-after:1 following-char:0 preceding-char:0'],
  [105, 'current-column:0 indent-to:1'],
  [108, 'eolp:0 eobp:0 bolp:0 bobp:0 current-buffer:0 set-buffer:1'],
  [117, 'forward-char:1 forward-word:1 skip-chars-forward:2 skip-chars-backward:2 forward-line:1 char-syntax:1'],
  [123, 'buffer-substring:2 delete-region:2 narrow-to-region:2 widen:0 end-of-line:1'],
  [147, 'set-marker:3 match-beginning:1 match-end:1 upcase:1 downcase:1 string-equal:2 string-lessp:2 equal:2'],
  [155, 'nthcdr:2 elt:2 member:2 assq:2 nreverse:1 setcar:2 setcdr:2 car-safe:1 cdr-safe:1 nconc:2 /:2 %:2'],
  [167, 'numberp:1 integerp:1'],
  [175, 'list concat insert'],
];

let entriesByOp: string[] | undefined;

export function primitiveInstruction(op: number): PrimitiveInstruction | undefined {
  if (entriesByOp === undefined) {
    const entries: string[] = (entriesByOp = []);
    for (const [first, run] of PRIMITIVE_RUNS)
      run.split(' ').forEach((entry, index) => (entries[first + index] = entry));
  }
  const parts = entriesByOp.at(op)?.split(':');
  return parts === undefined ? undefined : { name: parts[0], count: parts.length > 1 ? Number(parts[1]) : undefined };
}

/** The parameters of lexically bound byte code, which are packed into an integer. */
export function unpackArity(arity: number): { required: number; positional: number; hasRest: boolean } {
  return { required: arity & 0x7f, positional: arity >> 8, hasRest: (arity & 0x80) !== 0 };
}
