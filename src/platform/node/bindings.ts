/** Node's native parts, for where their modules would take a twentieth of a start to load. */

/** Later versions are dropping these, and their V8 needs no tuning. */
export const isNode20 = Number.parseInt(process.versions.v8) < 12;

export interface Bindings {
  v8: { setFlagsFromString(flags: string): void };
  /** Node has `crc32` from 20.15 on. */
  zlib: { crc32?(bytes: Uint8Array, initial: number): number };
}

interface LegacyProcess {
  binding<Name extends keyof Bindings>(name: Name): Bindings[Name];
}

export function binding<Name extends keyof Bindings>(name: Name): Bindings[Name] {
  const { noDeprecation } = process;
  process.noDeprecation = true;
  const found = (process as unknown as LegacyProcess).binding(name);
  process.noDeprecation = noDeprecation;
  return found;
}
