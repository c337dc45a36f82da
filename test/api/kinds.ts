// Runs the same tests on both kinds of instance. Awaiting a direct result changes nothing.
import { createEmacs, spawnEmacs } from 'eland';

export const KINDS = [
  ['createEmacs', createEmacs],
  ['spawnEmacs', spawnEmacs],
] as const;

/** What `body` throws or rejects with. */
export async function failureOf(body) {
  let result;
  try {
    result = await body();
  } catch (error) {
    return error;
  }
  throw new Error(`Expected a failure, and got ${String(result)}`);
}
