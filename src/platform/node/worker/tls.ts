/** TLS clients. The handshake reports what is wrong with the peer, and Lisp's policy acts on that. */
import { once } from 'node:events';
import type { DetailedPeerCertificate, TLSSocket } from 'node:tls';
import type { ChannelId, TlsOptions, TlsSession } from '../../../host/channels.ts';
import { failureCode, hostFailure } from '../../../host/failure.ts';
import { builtin } from '../builtins.ts';
import { channels } from './channel.ts';
import { attach, streamSockets } from './network.ts';

const LONGEST_HANDSHAKE = 60_000;

function chainOf(first: Partial<DetailedPeerCertificate>): Uint8Array[] {
  const chain = new Set<Buffer>();
  let certificate: Partial<DetailedPeerCertificate> | undefined = first;
  for (; certificate?.raw !== undefined && !chain.has(certificate.raw); certificate = certificate.issuerCertificate) {
    chain.add(certificate.raw);
  }
  return [...chain].map((encoded) => new Uint8Array(encoded));
}

function sessionOf(socket: TLSSocket, hostName: string): TlsSession {
  const peer = socket.getPeerCertificate(true);
  const chain = chainOf(peer);
  const exchange = socket.getEphemeralKeyInfo();
  return {
    distrust: socket.authorized ? undefined : String(socket.authorizationError),
    hostMatches: chain.length > 0 && builtin('tls').checkServerIdentity(hostName, peer) === undefined,
    chain,
    protocol: socket.getProtocol() ?? '',
    suite: socket.getCipher().standardName,
    exchange: exchange !== null && 'size' in exchange ? { type: exchange.type, bits: exchange.size } : undefined,
  };
}

export async function startTls(id: ChannelId, options: TlsOptions): Promise<TlsSession> {
  const channel = channels.get(id);
  const plain = channel && streamSockets.get(channel);
  if (channel === undefined || plain === undefined || plain.readableEnded) throw hostFailure('ENOTCONN');
  const tls = builtin('tls');
  const { hostName, authorities, revocations, identity } = options;
  const socket = tls.connect({
    socket: plain,
    servername: builtin('net').isIP(hostName) === 0 ? hostName : undefined,
    ca: authorities.length > 0 ? [...authorities] : undefined,
    crl: [...revocations],
    key: identity?.key,
    cert: identity?.certificate,
    passphrase: identity?.passphrase,
    rejectUnauthorized: false,
    // The name is checked apart from the chain, so that each has its own verdict.
    checkServerIdentity: () => undefined,
  });
  channel.release(plain);
  try {
    await once(socket, 'secureConnect', { signal: AbortSignal.timeout(LONGEST_HANDSHAKE) });
  } catch (thrown) {
    socket.destroy();
    throw hostFailure(failureCode(thrown) ?? 'EPROTO');
  }
  attach(channel, socket);
  return sessionOf(socket, hostName);
}
