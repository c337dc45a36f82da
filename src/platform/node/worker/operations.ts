/** Everything that the Lisp thread can ask of the worker. */
import fs from 'node:fs';
import { bytesToHostText } from '../../../host/bytes.ts';
import type { ChannelId, SocketAddress } from '../../../host/channels.ts';
import { builtin } from '../builtins.ts';
import { nativePath } from '../files.ts';
import { Channel, channels, streamSink } from './channel.ts';
import { launch, resize, run, start } from './children.ts';
import { readKeyboard, setFarewell } from './keyboard.ts';
import { emit } from './link.ts';
import { configure, connect, listen, lookUp, openDatagram } from './network.ts';
import { watchSignals } from './signals.ts';
import { startTls } from './tls.ts';

function watch(path: string): ChannelId {
  const watcher = fs.watch(nativePath(path), { encoding: 'buffer' });
  const channel = new Channel();
  watcher.on('change', (change: 'rename' | 'change', name: Buffer | null) => {
    emit({ channel: channel.id, kind: 'file', change, name: name === null ? '' : bytesToHostText(name) });
  });
  watcher.on('error', () => emit({ channel: channel.id, kind: 'end' }));
  channel.onClose(() => watcher.close());
  return channel.id;
}

function openSerial(path: string): ChannelId {
  const { O_RDWR, O_NOCTTY, O_NONBLOCK } = fs.constants;
  const descriptor = fs.openSync(nativePath(path), O_RDWR | O_NOCTTY | O_NONBLOCK);
  const tty = builtin('tty');
  if (!tty.isatty(descriptor)) {
    fs.closeSync(descriptor);
    throw Object.assign(new Error('Not a terminal'), { code: 'ENOTTY' });
  }
  const stream = new tty.ReadStream(descriptor);
  const channel = new Channel();
  channel.sink = streamSink(stream);
  channel.read(stream, true);
  // Node opens a terminal anew for its stream where it can, and then leaves this descriptor to us.
  const { fd } = (stream as unknown as { _handle: { fd: number } })._handle;
  if (fd !== descriptor) fs.closeSync(descriptor);
  return channel.id;
}

export const operations = {
  write(id: ChannelId, bytes: Uint8Array, to?: SocketAddress): void {
    const done = (failure?: string): void => emit({ channel: id, kind: 'written', count: bytes.length, failure });
    const channel = channels.get(id);
    if (channel === undefined) done('EPIPE');
    else channel.sink.write(bytes, done, to);
  },
  endInput: (id: ChannelId): void => channels.get(id)?.sink.end(),
  acknowledge: (id: ChannelId, count: number): void => channels.get(id)?.acknowledge(count),
  close: (id: ChannelId): void => channels.get(id)?.close(),
  openPipe: (): ChannelId => new Channel().id,
  openSerial,
  watch,
  watchSignals,
  readKeyboard,
  setFarewell,
  run,
  launch,
  start,
  resize,
  lookUp,
  connect,
  listen,
  openDatagram,
  configure,
  startTls,
};
