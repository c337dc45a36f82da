/** The digests, message codes and ciphers of the `gnutls` primitives. The numbers are GnuTLS's. */
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { checkWholeNumber } from '../../object/check.ts';
import { Cons } from '../../object/cons.ts';
import { list, listFrom, listToArray, plistGet } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error, wrongType } from '../../object/signal.ts';
import { LispString, stringFromElements } from '../../object/string.ts';
import { asSymbol, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispBuffer } from '../../text/buffer/buffer.ts';
import { bytesToHash } from '../../text/convert/hash.ts';
import { hostCryptography } from './peer.ts';

type Digest = readonly [name: string, id: number, size: number];
type Cipher = readonly [
  name: string,
  id: number,
  tagSize: number,
  blockSize: number,
  keySize: number,
  vectorSize: number,
];

const DIGESTS: readonly Digest[] = [
  ['MD5', 2, 16],
  ['SHA224', 9, 28],
  ['SHA512', 8, 64],
  ['SHA384', 7, 48],
  ['SHA256', 6, 32],
  ['SHA1', 3, 20],
];

const CIPHERS: readonly Cipher[] = [
  ['3DES-CBC', 3, 0, 8, 24, 8],
  ['AES-256-CFB8', 31, 0, 16, 32, 16],
  ['AES-192-CFB8', 30, 0, 16, 24, 16],
  ['AES-128-CFB8', 29, 0, 16, 16, 16],
  ['CHACHA20-POLY1305', 23, 16, 64, 32, 12],
  ['CAMELLIA-128-CBC', 7, 0, 16, 16, 16],
  ['CAMELLIA-192-CBC', 12, 0, 16, 24, 16],
  ['CAMELLIA-256-CBC', 8, 0, 16, 32, 16],
  ['AES-256-CCM', 20, 16, 16, 32, 12],
  ['AES-128-CCM', 19, 16, 16, 16, 12],
  ['AES-256-GCM', 11, 16, 16, 32, 12],
  ['AES-192-GCM', 39, 16, 16, 24, 12],
  ['AES-128-GCM', 10, 16, 16, 16, 12],
  ['AES-128-CBC', 4, 0, 16, 16, 16],
  ['AES-192-CBC', 9, 0, 16, 24, 16],
  ['AES-256-CBC', 5, 0, 16, 32, 16],
];

function entry(name: string, idKey: string, id: number, type: string, facts: Record<string, Value>): Value {
  const rest = Object.entries(facts).flatMap(([key, value]) => [intern(key), value]);
  return list(intern(name), intern(idKey), id, intern(':type'), intern(type), ...rest);
}

defun('gnutls-digests', { min: 0, max: 0 }, () =>
  listFrom(
    DIGESTS.map(([name, id, size]) =>
      entry(name, ':digest-algorithm-id', id, 'gnutls-digest-algorithm', { ':digest-algorithm-length': size }),
    ),
  ),
);

defun('gnutls-macs', { min: 0, max: 0 }, () =>
  listFrom(
    DIGESTS.map(([name, id, size]) =>
      entry(name, ':mac-algorithm-id', id, 'gnutls-mac-algorithm', {
        ':mac-algorithm-length': size,
        ':mac-algorithm-keysize': size,
        ':mac-algorithm-noncesize': 0,
      }),
    ),
  ),
);

defun('gnutls-ciphers', { min: 0, max: 0 }, () =>
  listFrom(
    CIPHERS.map(([name, id, tagSize, blockSize, keySize, vectorSize]) =>
      entry(name, ':cipher-id', id, 'gnutls-symmetric-cipher', {
        ':cipher-aead-capable': truth(tagSize > 0),
        ':cipher-tagsize': tagSize,
        ':cipher-blocksize': blockSize,
        ':cipher-keysize': keySize,
        ':cipher-ivsize': vectorSize,
      }),
    ),
  ),
);

/** The row that `choice` names by string, symbol, number or description. */
function choose<Row extends Digest | Cipher>(rows: readonly Row[], choice: Value, idKey: string, what: string): Row {
  const id = choice instanceof Cons ? plistGet(choice, intern(idKey)) : choice;
  const name = choice instanceof LispString ? choice.text : asSymbol(choice)?.name;
  return (
    rows.find((row) => row[0] === name || row[1] === id) ?? error(`GnuTLS ${what} is invalid or not found`, choice)
  );
}

/** The bytes of a string, a buffer, (OBJECT START END CODING NOERROR) or (iv-auto SIZE). */
function bytesOf(input: Value): Uint8Array {
  const isWhole = input instanceof LispString || input instanceof LispBuffer;
  if (!isWhole && !(input instanceof Cons)) wrongType('consp', input);
  const [object, start = nil, end = nil, coding = nil, noError = nil] = isWhole ? [input] : listToArray(input);
  if (object === intern('iv-auto')) return hostCryptography().randomBytes(checkWholeNumber(start));
  return bytesToHash(object, start, end, coding, noError).slice();
}

/** The bytes of `key`, which is wiped if it is a string. */
function takeKey(key: Value): Uint8Array {
  const bytes = bytesOf(key);
  const object = key instanceof Cons ? key.car : key;
  if (object instanceof LispString) call1(intern('clear-string'), object);
  return bytes;
}

defun('gnutls-hash-digest', { min: 2, max: 2 }, (method, input) => {
  const [name] = choose(DIGESTS, method, ':digest-algorithm-id', 'digest-method');
  return stringFromElements(hostCryptography().digest(name, bytesOf(input)), false);
});

defun('gnutls-hash-mac', { min: 3, max: 3 }, (method, key, input) => {
  const [name] = choose(DIGESTS, method, ':mac-algorithm-id', 'MAC-method');
  const bytes = bytesOf(input);
  return stringFromElements(hostCryptography().authenticate(name, takeKey(key), bytes), false);
});

for (const direction of ['encrypt', 'decrypt'] as const) {
  defun(`gnutls-symmetric-${direction}`, { min: 4, max: 5 }, (method, keySource, vectorSource, source, extra) => {
    const [name, , tagSize, blockSize, keySize, vectorSize] = choose(CIPHERS, method, ':cipher-id', 'cipher');
    const [vector, input] = [bytesOf(vectorSource), bytesOf(source)];
    const associated = extra === nil ? new Uint8Array(0) : bytesOf(extra);
    const key = takeKey(keySource);
    const fail = (reason: string): never => error(`GnuTLS cipher ${name}/${direction} ${reason}`);
    if (key.length !== keySize) fail(`key length ${key.length} is not equal to the required ${keySize}`);
    if (vector.length !== vectorSize) fail(`IV length ${vector.length} is not equal to the required ${vectorSize}`);
    if (tagSize === 0 && input.length % blockSize !== 0) {
      fail(`input block length ${input.length} is not a multiple of the required ${blockSize}`);
    }
    const algorithm = name === '3DES-CBC' ? 'des-ede3-cbc' : name.toLowerCase();
    const output = hostCryptography().cipher({ algorithm, direction, key, vector, input, tagSize, associated });
    return list(stringFromElements(output ?? fail('failed'), false), stringFromElements(vector, false));
  });
}
