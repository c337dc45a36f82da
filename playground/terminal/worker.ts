/** The editor, with its files in memory and the page's terminal. It is one run of the runtime, like the command. */
import { createSurroundings } from '../../src/api/surroundings.ts';
import { Termination } from '../../src/eval/handlers.ts';
import type { Files } from '../../src/host/files.ts';
import type { TerminalDevice } from '../../src/host/terminal.ts';
import { DEEP_IN_A_WORKER, spareStack } from '../../src/jit/small-stack.ts';
import { browserPlatform } from '../../src/platform/browser/embedding.ts';
import { HOME } from '../../src/platform/memory/environment.ts';
import { startRuntime } from '../../src/runtime/start.ts';
import { runEditor } from '../../src/runtime/editor.ts';
import { messageOf } from '../page.ts';
import { Keyboard } from './keyboard.ts';
import type { Report, Start } from './protocol.ts';

const TERMINAL_TYPE = 'xterm-256color';

function report(message: Report): void {
  postMessage(message);
}

function terminalOn(keyboard: Keyboard): TerminalDevice {
  return {
    type: TERMINAL_TYPE,
    colors: 2 ** 24,
    open: () => undefined,
    close: () => undefined,
    size: () => keyboard.size(),
    write: (text) => report({ type: 'output', text }),
    read: () => keyboard.read(),
    wait: (milliseconds) => keyboard.wait(milliseconds),
  };
}

function filesUnder(files: Files, path: string): [string, Uint8Array][] {
  const { kind } = files.status(path, false);
  if (kind === 'directory') return files.list(path).flatMap((name) => filesUnder(files, `${path}/${name}`));
  return kind === 'file' ? [[path, files.readFile(path)]] : [];
}

async function run({ keyboard, files, args }: Start): Promise<void> {
  const platform = browserPlatform(() => undefined, location.href);
  const options = { files, cwd: HOME, env: { TERM: TERMINAL_TYPE } };
  const [bytes, { host, library, program }] = await Promise.all([
    platform.loadImage(),
    createSurroundings(platform, options, () => undefined),
  ]);
  const exit = (): never => {
    report({ type: 'exit', files: Object.fromEntries(filesUnder(host.files, HOME)) });
    throw new Termination();
  };
  startRuntime({
    host: { ...host, terminal: terminalOn(new Keyboard(keyboard)), exit },
    loadLibrary: platform.loadPackage,
    library,
    image: { file: 'eland.image', bytes, verify: false },
    program,
    args: [program, ...args],
    jit: 'auto',
  });
  spareStack(DEEP_IN_A_WORKER);
  runEditor();
}

addEventListener('message', ({ data }: MessageEvent<Start>) => {
  run(data).catch((thrown: unknown) => {
    if (!(thrown instanceof Termination)) report({ type: 'failure', message: messageOf(thrown) });
  });
});
