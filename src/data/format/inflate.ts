/** Decompressing gzip and zlib data. The library inflates; the checksums are verified here. */
import { library } from '../../host/libraries.ts';

export interface Inflated {
  readonly bytes: Uint8Array;
  /** Whether the data ended as it should, with the right checksum. */
  readonly isComplete: boolean;
  /** How many bytes of the input were not used, if it is not complete. */
  readonly unusedCount: number;
}

const CHUNK_SIZE = 16 * 1024;
const CRC_POLYNOMIAL = 0xedb88320;
const ADLER_MODULUS = 65521;

function crc32(bytes: Uint8Array): number {
  const table = new Int32Array(256).map((_, byte) => {
    let rest = byte;
    for (let bit = 0; bit < 8; bit++) rest = (rest >>> 1) ^ (rest & 1 ? CRC_POLYNOMIAL : 0);
    return rest;
  });
  let crc = -1;
  for (const byte of bytes) crc = table[(crc ^ byte) & 0xff] ^ (crc >>> 8);
  return ~crc;
}

function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (const byte of bytes) {
    low = (low + byte) % ADLER_MODULUS;
    high = (high + low) % ADLER_MODULUS;
  }
  return (high << 16) | low;
}

/** The library does not tell where a stream ends, and anything may follow it, so the checksum is sought. */
function hasChecksum(input: Uint8Array, output: Uint8Array, isGzip: boolean): boolean {
  const view = new DataView(input.buffer, input.byteOffset, input.byteLength);
  const checksum = isGzip ? crc32(output) : adler32(output);
  for (let at = input.length - (isGzip ? 8 : 4); at >= 0; at--) {
    if (view.getInt32(at, isGzip) !== checksum) continue;
    if (!isGzip || view.getUint32(at + 4, true) === output.length) return true;
  }
  return false;
}

function joined(chunks: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((total, chunk) => total + chunk.length, 0));
  let end = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, end);
    end += chunk.length;
  }
  return bytes;
}

/** Of a gzip file with several members, only the first counts. */
export function inflate(input: Uint8Array): Inflated {
  const { Gunzip, Unzlib } = library('fflate');
  const isGzip = input[0] === 0x1f && input[1] === 0x8b;
  const chunks: Uint8Array[] = [];
  let target = chunks;
  const stream = new (isGzip ? Gunzip : Unzlib)((chunk) => target.push(chunk));
  if (stream instanceof Gunzip) stream.onmember = () => (target = []);
  let used = 0;
  try {
    for (; used < input.length && target === chunks; used += CHUNK_SIZE) {
      stream.push(input.subarray(used, used + CHUNK_SIZE));
    }
    if (target === chunks) stream.push(new Uint8Array(0), true);
  } catch (fault) {
    // The library's errors have a code. Whether what came before is whole, the checksum decides.
    if (!(fault instanceof Error && 'code' in fault)) throw fault;
  }
  const bytes = joined(chunks);
  return { bytes, isComplete: hasChecksum(input, bytes, isGzip), unusedCount: Math.max(input.length - used, 0) };
}
