/** Which coding systems a process's output and input are in. */
import { carSafe, cdrSafe, Cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import type { Value } from '../../object/value.ts';
import { findOperationCodingSystem } from '../../text/coding/operation.ts';
import { checkCodingSystem } from '../../text/coding/registry.ts';
import { codingSystemForRead, codingSystemForWrite, defaultProcessCodingSystem } from '../../text/coding/variables.ts';

export interface ProcessCodings {
  readonly decoding: Value;
  readonly encoding: Value;
}

/**
 * The codings for `operation` on `args`. What was `given` comes first, then the variables that
 * callers bind, then the alists. Without `args`, the alists are not asked.
 */
export function chooseCodings(given: Value, operation: string, args: Value[] | undefined): ProcessCodings {
  if (given !== null) {
    const [decoding, encoding] = given instanceof Cons ? [given.car, given.cdr] : [given, given];
    return { decoding: checkCodingSystem(decoding), encoding: checkCodingSystem(encoding) };
  }
  const isDecided = args === undefined || (codingSystemForRead.isSet && codingSystemForWrite.isSet);
  const usual =
    (isDecided ? null : findOperationCodingSystem([intern(operation), ...args])) ?? defaultProcessCodingSystem.value;
  return {
    decoding: checkCodingSystem(codingSystemForRead.value ?? carSafe(usual)),
    encoding: checkCodingSystem(codingSystemForWrite.value ?? cdrSafe(usual)),
  };
}
