/** Stream and datagram sockets. */
import type { Socket as DatagramSocket } from 'node:dgram';
import { once } from 'node:events';
import type { AddressInfo, Socket } from 'node:net';
import type { ChannelId, Endpoints, SocketAddress, SocketOptions, Sockets } from '../../../host/channels.ts';
import { hostFailure } from '../../../host/failure.ts';
import { builtin } from '../builtins.ts';
import { Channel, channels, streamSink } from './channel.ts';
import { emit, errnoOf } from './link.ts';

export const streamSockets = new WeakMap<Channel, Socket>();
const datagramSockets = new WeakMap<Channel, DatagramSocket>();

function addressOf({ address, family, port }: Partial<AddressInfo>): SocketAddress | undefined {
  if (address === undefined || port === undefined) return undefined;
  return { family: family === 'IPv6' ? 'ipv6' : 'ipv4', host: address, port };
}

function endpointsOf(socket: Socket): Endpoints {
  return {
    local: addressOf({ address: socket.localAddress, family: socket.localFamily, port: socket.localPort }),
    remote: addressOf({ address: socket.remoteAddress, family: socket.remoteFamily, port: socket.remotePort }),
  };
}

function nodeAddress(address: SocketAddress): { path: string } | { host: string; port: number } {
  return address.family === 'local' ? { path: address.path } : { host: address.host, port: address.port };
}

export async function lookUp(name: string, family?: 'ipv4' | 'ipv6'): Promise<ReturnType<Sockets['lookUp']>> {
  const wanted = family === undefined ? 0 : family === 'ipv4' ? 4 : 6;
  const found = await builtin('dns').promises.lookup(name, { all: true, family: wanted });
  return found.map((entry) => ({ family: entry.family === 6 ? 'ipv6' : 'ipv4', host: entry.address }));
}

export function attach(channel: Channel, socket: Socket): void {
  streamSockets.set(channel, socket);
  channel.sink = streamSink(socket);
  channel.read(socket, true);
}

export function configure(id: ChannelId, { keepAlive, noDelay, broadcast }: SocketOptions): void {
  const channel = channels.get(id);
  if (channel === undefined) return;
  if (keepAlive !== undefined) streamSockets.get(channel)?.setKeepAlive(keepAlive);
  if (noDelay !== undefined) streamSockets.get(channel)?.setNoDelay(noDelay);
  if (broadcast !== undefined) datagramSockets.get(channel)?.setBroadcast(broadcast);
}

async function connectInTurn(
  channel: Channel,
  addresses: readonly SocketAddress[],
  options: SocketOptions,
): Promise<void> {
  let failure = 'EADDRNOTAVAIL';
  for (const address of addresses) {
    if (!channel.isOpen) return;
    try {
      const socket = builtin('net').connect({ ...nodeAddress(address), allowHalfOpen: true });
      channel.onClose(() => socket.destroy());
      await once(socket, 'connect');
      emit({
        channel: channel.id,
        kind: 'connected',
        endpoints: { local: endpointsOf(socket).local, remote: address },
      });
      attach(channel, socket);
      configure(channel.id, options);
      return;
    } catch (thrown) {
      failure = errnoOf(thrown);
    }
  }
  emit({ channel: channel.id, kind: 'refused', failure });
}

export function connect(addresses: readonly SocketAddress[], options: SocketOptions): ChannelId {
  const channel = new Channel();
  void connectInTurn(channel, addresses, options);
  return channel.id;
}

export async function listen(address: SocketAddress, backlog: number): Promise<ReturnType<Sockets['listen']>> {
  const server = builtin('net').createServer({ allowHalfOpen: true });
  await once(server.listen({ ...nodeAddress(address), backlog }), 'listening');
  const channel = new Channel();
  server.on('connection', (socket) => {
    const connection = new Channel();
    emit({ channel: channel.id, kind: 'accepted', connection: connection.id, endpoints: endpointsOf(socket) });
    attach(connection, socket);
  });
  // A connection that could not be accepted leaves the server as it was.
  server.on('error', () => undefined);
  channel.onClose(() => server.close());
  const bound = server.address();
  return { channel: channel.id, endpoints: { local: typeof bound === 'string' ? address : addressOf(bound ?? {}) } };
}

export async function openDatagram(
  address: SocketAddress,
  isServer: boolean,
  options: SocketOptions,
): Promise<ReturnType<Sockets['openDatagram']>> {
  if (address.family === 'local') throw hostFailure('EPROTONOSUPPORT');
  const type = address.family === 'ipv6' ? 'udp6' : 'udp4';
  const socket = builtin('dgram').createSocket({ type, reuseAddr: options.reuseAddress });
  await once(socket.bind(isServer ? { address: address.host, port: address.port } : {}), 'listening');
  const channel = new Channel();
  datagramSockets.set(channel, socket);
  socket.on('message', (bytes, from) => {
    if (!channel.isFull) channel.deliver(bytes, addressOf(from));
  });
  socket.on('error', () => undefined);
  channel.sink = {
    write(bytes, done, to) {
      if (to === undefined || to.family === 'local' || to.port === 0) done('EDESTADDRREQ');
      else socket.send(bytes, to.port, to.host, (error) => done(error ? errnoOf(error) : undefined));
    },
    end: () => undefined,
  };
  channel.onClose(() => socket.close());
  configure(channel.id, options);
  return {
    channel: channel.id,
    endpoints: { local: addressOf(socket.address()), remote: isServer ? undefined : address },
  };
}
