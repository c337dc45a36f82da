/** The shape that most primitives on one file share: expand its name, and let a handler have it. */
import { defun } from '../../eval/define.ts';
import type { Signature } from '../../object/function.ts';
import { intern } from '../../object/obarray.ts';
import type { LispString } from '../../object/string.ts';
import type { Value } from '../../object/value.ts';
import { expandAsFile, expandFileName } from './expand.ts';
import { delegate } from './handlers.ts';

interface FileSignature extends Signature {
  readonly max: number;
  /** Whether a final slash is dropped from the name. */
  readonly asFile?: boolean;
}

/** Defines a primitive whose first argument is a file name. `body` gets it absolute and not magic. */
export function defineFileOperation(
  name: string,
  signature: FileSignature,
  body: (file: LispString, ...args: Value[]) => Value,
): (file: Value, ...args: Value[]) => Value {
  const operation = intern(name);
  return defun(name, signature, (file, ...rest) => {
    const absolute = signature.asFile === true ? expandAsFile(file) : expandFileName(file);
    const args = Array.from({ length: signature.max - 1 }, (_, index) => rest[index] ?? null);
    const handled = delegate(absolute, operation, absolute, ...args);
    return handled !== undefined ? handled : body(absolute, ...args);
  });
}
