/** `LISP` components. Each has an Eland of its own, in which lisp/cast.el speaks the protocol. */
import { type EmacsWorker, ExitError, spawnEmacs } from '../../api/index.ts';
import { describeError } from '../errors.ts';
import { Condition, ignore, settlesWithin } from '../waiting.ts';
import { type Channel, type ChannelEvents, LineSplitter } from './channel.ts';
import type { LispClass } from './classes.ts';
import { isMessage } from './peer.ts';

const EXIT_GRACE_MS = 2000;

/** `ownLisp` is the folder of cast.el. */
export function launchLisp(ownLisp: string, { file, name, loadPath }: LispClass, events: ChannelEvents): Channel {
  const ending = new AbortController();
  const inbox: string[] = [];
  const arrival = new Condition();
  const [stdout, stderr] = [0, 1].map(() => new LineSplitter((line) => events.onOutput(line)));

  /** Takes a message from Lisp, if it has one, and gives it the next that comes within `waitMs`. */
  async function exchange(line: string | null, waitMs: number): Promise<string | null> {
    const message: unknown = line === null ? undefined : JSON.parse(line);
    if (isMessage(message)) void events.onMessage(message);
    if (inbox.length === 0 && waitMs > 0) await arrival.nextWithin(waitMs);
    return inbox.shift() ?? null;
  }

  async function serve(emacs: EmacsWorker): Promise<undefined> {
    await emacs.defun('cast--exchange', exchange);
    await emacs.call('load', `${ownLisp}/cast.el`, false, true, true);
    await emacs.call('cast--main', file, name);
  }

  const exited = spawnEmacs({
    system: true,
    loadPath: [ownLisp, ...loadPath],
    stdin: '',
    stdout: (text) => stdout.write(text),
    stderr: (text) => stderr.write(text),
    signal: ending.signal,
  })
    .then(serve)
    .catch((thrown: unknown) => {
      const isExpected = ending.signal.aborted || (thrown instanceof ExitError && thrown.status === 0);
      return isExpected ? undefined : describeError(thrown);
    })
    .then((failure) => {
      ending.abort();
      arrival.notify();
      stdout.flush();
      stderr.flush();
      events.onExit(failure);
    });

  const send = (message: object): void => {
    inbox.push(JSON.stringify(message));
    arrival.notify();
  };
  return {
    send,
    async end(isOrderly) {
      // `kill-emacs` also ends the processes that Lisp has started.
      send({ method: 'exit' });
      await settlesWithin(exited, isOrderly ? EXIT_GRACE_MS : EXIT_GRACE_MS / 4);
      ending.abort();
      await exited.catch(ignore);
    },
  };
}
