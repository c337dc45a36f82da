/** Variables. A value is expanded once, when it is defined, so expansion never recurs. */
import { type Diagnostics, LineError, quote, RunawayError } from './diagnostics.ts';
import { mergeFlags } from './flags.ts';
import type { HostNames } from './hosts.ts';

const NAME = /^[a-zA-Z]\w*$/;
const REFERENCE = /%\((?:host:([^\s()]+)|([a-zA-Z]\w*))\)/g;
const MAX_LINE = 1 << 20;
const MAX_TOTAL = 32 << 20;

export const isAssignment = (keyword: string): boolean => /^(?:SETVAR|VARDEFAULT|SETOPT|OPTDEFAULT)$/.test(keyword);

export class Variables {
  readonly values = new Map<string, string>();
  private readonly hosts: HostNames;
  private readonly diagnostics: Diagnostics;
  private produced = 0;

  constructor(hosts: HostNames, diagnostics: Diagnostics) {
    this.hosts = hosts;
    this.diagnostics = diagnostics;
  }

  /** An undefined variable is left as written (`literal`; `quiet` does not warn), or is `empty`. */
  expand(text: string, whenUndefined: 'literal' | 'quiet' | 'empty'): string {
    let length = text.length;
    const expanded = text.replace(REFERENCE, (reference, host: string | undefined, name: string) => {
      const value = host === undefined ? this.values.get(name) : this.hosts.resolve(`[${host}]`);
      if (value === undefined) {
        if (whenUndefined !== 'quiet') this.diagnostics.warn(`the variable ${name} is not defined`);
        return whenUndefined === 'empty' ? '' : reference;
      }
      length += value.length;
      if (length > MAX_LINE) throw new RunawayError(`runaway expansion: ${reference} makes this line longer than 1 MB`);
      return value;
    });
    this.charge(length);
    return expanded;
  }

  assign(keyword: string, name: string, source: string): void {
    if (!NAME.test(name)) {
      throw new LineError(`${quote(name)} is not a variable name: a letter, then letters, digits and underscores`);
    }
    const old = this.values.get(name);
    if (keyword === 'VARDEFAULT' && old !== undefined) return;
    const value = this.expand(source, 'empty');
    const isList = keyword === 'SETOPT' || keyword === 'OPTDEFAULT';
    if (isList) this.charge(old?.length ?? 0);
    this.values.set(name, isList ? mergeFlags(old ?? '', value, keyword === 'SETOPT') : value);
  }

  private charge(length: number): void {
    this.produced += length;
    if (this.produced > MAX_TOTAL) throw new RunawayError('runaway expansion: the files expand to more than 32 MB');
  }
}
