/** Everything that the Lisp thread can ask of the worker. */
import fs from 'node:fs';
import { bytesToHostText } from '../../../host/bytes.ts';
import type { ChannelId, SocketAddress } from '../../../host/channels.ts';
import { nativePath } from '../files.ts';
import { Channel, channels } from './channel.ts';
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
