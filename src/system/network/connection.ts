/** `make-network-process`: clients and servers on TCP, UDP and local sockets. */
import { provideFeature } from '../../data/features.ts';
import { recordUnwind, withUnwinding } from '../../eval/bindings.ts';
import { call } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { poll } from '../../eval/poll.ts';
import { requote } from '../../eval/quoting.ts';
import type { ChannelEvent, Endpoints, SocketAddress, SocketOptions } from '../../host/channels.ts';
import { checkString, checkSymbol } from '../../object/check.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { list, listFrom, listToArray, plistGet, putProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { bufferNamed } from '../../text/buffer/create.ts';
import { collectEvents } from '../events.ts';
import { reporting, signalFileError } from '../file/errors.ts';
import { plainPath } from '../file/expand.ts';
import { chooseCodings } from '../process/codings.ts';
import { Options } from '../process/options.ts';
import { activate, disconnect, runSentinel } from '../process/output.ts';
import { defaultFilter, type Process } from '../process/process.ts';
import { attachBuffer, noteContact } from '../process/properties.ts';
import { checkProcess, newProcess, removeProcess } from '../process/table.ts';
import { runProtected } from '../protect.ts';
import { addressFromLisp, addressToLisp, formatNetworkAddress } from './address.ts';
import { checkFamily, hostSockets, resolveHost } from './lookup.ts';
import { finishTlsConnection } from './tls.ts';

/** The socket options that hosts have, by keyword. */
const SOCKET_OPTIONS: Readonly<Partial<Record<string, keyof SocketOptions>>> = {
  ':reuseaddr': 'reuseAddress',
  ':keepalive': 'keepAlive',
  ':broadcast': 'broadcast',
};
const DEFAULT_BACKLOG = 5;
const CONNECT_NAP = 50;

let localConnections = 0;

function portOf(service: Value, hostName: LispString, isDatagram: boolean): number {
  if (service === t) return 0;
  if (typeof service === 'number') return service & 0xffff;
  const { text } = checkString(service);
  const port = /^\d+$/.test(text) ? Number(text) & 0xffff : hostSockets().servicePort(text, isDatagram ? 'udp' : 'tcp');
  return port ?? error(`${hostName.text}/${text} Servname not supported for ai_socktype`);
}

function addressesFor(options: Options, isDatagram: boolean): SocketAddress[] {
  const exact = options.get(options.has(':server') ? ':local' : ':remote');
  if (exact !== nil) return [addressFromLisp(exact) ?? error('Malformed :address')];
  const service = options.get(':service');
  if (options.get(':family') === intern('local')) {
    const name = checkString(service);
    // A name that starts with a null byte is in no directory.
    return [{ family: 'local', path: name.text.startsWith('\0') ? name.text : plainPath(name) }];
  }
  const family = checkFamily(options.get(':family'), 'Unknown address family');
  const given = options.get(':host');
  const isLocal = given === nil || given === intern('local');
  const name = isLocal ? makeString(family === 'ipv6' ? '::1' : '127.0.0.1') : checkString(given);
  const found = resolveHost(name, portOf(service, name, isDatagram), family);
  return typeof found === 'string' ? error(found) : found;
}

function socketOptionsOf(options: Options): SocketOptions {
  const given = Object.entries(SOCKET_OPTIONS).filter(([keyword]) => options.has(keyword));
  return Object.fromEntries(given.map(([, name]) => [name ?? '', true]));
}

function noteEndpoints(process: Process, { local, remote }: Endpoints): void {
  if (remote !== undefined) noteContact(process, ':remote', addressToLisp(remote));
  noteContact(process, ':local', local === undefined ? makeString('') : addressToLisp(local));
}

function accept(server: Process, { connection, endpoints }: Extract<ChannelEvent, { kind: 'accepted' }>): void {
  const remote = endpoints.remote === undefined ? makeString('') : addressToLisp(endpoints.remote);
  const peer = endpoints.remote?.family === 'local' ? undefined : endpoints.remote;
  const hostName = peer && checkString(formatNetworkAddress(remote, t));
  const label = peer ? checkString(formatNetworkAddress(remote, nil)).text : ++localConnections;
  const process = newProcess(makeString(`${server.name.text} <${label}>`), 'network');
  process.state = 'run';
  process.filter = server.filter;
  process.sentinel = server.sentinel;
  process.plist = listFrom(listToArray(server.plist));
  process.contact = listFrom(listToArray(server.contact));
  process.decoding = server.decoding;
  process.encoding = server.encoding;
  process.queriesOnExit = server.queriesOnExit;
  noteContact(process, ':server', nil);
  noteContact(process, ':host', hostName ?? t);
  if (peer !== undefined) noteContact(process, ':service', peer.port);
  noteContact(process, ':remote', remote);
  if (endpoints.local !== undefined) noteContact(process, ':local', addressToLisp(endpoints.local));
  activate(process, connection);
  if (server.filter === defaultFilter || server.filter === t) {
    attachBuffer(process, bufferNamed(`${(server.buffer?.name ?? server.name).text} <${label}>`));
  }
  const origin = `from ${hostName?.text ?? '-'}\n`;
  const log = plistGet(server.contact, intern(':log'));
  if (log !== nil)
    runProtected('error in process log: ', () => call(log, server, process, makeString(`accept ${origin}`)));
  runSentinel(process, `open ${origin}`);
}

