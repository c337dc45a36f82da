/** Reading a CAST file. It starts nothing and looks up no host. */
import { type Diagnostic, Diagnostics } from './diagnostics.ts';
import { HostNames } from './hosts.ts';
import { Preprocessor } from './preprocessor.ts';
import { SystemBuilder } from './statements.ts';
import type { SystemDescription } from './system.ts';

export interface ReadOptions {
  /** Where `$NAME` is looked up; the process's environment by default. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** What an undefined `$NAME` is; an error by default. After a warning the word stays as written. */
  readonly undefinedEnv?: 'error' | 'warning';
  /** Gets each statement and `#EXPAND` comment, with its variables expanded. */
  readonly onExpanded?: (line: string) => void;
}

export interface ReadResult {
  /** Undefined if any of the diagnostics is an error. */
  readonly system: SystemDescription | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

export function readSystem(file: string, options: ReadOptions = {}): ReadResult {
  const { env = process.env, undefinedEnv, onExpanded } = options;
  const diagnostics = new Diagnostics(file);
  const hosts = new HostNames(diagnostics);
  const builder = new SystemBuilder(hosts, diagnostics);
  const environment = (name: string): string | undefined => {
    const value = Object.hasOwn(env, name) ? env[name] : undefined;
    if (value !== undefined) return value;
    const message = `the environment variable ${name} is not set`;
    if (undefinedEnv === 'warning') diagnostics.warn(message);
    else diagnostics.error(message);
    return undefined;
  };
  const onStatement = builder.add.bind(builder);
  const isComplete = new Preprocessor({ hosts, diagnostics, environment, onStatement, onExpanded }).run(file);
  const components = isComplete ? builder.finish() : [];
  const hasErrors = diagnostics.all.some(({ severity }) => severity === 'error');
  if (!hasErrors && components.length === 0) diagnostics.warn('the file describes no components', { file, line: 0 });
  return { system: hasErrors ? undefined : { components }, diagnostics: diagnostics.all };
}
