/** Reads the fields of a message that came from another program, which may hold anything. */
import { CastError } from './errors.ts';

const MAX_NAME = 256;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A field that is null counts as absent. */
export class Fields {
  private readonly values: Record<string, unknown>;

  constructor(values: unknown) {
    if (values !== undefined && values !== null && !isRecord(values)) {
      throw new CastError('invalid', 'the parameters must be an object');
    }
    this.values = values ?? {};
  }

  value(key: string): unknown {
    return this.values[key] ?? null;
  }

  has(key: string): boolean {
    return this.value(key) !== null;
  }

  text(key: string): string {
    const value = this.value(key);
    if (typeof value !== 'string') throw new CastError('invalid', `"${key}" must be a string`);
    return value;
  }

  name(key: string): string {
    const value = this.text(key);
    if (value === '' || value.length > MAX_NAME) {
      throw new CastError('invalid', `"${key}" must have 1 to ${MAX_NAME} characters`);
    }
    return value;
  }

  optionalName(key: string): string | undefined {
    return this.has(key) ? this.name(key) : undefined;
  }

  count(key: string, fallback?: number): number {
    const value = this.value(key) ?? fallback;
    if (typeof value !== 'number' || value < 0 || Math.floor(value) !== value) {
      throw new CastError('invalid', `"${key}" must be a whole number that is not negative`);
    }
    return value;
  }

  choice<T extends string | boolean>(key: string, choices: readonly T[], fallback?: T): T {
    const value = this.value(key) ?? fallback;
    const choice = choices.find((candidate) => candidate === value);
    if (choice === undefined) throw new CastError('invalid', `"${key}" must be one of ${choices.join(', ')}`);
    return choice;
  }

  flag(key: string, fallback: boolean): boolean {
    return this.choice(key, [true, false], fallback);
  }
}
