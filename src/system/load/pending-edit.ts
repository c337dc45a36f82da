/** Editing through the Lisp primitives. */
import { call1, call2 } from '../../eval/call.ts';
import { intern } from '../../object/obarray.ts';
import type { LispString } from '../../object/string.ts';

export function insertString(string: LispString): void {
  call1(intern('insert'), string);
}

export function deleteRange(from: number, to: number): void {
  call2(intern('delete-region'), from, to);
}
