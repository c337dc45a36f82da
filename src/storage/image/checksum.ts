/** The checksum of an image. */
import { host } from '../../host/host.ts';
import { Header } from './format.ts';

const POLYNOMIAL = 0xedb88320;

/** The CRC-32 of zlib and gzip. */
export function crc32(bytes: Uint8Array): number {
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
    return remainder;
  });
  let sum = -1;
  for (const byte of bytes) sum = table[(sum ^ byte) & 0xff] ^ (sum >>> 8);
  return ~sum >>> 0;
}

/** In JavaScript that has not been optimised yet, this would take longer than all the rest of a start. */
export function checksumOf(image: Uint8Array): number {
  const covered = image.subarray(4 * (Header.checksum + 1));
  return host.crc32?.(covered) ?? crc32(covered);
}
