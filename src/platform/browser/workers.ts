/** The two ends of a web worker. Only a worker that has to block for its caller needs shared memory. */
import type { WorkerEvents, WorkerLink, WorkerPort } from '../embedding.ts';
import { MailSender, receiveMail } from './mailbox.ts';

/** A worker as its page sees it, or as it sees itself. */
export interface Endpoint {
  postMessage(message: unknown): void;
  onmessage: ((event: { readonly data: unknown }) => void) | null;
}

export interface WebWorker extends Endpoint {
  onerror: ((event: { readonly message?: string }) => void) | null;
  terminate(): void;
}

/** The first message to a worker. */
interface Greeting {
  /** The address that the page's relative ones start from. */
  readonly base: string;
  readonly mailbox: SharedArrayBuffer | undefined;
}

const ASK_FOR_MAIL = 'ask-for-mail';

declare const crossOriginIsolated: boolean;
declare const location: { readonly href: string };
declare const document: { readonly baseURI: string };

export function baseAddress(): string {
  return 'document' in globalThis ? document.baseURI : location.href;
}

export function linkTo(worker: WebWorker, events: WorkerEvents): WorkerLink {
  const sender = crossOriginIsolated ? new MailSender() : undefined;
  worker.onmessage = ({ data }) => {
    if (data === ASK_FOR_MAIL) sender?.ask();
    else events.message(data);
  };
  worker.onerror = ({ message = 'its script could not be loaded' }) => {
    events.ended({ isOutOfMemory: false, description: message });
  };
  worker.postMessage({ base: baseAddress(), mailbox: sender?.memory } satisfies Greeting);
  return {
    send: (message, isAwaited) => (isAwaited ? sender?.send(message) : worker.postMessage(message)),
    terminate: () => worker.terminate(),
  };
}

/** Call it while the worker's script first runs, so that no message is missed. */
export async function openPort(self: Endpoint): Promise<{ port: WorkerPort; base: string }> {
  const arrived: unknown[] = [];
  let wake: (() => void) | undefined;
  self.onmessage = ({ data }) => {
    arrived.push(data);
    wake?.();
  };
  const next = async (): Promise<unknown> => {
    if (arrived.length === 0) await new Promise<void>((resolve) => (wake = resolve));
    return arrived.shift();
  };
  const post = (message: unknown): void => self.postMessage(message);
  const { base, mailbox } = (await next()) as Greeting;
  return { base, port: { post, next, wait: mailbox && (() => receiveMail(mailbox, () => post(ASK_FOR_MAIL))) } };
}
