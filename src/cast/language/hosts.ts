/** The names that `HOSTNAME` gives to hosts. A name may refer to one that is defined after it. */
import { type Diagnostics, formatPlace, LineError, type Place } from './diagnostics.ts';
import { LOCAL_HOST } from './system.ts';

const MAX_CHAIN = 100;

const referredName = (host: string): string | undefined => /^\[(.+)\]$/.exec(host)?.[1];

export class HostNames {
  private readonly definitions = new Map<string, { host: string; place: Place }>();
  private readonly diagnostics: Diagnostics;

  constructor(diagnostics: Diagnostics) {
    this.diagnostics = diagnostics;
  }

  define(name: string, host: string): void {
    const earlier = this.definitions.get(name);
    if (earlier !== undefined) {
      this.diagnostics.warn(`the host name ${name} is already defined at ${formatPlace(earlier.place)}, which wins`);
      return;
    }
    const chain = [name, ...this.follow(host).names];
    if (chain.includes(name, 1)) throw new LineError(`a cycle of host names: ${chain.join(' -> ')}`);
    this.definitions.set(name, { host, place: this.diagnostics.place });
  }

  /** The label that `host`, which may be a `[name]`, stands for. */
  resolve(host: string): string {
    const { names, label } = this.follow(host);
    if (label !== undefined) return label;
    this.diagnostics.warn(`the host name ${names.at(-1) ?? host} is not defined, and means ${LOCAL_HOST}`);
    return LOCAL_HOST;
  }

  private follow(host: string): { names: string[]; label: string | undefined } {
    const names: string[] = [];
    let label: string | undefined = host;
    while (label !== undefined) {
      const name = referredName(label);
      if (name === undefined) break;
      if (names.push(name) > MAX_CHAIN) throw new LineError(`a chain of more than ${MAX_CHAIN} host names`);
      label = this.definitions.get(name)?.host;
    }
    return { names, label };
  }
}
