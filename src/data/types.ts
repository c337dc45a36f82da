/** The predicates of type and of equality, and the names of types. */
import { defun } from '../eval/define.ts';
import { BoolVector } from '../object/bool-vector.ts';
import { CharTable } from '../object/char-table.ts';
import { isCharacter } from '../object/character.ts';
import { Cons, isList } from '../object/cons.ts';
import { eql, equal, equalIncludingProperties } from '../object/equality.ts';
import { Closure, ClosureSlot, Subr } from '../object/function.ts';
import { isFixnum, isInteger, isNumber, LispFloat } from '../object/number.ts';
import { intern } from '../object/obarray.ts';
import { Opaque, Positioned } from '../object/opaque.ts';
import { LispString } from '../object/string.ts';
import { asSymbol, eq, LispSymbol, PositionedSymbol, t, truth } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { LispRecord, LispVector } from '../object/vector.ts';
import { isArray } from './sequence/items.ts';

const ONE = { min: 1, max: 1 };
const TWO = { min: 2, max: 2 };

defun('identity', ONE, (value) => value);

defun('eq', TWO, (a, b) => truth(eq(a, b)));
defun('eql', TWO, (a, b) => truth(eql(a, b)));
defun('equal', TWO, (a, b) => truth(equal(a, b)));
defun('equal-including-properties', TWO, (a, b) => truth(equalIncludingProperties(a, b)));

defun('null', ONE, (value) => truth(value === nil));
defun('consp', ONE, (value) => truth(value instanceof Cons));
defun('atom', ONE, (value) => truth(!(value instanceof Cons)));
defun('listp', ONE, (value) => truth(isList(value)));
defun('nlistp', ONE, (value) => truth(!isList(value)));

defun('symbolp', ONE, (value) => truth(asSymbol(value) !== undefined));
defun('keywordp', ONE, (value) => truth(asSymbol(value)?.isKeyword === true));
defun('bare-symbol-p', ONE, (value) => truth(value === nil || value instanceof LispSymbol));
defun('symbol-with-pos-p', ONE, (value) => truth(value instanceof PositionedSymbol));

defun('integerp', ONE, (value) => truth(isInteger(value)));
defun('natnump', ONE, (value) => truth(isInteger(value) && value >= 0));
defun('floatp', ONE, (value) => truth(value instanceof LispFloat));
defun('numberp', ONE, (value) => truth(isNumber(value)));
defun('integer-or-marker-p', ONE, (value) => truth(isInteger(value) || value instanceof Positioned));
defun('number-or-marker-p', ONE, (value) => truth(isNumber(value) || value instanceof Positioned));
defun('characterp', { min: 1, max: 2 }, (value) => truth(isCharacter(value)));

defun('stringp', ONE, (value) => truth(value instanceof LispString));
defun('multibyte-string-p', ONE, (value) => truth(value instanceof LispString && value.multibyte));
defun('char-or-string-p', ONE, (value) => truth(isCharacter(value) || value instanceof LispString));
defun('vectorp', ONE, (value) => truth(value instanceof LispVector));
defun('recordp', ONE, (value) => truth(value instanceof LispRecord));
defun('bool-vector-p', ONE, (value) => truth(value instanceof BoolVector));
defun('char-table-p', ONE, (value) => truth(value instanceof CharTable));
defun('vector-or-char-table-p', ONE, (value) => truth(value instanceof LispVector || value instanceof CharTable));
defun('arrayp', ONE, (value) => truth(isArray(value)));
defun('sequencep', ONE, (value) => truth(isList(value) || isArray(value)));

function hasByteCode(closure: Closure): boolean {
  return closure.slot(ClosureSlot.code) instanceof LispString;
}

defun('subrp', ONE, (value) => truth(value instanceof Subr));
defun('closurep', ONE, (value) => truth(value instanceof Closure));
defun('byte-code-function-p', ONE, (value) => truth(value instanceof Closure && hasByteCode(value)));
defun('interpreted-function-p', ONE, (value) => truth(value instanceof Closure && !hasByteCode(value)));

defun('markerp', ONE, (value) => truth(value instanceof Positioned));

/** The types of higher layers. An Emacs that is built without modules has their predicate too. */
for (const [predicate, typeName] of [
  ['bufferp', 'buffer'],
  ['threadp', 'thread'],
  ['mutexp', 'mutex'],
  ['condition-variable-p', 'condition-variable'],
  ['module-function-p', 'module-function'],
]) {
  defun(predicate, ONE, (value) => truth(value instanceof Opaque && value.typeName === typeName));
}

/** A record's first slot is its type, or a class, which is a record with its name in the next slot. */
function recordType({ slots }: LispRecord): Value {
  const type = slots[0];
  return type instanceof LispRecord && type.slots.length > 1 ? type.slots[1] : type;
}

const consType = intern('cons');
const symbolType = intern('symbol');
const integerType = intern('integer');
const stringType = intern('string');
const floatType = intern('float');
const vectorType = intern('vector');

export const typeOf = defun('type-of', ONE, (value): Value => {
  if (value instanceof LispRecord) return recordType(value);
  if (value instanceof Cons) return consType;
  if (asSymbol(value) !== undefined) return symbolType;
  if (isInteger(value)) return integerType;
  if (value instanceof LispString) return stringType;
  if (value instanceof LispFloat) return floatType;
  if (value instanceof LispVector) return vectorType;
  if (value instanceof Opaque) return intern(value.typeName);
  if (value instanceof Closure) return intern(hasByteCode(value) ? 'byte-code-function' : 'interpreted-function');
  return intern(value instanceof Subr ? 'subr' : 'symbol-with-pos');
});

const nullType = intern('null');
const booleanType = intern('boolean');
const fixnumType = intern('fixnum');

defun('cl-type-of', ONE, (value) => {
  if (value instanceof LispRecord) return recordType(value);
  if (value === nil) return nullType;
  if (value === t) return booleanType;
  if (isInteger(value)) return isFixnum(value) ? fixnumType : intern('bignum');
  if (value instanceof Subr) return intern(value.max === 'unevalled' ? 'special-form' : 'primitive-function');
  return value instanceof PositionedSymbol ? intern('symbol-with-pos') : typeOf(value);
});