function handleConnection(process: Process, event: ChannelEvent): void {
  if (event.kind === 'accepted') accept(process, event);
  if (event.kind !== 'connected') return;
  noteEndpoints(process, event.endpoints);
  process.state = 'run';
  if (finishTlsConnection(process, false)) runSentinel(process, 'open\n');
}

/** Waits for the outcome of connecting without running any Lisp. A failure leaves no process behind. */
function completeConnection(process: Process, args: Value[]): void {
  let isOpen = false;
  recordUnwind(() => {
    if (isOpen) return;
    disconnect(process);
    removeProcess(process);
  });
  while (process.inbox.length === 0) {
    collectEvents(CONNECT_NAP);
    poll();
  }
  const event = process.inbox.shift();
  if (event?.kind === 'refused') signalFileError('make client process failed', event.failure, ...args);
  if (event?.kind === 'connected') noteEndpoints(process, event.endpoints);
  process.state = 'run';
  isOpen = finishTlsConnection(process, true);
}

function bind(process: Process, options: Options, addresses: SocketAddress[]): void {
  const sockets = hostSockets();
  const backlog = options.get(':server');
  const address = addresses.find(({ family }) => family === 'ipv4') ?? addresses[0];
  const { channel, endpoints } = reporting('Cannot bind server socket', [], () =>
    process.isDatagram
      ? sockets.openDatagram(address, backlog !== nil, socketOptionsOf(options))
      : sockets.listen(address, typeof backlog === 'number' ? backlog : DEFAULT_BACKLOG),
  );
  const { local, remote } = endpoints;
  if (options.get(':service') === t && local !== undefined && 'port' in local)
    noteContact(process, ':service', local.port);
  noteEndpoints(process, endpoints);
  if (process.isDatagram) process.peer = remote ?? addressFromLisp(options.get(':remote'));
  else process.state = 'listen';
  activate(process, channel, handleConnection);
}

defun('make-network-process', { min: 0, max: 'many' }, (args) => {
  if (args.length === 0) return nil;
  const options = new Options(args);
  const isDatagram = options.get(':type') === intern('datagram');
  if (options.has(':type') && !isDatagram) error('Unsupported connection type');
  if (options.has(':server') && options.has(':nowait')) error(requote("`:server' is incompatible with `:nowait'"));
  const { name } = options;
  const addresses = addressesFor(options, isDatagram);
  const buffer = options.buffer();
  const target = [options.get(':host'), options.get(':service')];
  const hasTarget = target[0] !== nil && (typeof target[1] === 'number' || target[1] instanceof LispString);
  const codings = chooseCodings(
    options.get(':coding'),
    'open-network-stream',
    hasTarget ? [name, buffer, ...target] : undefined,
  );
  const process = options.makeProcess('network', buffer, codings);
  process.isDatagram = isDatagram;
  if (isDatagram || options.has(':server')) {
    bind(process, options, addresses);
    return process;
  }
  process.state = 'connect';
  process.tlsParameters = options.get(':tls-parameters');
  const channel = reporting('make client process failed', args, () =>
    hostSockets().connect(addresses, socketOptionsOf(options)),
  );
  activate(process, channel, handleConnection);
  if (!options.has(':nowait')) withUnwinding(() => completeConnection(process, args));
  return process;
});

defun('set-network-process-option', { min: 3, max: 4 }, (which, option, value, noError) => {
  const process = checkProcess(which);
  const { channel } = process;
  if (process.type !== 'network') error('Process is not a network process');
  if (channel === null) error('Process is not running');
  const keyword = checkSymbol(option).name;
  const name = keyword.startsWith(':') ? SOCKET_OPTIONS[keyword] : undefined;
  if (name === undefined) return noError === nil ? error('Unknown or unsupported option') : nil;
  reporting('Cannot set network option', [option, value], () =>
    hostSockets().configure(channel, { [name]: value !== nil }),
  );
  noteContact(process, keyword, value);
  return t;
});

defun('process-datagram-address', { min: 1, max: 1 }, (which) => {
  const { peer } = checkProcess(which);
  return peer === undefined ? nil : addressToLisp(peer);
});

defun('set-process-datagram-address', { min: 2, max: 2 }, (which, address) => {
  const process = checkProcess(which);
  const peer = process.isDatagram ? addressFromLisp(address) : undefined;
  if (peer === undefined) return nil;
  process.peer = peer;
  return address;
});

onBoot(() => {
  const supports = (keyword: string, value: string): Value => list(intern(keyword), intern(value));
  const subfeatures = list(
    ...Object.keys(SOCKET_OPTIONS).map(intern),
    supports(':server', 't'),
    supports(':service', 't'),
    ...['ipv6', 'ipv4', 'local'].map((family) => supports(':family', family)),
    supports(':type', 'datagram'),
    supports(':nowait', 't'),
  );
  provideFeature('make-network-process');
  putProperty(intern('make-network-process'), intern('subfeatures'), subfeatures);
});
