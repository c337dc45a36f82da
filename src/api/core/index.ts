/**
 * The core: the whole runtime, with what it takes to call into it. It is bundled as one function,
 * and each call of that is an isolated Emacs. From outside of this folder it imports only types.
 */
import '../../runtime/primitives.ts';
import { cancelCleanups } from '../../eval/bindings.ts';
import { call2, callWithArray } from '../../eval/call.ts';
import { setFunction } from '../../eval/definitions.ts';
import { catching, throwTo } from '../../eval/handlers.ts';
import { evaluate as evaluateForm, evaluateInScope } from '../../eval/interpreter.ts';
import type { Host, Stdio } from '../../host/host.ts';
import { list } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispSymbol, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { startRuntime } from '../../runtime/start.ts';
import { topLevel } from '../../runtime/top-level.ts';
import { ImageError } from '../../storage/image/reader.ts';
import type { HostFunction } from '../handles.ts';
import type { LispSource } from '../values.ts';
import { fromLisp, namedHostFunction, symbolNamed, toLisp } from './conversion.ts';
import { enter } from './entry.ts';
import { anonymousPrimitive, callOut, defineHostError } from './host-functions.ts';
import { installLimits } from './limits.ts';
import { installPrimitives } from './primitives.ts';
import { adoptSetup, type Setup, shared } from './setup.ts';
import { readForms } from './source.ts';
import { stop } from './stop.ts';

export { reserve } from './limits.ts';
export { interrupt } from './stop.ts';

/** The streams end in the application's functions, which may throw. */
function guarded(stdio: Stdio): Stdio {
  return {
    write: (stream, data) => callOut(() => stdio.write(stream, data)),
    readLine: () => callOut(() => stdio.readLine()),
    readByte: () => callOut(() => stdio.readByte()),
    flush: () => stdio.flush(),
    isTerminal: (stream) => stdio.isTerminal(stream),
  };
}

/** Runs `startup.el` as a batch run does, up to `--kill`, which stands where an `--eval` would. */
function runStartup(): void {
  const killEmacs = intern('kill-emacs');
  const { definition } = killEmacs;
  const started = new LispSymbol('started');
  const leave = (): never => {
    // They set up an interactive session, which a batch run never gets to.
    cancelCleanups();
    return throwTo(started, nil);
  };
  setFunction(killEmacs, anonymousPrimitive(killEmacs.name, leave));
  catching(started, () => evaluateForm(topLevel.value, list(t)));
  setFunction(killEmacs, definition);
}

export function start(setup: Setup): void {
  adoptSetup(setup);
  const { surroundings, image, loadPath } = setup;
  const { library, ownLisp, program } = surroundings;
  const exit = (status: number): never => stop(new shared.ExitError(status), true);
  const host: Host = { ...surroundings.host, stdio: guarded(surroundings.host.stdio), exit };
  const args = [program, '-Q', ...loadPath.flatMap((directory) => ['-L', directory]), '--kill'];
  try {
    startRuntime({ host, loadLibrary: setup.loadPackage, library, ownLisp, image, program, args, jit: 'auto' });
  } catch (cause) {
    throw cause instanceof ImageError ? new Error(`Cannot use the image: ${cause.message}`, { cause }) : cause;
  }
  defineHostError();
  setup.primitives.forEach(installPrimitives);
  enter(runStartup, undefined);
  installLimits();
}

function evaluateSource(source: LispSource): unknown {
  const scope = { environment: list(t) };
  let result: Value = nil;
  for (const form of readForms(source)) result = evaluateInScope(form, scope);
  return fromLisp(result);
}

export function evaluate(source: LispSource): unknown {
  return enter(evaluateSource, source);
}

function callFunction({ callee, args }: { callee: unknown; args: readonly unknown[] }): unknown {
  const fn = typeof callee === 'string' ? symbolNamed(callee) : toLisp(callee);
  return fromLisp(callWithArray(fn, args.map(toLisp)));
}

export function call(callee: unknown, args: readonly unknown[]): unknown {
  return enter(callFunction, { callee, args });
}

export function define(name: string, body: HostFunction): void {
  enter(() => call2(intern('defalias'), symbolNamed(name), namedHostFunction(name, body)), undefined);
}
