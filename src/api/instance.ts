/** An Emacs on the caller's thread. It is the only holder of its core, so disposing frees it all. */
import type { Platform } from '../platform/embedding.ts';
import type * as CoreModule from './core/index.ts';
import { type Callee, type HostFunction, type LispBuffer, makeHandle } from './handles.ts';
import { checkArgument, checkOptions, type EmacsOptions, isLocation } from './options.ts';
import * as shared from './shared.ts';
import { absoluteName, createSurroundings, explaining, type Surroundings, writeWholeFile } from './surroundings.ts';
import type { Emacs } from './types.ts';
import { LispSource } from './values.ts';

type Core = typeof CoreModule;

export function disposedError(): Error {
  return new Error('This Emacs has been disposed');
}

/* eslint-disable @typescript-eslint/no-unnecessary-type-parameters -- The caller says what Lisp returns. */
export class Instance implements Emacs {
  #living: { readonly core: Core; readonly surroundings: Surroundings } | undefined;
  #ending: unknown;
  declare [Symbol.dispose]: () => void;
  readonly #signal: AbortSignal | undefined;
  readonly #abort = (): void => this.end(this.#signal?.reason);

  constructor(core: Core, surroundings: Surroundings, signal: AbortSignal | undefined) {
    this.#living = { core, surroundings };
    this.#signal = signal;
    signal?.addEventListener('abort', this.#abort);
  }

  get #parts(): { readonly core: Core; readonly surroundings: Surroundings } {
    if (this.#living === undefined) throw this.#ending;
    return this.#living;
  }

  get disposed(): boolean {
    return this.#living === undefined;
  }

  eval<Result>(source: string | LispSource): Result {
    const isText = typeof source === 'string';
    checkArgument(isText || source instanceof LispSource, 'eval takes a string or a lisp`…` template');
    return this.#parts.core.evaluate(isText ? new LispSource([source], []) : source) as Result;
  }

  call<Result>(callee: Callee, ...args: unknown[]): Result {
    return this.#parts.core.call(callee, args) as Result;
  }

  defun(name: string, body: HostFunction): void {
    checkArgument(typeof name === 'string' && typeof body === 'function', 'defun takes a name and a function');
    this.#parts.core.define(name, body);
  }

  buffer(name: string): LispBuffer {
    return this.call('get-buffer-create', name);
  }

  #path(name: string): string {
    checkArgument(typeof name === 'string', "A file's name must be a string");
    return absoluteName(name, this.#parts.surroundings.host.environment.workingDirectory());
  }

  readBytes(name: string): Uint8Array {
    const path = this.#path(name);
    return explaining(`Cannot read ${path}`, () => this.#parts.surroundings.host.files.readFile(path));
  }

  readFile(name: string): string {
    return new TextDecoder().decode(this.readBytes(name));
  }

  writeFile(name: string, contents: string | Uint8Array): void {
    checkArgument(typeof contents === 'string' || contents instanceof Uint8Array, 'writeFile takes a string or bytes');
    writeWholeFile(this.#parts.surroundings.host.files, this.#path(name), contents);
  }

  /** From a host function: has the running call throw `reason` as soon as Lisp would go on. */
  interrupt(reason: Error): void {
    this.#living?.core.interrupt(reason, false);
  }

  /** Disposes, and has the running call and all later ones throw `reason`. */
  end(reason: unknown): void {
    const living = this.#living;
    if (living === undefined) return;
    this.#living = undefined;
    // An error holds on to the functions in its stack trace, and so to the core, until that is read.
    if (reason instanceof Error) reason.stack?.trim();
    this.#ending = reason;
    this.#signal?.removeEventListener('abort', this.#abort);
    living.core.interrupt(reason, true);
    living.surroundings.close();
  }

  dispose(): void {
    this.end(disposedError());
  }
}
/* eslint-enable @typescript-eslint/no-unnecessary-type-parameters */

/** Lets `using` and `await using` dispose, in an engine that has them. */
export function makeDisposable(prototype: { dispose(): unknown }, ...keys: (symbol | undefined)[]): void {
  const value = Reflect.get(prototype, 'dispose');
  for (const key of keys) if (key !== undefined) Object.defineProperty(prototype, key, { value });
}

makeDisposable(Instance.prototype, Symbol.dispose);

async function loadImage(platform: Platform, image: EmacsOptions['image']): Promise<Uint8Array> {
  // The image is decoded bit by bit for as long as the instance lives, so the caller's bytes are copied.
  if (image instanceof Uint8Array) return new Uint8Array(image);
  if (image === undefined) return platform.loadImage();
  try {
    return await platform.loadImage(String(image));
  } catch (cause) {
    throw new Error(`Cannot read the image ${String(image)}: ${cause instanceof Error ? cause.message : ''}`, {
      cause,
    });
  }
}

async function loadPrimitives(platform: Platform, module: unknown): Promise<unknown> {
  if (!isLocation(module)) return module;
  const location = String(module);
  try {
    return await import(/* @vite-ignore */ /* webpackIgnore: true */ platform.moduleAddress?.(location) ?? location);
  } catch (cause) {
    throw new Error(`Cannot load the primitives in ${location}: ${cause instanceof Error ? cause.message : ''}`, {
      cause,
    });
  }
}

/** With `isAlone`, the thread's heap holds nothing but this Emacs. */
export async function createInstance(platform: Platform, options: EmacsOptions, isAlone = false): Promise<Instance> {
  checkOptions(options);
  const { signal, image } = options;
  signal?.throwIfAborted();
  const [loaded, bytes] = await Promise.all([(async () => platform.loadCore())(), loadImage(platform, image)]);
  const core = loaded as Core;
  const primitives = await Promise.all((options.primitives ?? []).map((module) => loadPrimitives(platform, module)));
  const surroundings = await createSurroundings(platform, options, core.reserve);
  const instance = new Instance(core, surroundings, signal);
  try {
    signal?.throwIfAborted();
    core.start({
      shared,
      surroundings,
      loadPackage: platform.loadPackage,
      image: {
        file: image instanceof Uint8Array ? '' : String(image ?? 'eland.image'),
        bytes,
        verify: image !== undefined,
      },
      loadPath: options.loadPath ?? [],
      primitives,
      limits: options.limits ?? {},
      heap: platform.heapSize && { size: platform.heapSize, isAlone },
      makeHandle: (type) => makeHandle(type, instance),
      ended: (reason) => instance.end(reason),
    });
  } catch (thrown) {
    instance.dispose();
    throw thrown;
  }
  return instance;
}
