/** Host names, and the machine's own interfaces. */
import { defun } from '../../eval/define.ts';
import { requote } from '../../eval/quoting.ts';
import type { NetworkInterface, SocketAddress, Sockets } from '../../host/channels.ts';
import { attempt, describeFailure } from '../../host/failure.ts';
import { host } from '../../host/host.ts';
import { checkString } from '../../object/check.ts';
import { cons } from '../../object/cons.ts';
import { list, listFrom } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { type LispString, makeString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { showMessage } from '../message/message.ts';
import { addressFromParts, addressToLisp, parseHost } from './address.ts';

export type Family = 'ipv4' | 'ipv6' | undefined;

/** The names of an interface's flags, from the lowest bit up. */
const FLAG_NAMES =
  'up broadcast debug loopback pointopoint notrailers running noarp promisc allmulti master slave multicast';
const BROADCAST_FLAG = 2;
const LOOPBACK_FLAG = 8;
const ETHERNET_HARDWARE = 1;
const LOOPBACK_HARDWARE = 772;

export function hostSockets(): Sockets {
  return host.sockets ?? error('This host has no network');
}

export function checkFamily(family: Value, complaint: string): Family {
  if (family === nil) return undefined;
  if (family === intern('ipv4')) return 'ipv4';
  return family === intern('ipv6') ? 'ipv6' : error(complaint);
}

/** The addresses of `name` with `port`, or a message that says why there are none. */
export function resolveHost(
  name: LispString,
  port: number,
  family: Family,
  onlyNumeric = false,
): SocketAddress[] | string {
  if (!name.isAscii()) error(`Non-ASCII hostname ${name.text}${requote(" detected, please use `puny-encode-domain'")}`);
  const complaint = (reason: string): string => `${name.text}/${port} ${reason}`;
  const parts = parseHost(name.text);
  if (parts !== undefined) {
    const address = addressFromParts(parts, port);
    return (family ?? address.family) === address.family
      ? [address]
      : complaint('Address family for hostname not supported');
  }
  if (onlyNumeric || name.length === 0) return complaint(describeFailure('ENOTFOUND'));
  return attempt(
    () =>
      hostSockets()
        .lookUp(name.text, family)
        .map((found) => ({ ...found, port })),
    (code) => complaint(describeFailure(code)),
  );
}

defun('network-lookup-address-info', { min: 1, max: 3 }, (name, family, hint) => {
  const wanted = checkFamily(family, 'Unsupported family');
  if (hint !== nil && hint !== intern('numeric')) error('Unsupported hints value');
  const found = resolveHost(checkString(name), 0, wanted, hint !== nil);
  if (typeof found !== 'string') return listFrom(found.map(addressToLisp));
  showMessage(found);
  return nil;
});

/** The address, the broadcast address and the mask of `device`. */
function addressesOf({ address, netmask, family }: NetworkInterface): LispVector[] {
  const [parts = [], mask = []] = [parseHost(address), parseHost(netmask)];
  const broadcast = parts.map((part, at) => part | (~mask[at] & (family === 'ipv4' ? 0xff : 0xffff)));
  return [parts, broadcast, mask].map((each) => new LispVector([...each, 0]));
}

defun('network-interface-list', { min: 0, max: 2 }, (full, family) => {
  const wanted = checkFamily(family, 'Unsupported address family');
  const devices = (host.sockets?.interfaces() ?? []).filter((device) => (wanted ?? device.family) === device.family);
  devices.sort((a, b) => a.family.localeCompare(b.family)).reverse();
  return listFrom(
    devices.map((device) =>
      cons(makeString(device.name), full === nil ? addressesOf(device)[0] : listFrom(addressesOf(device))),
    ),
  );
});

defun('network-interface-info', { min: 1, max: 1 }, (name) => {
  const { text } = checkString(name);
  const device = host.sockets?.interfaces().find((each) => each.name === text && each.family === 'ipv4');
  if (device === undefined) return nil;
  const { flags, hardwareAddress } = device;
  const [address, broadcast, mask] = addressesOf(device);
  if ((flags & BROADCAST_FLAG) === 0) broadcast.items.fill(0);
  const hardware = new LispVector(hardwareAddress.split(':').map((byte) => Number.parseInt(byte, 16)));
  const kind = (flags & LOOPBACK_FLAG) === 0 ? ETHERNET_HARDWARE : LOOPBACK_HARDWARE;
  const flagNames = FLAG_NAMES.split(' ').filter((_, bit) => (flags & (1 << bit)) !== 0);
  return list(address, broadcast, mask, cons(kind, hardware), listFrom(flagNames.reverse().map(intern)));
});
