/** The network, as the Lisp thread sees it. */
import type { NetworkInterface, Sockets } from '../../host/channels.ts';
import { builtin } from './builtins.ts';
import { readSystemFile } from './environment.ts';
import type { Helper } from './helper.ts';

/** For a machine without /etc/services. */
const COMMON_SERVICES = 'ssh 22/tcp\nsmtp 25/tcp\ndomain 53/udp\nhttp 80/tcp www\nimap 143/tcp\nhttps 443/tcp';
/** Node lists only the interfaces that are up and running. */
const UP_AND_RUNNING = 0x41;

function servicePort(name: string, protocol: 'tcp' | 'udp'): number | undefined {
  for (const line of (readSystemFile('/etc/services') ?? COMMON_SERVICES).split('\n')) {
    const [official, port = '', ...aliases] = line.replace(/#.*/, '').trim().split(/\s+/);
    if (port.endsWith(`/${protocol}`) && (official === name || aliases.includes(name)))
      return Number.parseInt(port, 10);
  }
  return undefined;
}

function interfaces(): NetworkInterface[] {
  return Object.entries(builtin('os').networkInterfaces()).flatMap(([name, addresses = []]) => {
    const flags = Number(readSystemFile(`/sys/class/net/${name}/flags`) ?? 0) | UP_AND_RUNNING;
    return addresses.map(({ family, address, netmask, mac }) => {
      return { name, family: family === 'IPv4' ? 'ipv4' : 'ipv6', address, netmask, hardwareAddress: mac, flags };
    });
  });
}

export function createSockets(helper: Helper): Sockets {
  return {
    lookUp: (name, family) => helper.ask('lookUp', name, family),
    servicePort,
    connect: (addresses, options) => helper.ask('connect', addresses, options),
    listen: (address, backlog) => helper.ask('listen', address, backlog),
    openDatagram: (address, isServer, options) => helper.ask('openDatagram', address, isServer, options),
    configure: (channel, options) => helper.ask('configure', channel, options),
    startTls: (channel, options) => helper.ask('startTls', channel, options),
    interfaces,
  };
}
