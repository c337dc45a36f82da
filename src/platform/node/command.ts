/** From a host's command to what Node's `spawn` takes. */
import fs from 'node:fs';
import { hasEscapedBytes } from '../../host/bytes.ts';
import type { Command, Destination, ExitStatus, Redirections } from '../../host/channels.ts';
import { builtin } from './builtins.ts';
import { writeFully } from './descriptors.ts';
import { nativePath } from './files.ts';

export const SHELL = '/bin/sh';

export interface Invocation {
  readonly file: string;
  readonly args: string[];
  readonly options: { cwd: string; env: Record<string, string> };
}

/** `text` as one word of a shell script, with `printf` making the bytes that are not UTF-8. */
function shellWord(text: string): string {
  const octal = (unit: string): string => (unit.charCodeAt(0) & 0xff).toString(8);
  return `'${text.replaceAll("'", "'\\''").replace(/[\udc80-\udcff]/gu, (unit) => `'"$(printf '\\${octal(unit)}')"'`)}'`;
}

/**
 * Node passes only UTF-8, so a command with other bytes is started by the shell. So is one that
 * needs a `prelude` of shell commands.
 */
export function invocationOf({ program, args, directory, environment }: Command, prelude?: string): Invocation {
  const env: Record<string, string> = {};
  const steps = prelude === undefined ? [] : [prelude];
  const isPlainDirectory = !hasEscapedBytes(directory);
  if (!isPlainDirectory) steps.push(`cd ${shellWord(directory)} || exit 127`, 'unset OLDPWD');
  for (const entry of environment) {
    const [name] = entry.split('=', 1);
    if (hasEscapedBytes(entry) && /^[A-Z_]\w*$/i.test(name)) steps.push(`export ${shellWord(entry)}`);
    env[name] = entry.slice(name.length + 1);
  }
  const options = { cwd: isPlainDirectory ? directory : '/', env };
  const words = [program, ...args];
  const isPlain = !words.some(hasEscapedBytes);
  if (steps.length === 0 && isPlain) return { file: program, args: [...args], options };
  if (!('PWD' in env)) steps.push('unset PWD');
  steps.push(isPlain ? 'exec "$@"' : `exec ${words.map(shellWord).join(' ')}`);
  return { file: SHELL, args: ['-c', steps.join('\n'), 'sh', ...(isPlain ? words : [])], options };
}

export function exitStatusOf(code: number | null, signal: NodeJS.Signals | null): ExitStatus {
  if (signal === null) return { code: code ?? 0, signalled: false };
  return { code: builtin('os').constants.signals[signal], signalled: true };
}

/** The descriptors that are opened for a child, and closed here once it has them. */
export class Descriptors {
  private readonly opened: number[] = [];

  keep(descriptor: number): number {
    this.opened.push(descriptor);
    return descriptor;
  }

  /** A file without a name, for reading and writing. */
  scratch(): number {
    const path = `${builtin('os').tmpdir()}/eland-${process.pid}-${Math.random().toString(36).slice(2)}`;
    const descriptor = this.keep(fs.openSync(path, 'wx+', 0o600));
    fs.unlinkSync(path);
    return descriptor;
  }

  input(source: Redirections['input']): number {
    if ('path' in source) return this.keep(fs.openSync(nativePath(source.path), 'r'));
    const descriptor = this.scratch();
    writeFully(descriptor, source, 0);
    return descriptor;
  }

  output(destination: Destination): number | 'ignore' {
    if (destination === 'discard') return 'ignore';
    return destination === 'capture' ? this.scratch() : this.keep(fs.openSync(nativePath(destination.path), 'w'));
  }

  standard({ input, output, errors }: Redirections): (number | 'ignore')[] {
    const descriptors = [this.input(input), this.output(output)];
    return [...descriptors, errors === 'output' ? descriptors[1] : this.output(errors)];
  }

  close(): void {
    for (const descriptor of this.opened.splice(0)) fs.closeSync(descriptor);
  }
}
