/** Cryptography from Node's OpenSSL. */
import type { CipherGCMTypes, X509Certificate } from 'node:crypto';
import type { Certificate, CipherRequest, Cryptography } from '../../host/cryptography.ts';
import { builtin } from './builtins.ts';

const EDWARDS_BITS = 256;

function joined(...pieces: Uint8Array[]): Uint8Array {
  return new Uint8Array(Buffer.concat(pieces));
}

function runCipher({ algorithm, direction, key, vector, input, tagSize, associated }: CipherRequest): Uint8Array {
  const { createCipheriv, createDecipheriv } = builtin('crypto');
  if (tagSize === 0) {
    const plain = (direction === 'encrypt' ? createCipheriv : createDecipheriv)(algorithm, key, vector);
    plain.setAutoPadding(false);
    return joined(plain.update(input), plain.final());
  }
  // All authenticating ciphers have the methods of this one.
  const name = algorithm as CipherGCMTypes;
  if (direction === 'encrypt') {
    const cipher = createCipheriv(name, key, vector, { authTagLength: tagSize });
    cipher.setAAD(associated, { plaintextLength: input.length });
    return joined(cipher.update(input), cipher.final(), cipher.getAuthTag());
  }
  const text = input.subarray(0, -tagSize);
  const decipher = createDecipheriv(name, key, vector, { authTagLength: tagSize });
  decipher.setAuthTag(input.subarray(-tagSize));
  decipher.setAAD(associated, { plaintextLength: text.length });
  return joined(decipher.update(text), decipher.final());
}

function describe(certificate: X509Certificate): Certificate {
  const { publicKey } = certificate;
  return {
    serialNumber: certificate.serialNumber,
    issuer: certificate.issuer.split('\n'),
    subject: certificate.subject.split('\n'),
    validFrom: Date.parse(certificate.validFrom),
    validTo: Date.parse(certificate.validTo),
    keyType: publicKey.asymmetricKeyType ?? '',
    keyBits: certificate.toLegacyObject().bits ?? EDWARDS_BITS,
    publicKey: new Uint8Array(publicKey.export({ type: 'spki', format: 'der' })),
    encoded: new Uint8Array(certificate.raw),
    pem: certificate.toString(),
  };
}

/** OpenSSL refuses bad input with errors of many kinds, none of them an errno. */
function unlessRefused<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export const cryptography: Cryptography = {
  randomBytes: (count) => new Uint8Array(builtin('crypto').randomBytes(count)),
  digest: (algorithm, input) => new Uint8Array(builtin('crypto').createHash(algorithm).update(input).digest()),
  authenticate: (algorithm, key, input) =>
    new Uint8Array(builtin('crypto').createHmac(algorithm, key).update(input).digest()),
  cipher: (request) => unlessRefused(() => runCipher(request)),
  parseCertificate: (encoded) => unlessRefused(() => describe(new (builtin('crypto').X509Certificate)(encoded))),
};
