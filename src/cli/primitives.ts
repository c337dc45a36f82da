/** `--primitives`: users' modules, with values converted as the library converts them. */
import path from 'node:path';
import { defineHostError } from '../api/core/host-functions.ts';
import { installPrimitives } from '../api/core/primitives.ts';
import { adoptBridge } from '../api/core/setup.ts';
import {
  ExitError,
  isPlainObject,
  LimitError,
  LispCons,
  LispError,
  LispHandle,
  LispSource,
  LispSymbol,
  sym,
  vectors,
} from '../api/shared.ts';
import { UsageError } from './arguments.ts';

function causeOf(thrown: unknown): string {
  if (!(thrown instanceof Error)) return String(thrown);
  if ('code' in thrown && thrown.code === 'ERR_REQUIRE_ESM')
    return 'An ES module needs Node 20.19, 22.12 or later; a .cjs file does not';
  return thrown.message.split('\n')[0];
}

export function loadPrimitives(files: readonly string[], load: (name: string) => unknown): void {
  const shared = {
    ExitError,
    isPlainObject,
    LimitError,
    LispCons,
    LispError,
    LispHandle,
    LispSource,
    LispSymbol,
    sym,
    vectors,
  };
  adoptBridge({ shared, makeHandle: (type) => new LispHandle(type) });
  defineHostError();
  for (const file of files) {
    try {
      installPrimitives(load(path.resolve(file)));
    } catch (thrown) {
      throw new UsageError(`Cannot load the primitives in ${file}: ${causeOf(thrown)}`, { cause: thrown });
    }
  }
}
