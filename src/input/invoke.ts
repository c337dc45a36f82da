/** Commands are glue between Lisp functions and variables, which these reach by name. */
import { callWithArray } from '../eval/call.ts';
import { findValue } from '../eval/variables.ts';
import { intern } from '../object/obarray.ts';
import { nil, type Value } from '../object/value.ts';

export function invoke(name: string, ...args: Value[]): Value {
  return callWithArray(intern(name), args);
}

/** Like `invoke` for a function of the library, which the bare core does not have. */
export function invokeIfDefined(name: string, ...args: Value[]): Value {
  return intern(name).definition === nil ? nil : invoke(name, ...args);
}

/** The value of a variable, or nil if it is void. */
export function valueOf(name: string): Value {
  return findValue(intern(name)) ?? nil;
}
