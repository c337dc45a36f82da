/** The options of an instance, and their checks. */
import type { PrimitiveModule } from './primitives.ts';

export interface Limits {
  /** The longest that one call may take, in milliseconds of wall-clock time. */
  readonly timeMs?: number;
  /** The most that Lisp's data and the files in memory may take, in mebibytes. */
  readonly memoryMb?: number;
}

export interface Mount {
  /** The real folder. */
  readonly path: string;
  readonly writable?: boolean;
}

export interface EmacsOptions {
  /** Files to have in memory, by their names. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  /** Real folders, by the names under which Lisp sees them. A string is a read-only folder. */
  readonly mounts?: Readonly<Record<string, string | Mount>>;
  /** Opens the machine's files, programs, network and environment, as the command has them. */
  readonly system?: boolean;
  /** The first `default-directory`. */
  readonly cwd?: string;
  /** Environment variables to add or, with `undefined`, to take away. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Folders to put at the front of `load-path`. */
  readonly loadPath?: readonly string[];
  /** Gets what Lisp prints. */
  readonly stdout?: (text: string) => void;
  /** Gets messages. */
  readonly stderr?: (text: string) => void;
  /** All of the input, or a function that gives the next piece of it, and at the end `null`. */
  readonly stdin?: string | Uint8Array | (() => string | Uint8Array | null);
  /** An image that `dump-emacs-portable` wrote, or where it is. */
  readonly image?: string | URL | Uint8Array;
  /** Modules that define primitives, their default exports, or their file names or URLs. */
  readonly primitives?: readonly (PrimitiveModule | { readonly default: PrimitiveModule } | string | URL)[];
  readonly limits?: Limits;
  /** Aborting it disposes of the instance. */
  readonly signal?: AbortSignal;
}

export interface WorkerOptions extends Omit<EmacsOptions, 'stdin' | 'primitives'> {
  /** A worker loads its modules itself, so it needs to be told where they are. */
  readonly primitives?: readonly (string | URL)[];
  /** As for `createEmacs`, but a function may also give a promise, which Lisp waits for. */
  readonly stdin?: EmacsOptions['stdin'] | (() => Promise<string | Uint8Array | null>);
}

/** @internal */
export function isLocation(value: unknown): value is string | URL {
  return typeof value === 'string' || value instanceof URL;
}

type Check = readonly [expected: string, test: (value: unknown) => boolean];

const isString = (value: unknown): boolean => typeof value === 'string';
const isData = (value: unknown): boolean => isString(value) || value instanceof Uint8Array;
const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]';
const isMount = (value: unknown): boolean =>
  isString(value) ||
  (isRecord(value) &&
    isString(value.path) &&
    typeof (value.writable ?? false) === 'boolean' &&
    Object.keys(value).every((key) => key === 'path' || key === 'writable'));
const isModule = (value: unknown): boolean =>
  isLocation(value) ||
  typeof value === 'function' ||
  (typeof value === 'object' && value !== null && 'default' in value);
const recordOf = (test: Check[1]) => (value: unknown) => isRecord(value) && Object.values(value).every(test);

const FUNCTION: Check = ['a function', (value) => typeof value === 'function'];
const POSITIVE: Check = ['a number above 0', (value) => typeof value === 'number' && value > 0];

const LIMITS: Record<keyof Limits, Check> = { timeMs: POSITIVE, memoryMb: POSITIVE };

const OPTIONS: Record<keyof EmacsOptions, Check> = {
  files: ['an object of strings or bytes', recordOf(isData)],
  mounts: ['an object of folder names or of { path, writable }', recordOf(isMount)],
  system: ['true or false', (value) => typeof value === 'boolean'],
  cwd: ['a string', isString],
  env: ['an object of strings', recordOf((value) => value === undefined || isString(value))],
  loadPath: ['an array of strings', (value) => Array.isArray(value) && value.every(isString)],
  stdout: FUNCTION,
  stderr: FUNCTION,
  stdin: ['a string, bytes or a function', (value) => isData(value) || typeof value === 'function'],
  image: ['a file name, a URL or bytes', (value) => isData(value) || value instanceof URL],
  primitives: ['an array of modules, file names or URLs', (value) => Array.isArray(value) && value.every(isModule)],
  limits: ['an object', isRecord],
  signal: ['an AbortSignal', (value) => value instanceof AbortSignal],
};

function checkFields(fields: object, checks: Record<string, Check>, prefix: string): void {
  for (const [name, value] of Object.entries(fields)) {
    if (!Object.hasOwn(checks, name)) {
      throw new TypeError(`Unknown option "${prefix}${name}". The choices are ${Object.keys(checks).join(', ')}.`);
    }
    const [expected, test] = checks[name];
    if (value !== undefined && !test(value)) throw new TypeError(`The option "${prefix}${name}" must be ${expected}`);
  }
}

/** @internal A misspelt limit must not pass for no limit, so unknown names are refused. */
export function checkOptions(options: EmacsOptions | WorkerOptions): void {
  if (!isRecord(options satisfies unknown)) throw new TypeError('The options must be an object');
  checkFields(options, OPTIONS, '');
  checkFields(options.limits ?? {}, LIMITS, 'limits.');
  if (options.system === true && (options.files !== undefined || options.mounts !== undefined)) {
    throw new TypeError('With "system", Lisp sees the real files, so "files" and "mounts" cannot be given');
  }
}

/** @internal */
export function checkArgument(isValid: boolean, message: string): void {
  if (!isValid) throw new TypeError(message);
}
