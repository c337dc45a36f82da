/** Network addresses. In Lisp one is a vector of its parts and its port, or a local socket's name. */
import { defun } from '../../eval/define.ts';
import type { SocketAddress } from '../../host/channels.ts';
import { Cons } from '../../object/cons.ts';
import { LispString, makeString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { decodeFileName, encodeFileName } from '../file/encoding.ts';

const IPV4_PARTS = 4;
const IPV6_PARTS = 8;

function parseNumber(text: string): number {
  if (/^0[0-7]*$/.test(text)) return Number.parseInt(text, 8);
  return /^(?:0x[\da-f]+|[1-9]\d*)$/i.test(text) ? Number(text) : Number.NaN;
}

/** The last of the numbers fills all the bytes that are left, so "127.1" is an address too. */
function parseIpv4(text: string): number[] | undefined {
  const numbers = text.split('.').map(parseNumber);
  const last = numbers.pop() ?? Number.NaN;
  const width = IPV4_PARTS - numbers.length;
  if (width < 1 || !(last < 256 ** width) || !numbers.every((number) => number < 256)) return undefined;
  return [...numbers, ...Array.from({ length: width }, (_, at) => (last >>> (8 * (width - 1 - at))) & 0xff)];
}

function parseIpv6(text: string): number[] | undefined {
  const plain = text.replace(/%.*/, '').replace(/(?<=:)\d+\.\d+\.\d+\.\d+$/, (tail) => {
    const bytes = parseIpv4(tail);
    return bytes ? `${(bytes[0] * 256 + bytes[1]).toString(16)}:${(bytes[2] * 256 + bytes[3]).toString(16)}` : tail;
  });
  const halves = plain.split('::').map((half) => (half === '' ? [] : half.split(':')));
  const missing = IPV6_PARTS - halves.flat().length;
  if (halves.length > 2 || (halves.length === 1 ? missing !== 0 : missing < 1)) return undefined;
  const groups = [...halves[0], ...Array<string>(missing).fill('0'), ...(halves.at(1) ?? [])];
  return groups.every((group) => /^[\da-f]{1,4}$/i.test(group))
    ? groups.map((group) => Number.parseInt(group, 16))
    : undefined;
}

/** The four or eight parts of a numeric host name. */
export function parseHost(text: string): number[] | undefined {
  return text.includes(':') ? parseIpv6(text) : parseIpv4(text);
}

function hostText(parts: number[]): string {
  return parts.length === IPV4_PARTS ? parts.join('.') : parts.map((part) => part.toString(16)).join(':');
}

export function addressFromParts(parts: number[], port: number): SocketAddress {
  return { family: parts.length === IPV4_PARTS ? 'ipv4' : 'ipv6', host: hostText(parts), port };
}

export function addressToLisp(address: SocketAddress): Value {
  if (address.family === 'local') return decodeFileName(address.path);
  return new LispVector([...(parseHost(address.host) ?? []), address.port]);
}

function splitVector({ items }: LispVector): { parts: number[]; port: number | undefined } | undefined {
  const size = items.length < IPV6_PARTS ? IPV4_PARTS : IPV6_PARTS;
  const numbers = items.filter((item, at): item is number => {
    return typeof item === 'number' && item >= 0 && item <= (size === IPV4_PARTS && at < size ? 0xff : 0xffff);
  });
  const isWhole = numbers.length === items.length && (items.length === size || items.length === size + 1);
  return isWhole ? { parts: numbers.slice(0, size), port: numbers.at(size) } : undefined;
}

export function addressFromLisp(value: Value): SocketAddress | undefined {
  if (value instanceof LispString) return { family: 'local', path: encodeFileName(value) };
  const split = value instanceof LispVector ? splitVector(value) : undefined;
  return split?.port === undefined ? undefined : addressFromParts(split.parts, split.port);
}

export const formatNetworkAddress = defun('format-network-address', { min: 1, max: 2 }, (address, omitPort) => {
  if (address instanceof LispString) return address;
  if (address instanceof Cons) return typeof address.car === 'number' ? makeString(`<Family ${address.car}>`) : nil;
  const split = address instanceof LispVector ? splitVector(address) : undefined;
  if (split === undefined) return nil;
  const text = hostText(split.parts);
  if (split.port === undefined || omitPort !== nil) return makeString(text);
  return makeString(split.parts.length === IPV4_PARTS ? `${text}:${split.port}` : `[${text}]:${split.port}`);
});
