/** Failures that components and users are told about. */
import { getSystemErrorMap } from 'node:util';

export const ERROR_CODES = [
  'exists',
  'missing',
  'consistency',
  'locked',
  'not-locked',
  'forbidden',
  'unknown-subarchitecture',
  'invalid',
  'too-large',
  'stopped',
  'storage',
  'setup',
  'failed',
] as const;
export type CastErrorCode = (typeof ERROR_CODES)[number];

export class CastError extends Error {
  override readonly name = 'CastError';
  readonly code: CastErrorCode;

  constructor(code: CastErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }

  /** The errors that a `JS` component meets come from its thread's own copy of this class. */
  static override [Symbol.hasInstance](value: unknown): value is CastError {
    return value instanceof Error && value.name === 'CastError';
  }
}

/** One line for a user, without a stack or the name of a system call. */
export function describeError(thrown: unknown): string {
  if (!(thrown instanceof Error)) return String(thrown);
  const known = 'errno' in thrown && typeof thrown.errno === 'number' && getSystemErrorMap().get(thrown.errno);
  return known ? known[1] : thrown.message;
}
