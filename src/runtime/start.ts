/** Bringing a runtime to life: from an image, or as the bare core that `loadup.el` builds on. */
import './primitives.ts';
import { builtInVariables } from '../eval/defvar.ts';
import { dumpMode, purifyFlag } from '../eval/mode.ts';
import { textQuotingFlag } from '../eval/quoting.ts';
import { storeValue } from '../eval/variables.ts';
import { hostTextToBytes } from '../host/bytes.ts';
import { type Host, host, setHost } from '../host/host.ts';
import { type LibraryLoader, setLibraryLoader } from '../host/libraries.ts';
import { runHookSafely } from '../input/command/hooks.ts';
import { installCompiler } from '../jit/index.ts';
import { type JitMode, setJitMode } from '../jit/mode.ts';
import { bootHooks, startHooks } from '../object/lifecycle.ts';
import { list, listFrom } from '../object/list.ts';
import { intern } from '../object/obarray.ts';
import { type LispString, makeString, stringFromElements } from '../object/string.ts';
import { setCellSource, t, truth } from '../object/symbol.ts';
import { nil } from '../object/value.ts';
import { recordOpenedImage } from '../storage/dump.ts';
import { imageWithin } from '../storage/executable.ts';
import { openImage } from '../storage/image/reader.ts';
import { dataDirectory, docDirectory, execDirectory, initializeExecPath } from '../system/environment/places.ts';
import { setLibraryFolder } from '../system/load/library.ts';
import { commandLineArgs, invocationDirectory, invocationName, systemType } from './identity.ts';
import { topLevel } from './top-level.ts';

export interface StartOptions {
  readonly host: Host;
  readonly loadLibrary: LibraryLoader;
  /** The folder that holds Emacs's `lisp` and `etc`. */
  readonly library: string;
  /** The folder of Eland's own Lisp files, which ends `load-path`. */
  readonly ownLisp?: string;
  /** Without an image, the runtime is the bare core, and its top level runs `loadup.el` and dumps. */
  readonly image: { readonly file: string; readonly bytes: Uint8Array; readonly verify: boolean } | undefined;
  /** The absolute name of the program, which Lisp runs to start another Emacs. */
  readonly program: string;
  /** The command line, from the program's name as it was typed. */
  readonly args: readonly string[];
  readonly jit: JitMode;
}

/** Names reach Lisp as bytes, which `startup.el` decodes once it knows the locale. */
function undecoded(text: string): LispString {
  return stringFromElements(hostTextToBytes(text), false);
}

function bootBareCore(): void {
  setCellSource({
    loadVariable: (symbol) => builtInVariables.get(symbol)?.initialize(),
    loadFunction: () => nil,
    loadPlist: () => nil,
  });
  for (const symbol of builtInVariables.keys()) symbol.loadVariable();
  purifyFlag.value = t;
  for (const hook of bootHooks) hook();
}

/** An empty element of `EMACSLOADPATH` stands for the `standard` folders. */
function loadPath(standard: string[]): string[] {
  const setting = host.environment.variable('EMACSLOADPATH') ?? '';
  return setting.split(':').flatMap((directory) => (directory === '' ? standard : directory));
}

function setPlaces({ library, ownLisp, program }: StartOptions): void {
  const split = program.lastIndexOf('/') + 1;
  invocationDirectory.value = undecoded(program.slice(0, split));
  invocationName.value = undecoded(program.slice(split));
  execDirectory.value = undecoded(program.slice(0, split));
  dataDirectory.value = undecoded(`${library}/etc/`);
  docDirectory.value = undecoded(`${library}/etc/`);
  setLibraryFolder(`${library}/lisp`);
  storeValue(intern('source-directory'), undecoded(`${library}/`));
  storeValue(intern('charset-map-path'), list(undecoded(`${library}/etc/charsets`)));
  const standard = [`${library}/lisp`].concat(ownLisp ?? []);
  storeValue(intern('load-path'), listFrom(loadPath(standard).map(undecoded)));
}

function isUtf8Locale(): boolean {
  const settings = ['LC_ALL', 'LC_CTYPE', 'LANG'].map((name) => host.environment.variable(name) ?? '');
  return /\.utf-?8/i.test(settings.find((setting) => setting !== '') ?? '');
}

/** Throws an `ImageError` if the image cannot be used. */
export function startRuntime(options: StartOptions): void {
  const { image } = options;
  setHost(options.host);
  setLibraryLoader(options.loadLibrary);
  setJitMode(options.jit);
  installCompiler();
  if (image === undefined) {
    bootBareCore();
    topLevel.value = list(intern('load'), makeString('loadup.el'));
  } else {
    const started = host.clock.monotonic();
    openImage(imageWithin(image.bytes), image.verify);
    recordOpenedImage(image.file, (host.clock.monotonic() - started) / 1000);
    purifyFlag.value = nil;
  }
  dumpMode.value = image === undefined ? makeString('pdump') : nil;
  commandLineArgs.value = listFrom(options.args.map(undecoded));
  textQuotingFlag.value = truth(isUtf8Locale());
  if (host.environment.platform === 'darwin') systemType.value = intern('darwin');
  setPlaces(options);
  for (const hook of startHooks) hook();
  initializeExecPath();
  if (image !== undefined) runHookSafely(intern('after-pdump-load-hook'));
}
