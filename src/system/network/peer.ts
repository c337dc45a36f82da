/** Describing a TLS session and its certificates, in the terms that the Network Security Manager checks. */
import { defun } from '../../eval/define.ts';
import { hostTextToBytes } from '../../host/bytes.ts';
import type { TlsSession } from '../../host/channels.ts';
import type { Certificate, Cryptography } from '../../host/cryptography.ts';
import { host } from '../../host/host.ts';
import { checkString, checkSymbol } from '../../object/check.ts';
import { listFrom } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { checkProcess } from '../process/table.ts';

type Facts = Record<string, Value | string | undefined>;

/** For each warning: its bit in a verification code, and its description. */
const WARNINGS: Readonly<Partial<Record<string, readonly [number, string]>>> = {
  ':invalid': [0x2, 'certificate could not be verified'],
  ':revoked': [0x20, 'certificate was revoked (CRL)'],
  ':self-signed': [0, 'certificate signer was not found (self-signed)'],
  ':unknown-ca': [0x40, 'the certificate was signed by an unknown and therefore untrusted authority'],
  ':not-ca': [0x80, 'certificate signer is not a CA'],
  ':insecure': [0x100, 'certificate was signed with an insecure algorithm'],
  ':not-activated': [0x200, 'certificate is not yet activated'],
  ':expired': [0x400, 'certificate has expired'],
  ':no-host-match': [0, 'certificate host does not match hostname'],
  ':signature-failure': [0x800, 'certificate signature could not be verified'],
  ':revocation-data-superseded': [0x1000, 'certificate revocation data are old and have been superseded'],
  ':revocation-data-issued-in-future': [0x8000, 'certificate revocation data have a future issue date'],
  ':signer-constraints-failure': [0x10000, 'certificate signer constraints were violated'],
  ':purpose-mismatch': [0x40000, 'certificate does not match the intended purpose'],
  ':missing-ocsp-status': [
    0x80000,
    'certificate requires the server to send a OCSP certificate status, but no status was received',
  ],
  ':invalid-ocsp-status': [0x100000, 'the received OCSP certificate status is invalid'],
};

/** The warning for each of the host's reasons to distrust a chain. Any other is an unknown authority. */
const WARNINGS_BY_REASON: Readonly<Partial<Record<string, string>>> = {
  CERT_REVOKED: ':revoked',
  INVALID_CA: ':not-ca',
  CERT_NOT_YET_VALID: ':not-activated',
  CERT_HAS_EXPIRED: ':expired',
  CERT_SIGNATURE_FAILURE: ':signature-failure',
  CRL_HAS_EXPIRED: ':revocation-data-superseded',
  CRL_NOT_YET_VALID: ':revocation-data-issued-in-future',
  PATH_LENGTH_EXCEEDED: ':signer-constraints-failure',
  INVALID_PURPOSE: ':purpose-mismatch',
};

/** Signature algorithms, by the bytes of their identifiers. */
const SIGNATURES: Readonly<Partial<Record<string, string>>> = {
  '2a864886f70d010102': 'RSA-MD2',
  '2a864886f70d010104': 'RSA-MD5',
  '2a864886f70d010105': 'RSA-SHA1',
  '2a864886f70d01010a': 'RSA-PSS-SHA256',
  '2a864886f70d01010b': 'RSA-SHA256',
  '2a864886f70d01010c': 'RSA-SHA384',
  '2a864886f70d01010d': 'RSA-SHA512',
  '2a8648ce380403': 'DSA-SHA1',
  '2a8648ce3d0401': 'ECDSA-SHA1',
  '2a8648ce3d040302': 'ECDSA-SHA256',
  '2a8648ce3d040303': 'ECDSA-SHA384',
  '2a8648ce3d040304': 'ECDSA-SHA512',
  '2b6570': 'EdDSA-Ed25519',
};

/** The least size of an RSA key and of a curve for each level of security. */
const LEVELS = [
  ['Ultra', 8192, 384],
  ['High', 3072, 256],
  ['Medium', 2048, 224],
  ['Legacy', 1776, 192],
  ['Low', 1024, 160],
] as const;

export function hostCryptography(): Cryptography {
  return host.cryptography ?? error('This host has no cryptography');
}

function chainWarnings({ distrust }: TlsSession): string[] {
  return distrust === undefined ? [] : [WARNINGS_BY_REASON[distrust] ?? ':unknown-ca', ':invalid'];
}

export function verificationCode(session: TlsSession): number {
  return chainWarnings(session).reduce((code, warning) => code | (WARNINGS[warning]?.[0] ?? 0), 0);
}

function hex(bytes: Uint8Array, separator: string): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(separator);
}

/** The contents of the first element of `der`, and what follows that element. */
function splitElement(der: Uint8Array): [contents: Uint8Array, rest: Uint8Array] {
  const start = der[1] < 0x80 ? 2 : 2 + (der[1] & 0x7f);
  const length = der[1] < 0x80 ? der[1] : der.subarray(2, start).reduce((total, byte) => total * 256 + byte, 0);
  return [der.subarray(start, start + length), der.subarray(start + length)];
}

function certificateFacts(certificate: Certificate): Facts {
  const { keyType, keyBits, publicKey, encoded } = certificate;
  const fingerprint = (name: string, bytes: Uint8Array): string =>
    `${name}:${hex(hostCryptography().digest(name, bytes), ':')}`;
  const day = (time: number): string => new Date(time).toISOString().slice(0, 10);
  const [signed, afterSigned] = splitElement(splitElement(encoded)[0]);
  const isCurve = keyType.startsWith('e');
  return {
    ':version': signed[0] === 0xa0 ? signed[4] + 1 : 1,
    ':serial-number': certificate.serialNumber
      .toLowerCase()
      .replace(/^(?=[89a-f])/, '00')
      .replace(/..(?=.)/g, '$&:'),
    ':issuer': certificate.issuer.join(','),
    ':valid-from': day(certificate.validFrom),
    ':valid-to': day(certificate.validTo),
    ':subject': certificate.subject.join(','),
    ':public-key-algorithm': keyType === 'ec' ? 'EC/ECDSA' : keyType.toUpperCase(),
    ':certificate-security-level': LEVELS.find((level) => keyBits >= level[isCurve ? 2 : 1])?.[0] ?? 'Weak',
    ':signature-algorithm': SIGNATURES[hex(splitElement(splitElement(afterSigned)[0])[0], '')] ?? 'UNKNOWN',
    ':public-key-id': fingerprint('sha1', publicKey),
    ':public-key-id-sha256': fingerprint('sha256', publicKey),
    ':certificate-id': fingerprint('sha1', encoded),
    ':pem': certificate.pem,
  };
}

/** A suite's name is TLS_EXCHANGE_WITH_CIPHER_HASH, without the exchange from TLS 1.3 on. */
function sessionFacts({ suite, protocol, exchange }: TlsSession): Facts {
  const [, keyExchange = 'ECDHE_RSA', cipher = '', hash = ''] = /^TLS_(?:(.*)_WITH_)?(.*)_([^_]*)$/.exec(suite) ?? [];
  const isAuthenticated = /GCM|CCM|POLY/.test(suite);
  return {
    ':diffie-hellman-prime-bits': exchange?.type === 'DH' ? exchange.bits : undefined,
    ':key-exchange': keyExchange.replaceAll('_', '-'),
    ':protocol': protocol === 'TLSv1' ? 'TLS1.0' : protocol.replace('v', ''),
    ':cipher': cipher.replaceAll('_', '-'),
    ':mac': isAuthenticated ? 'AEAD' : hash.replace(/^SHA$/, 'SHA1'),
    ':encrypt-then-mac': nil,
    // The host's library refuses a server that renegotiates in the old way.
    ':safe-renegotiation': protocol === 'TLSv1.3' ? undefined : t,
  };
}

function toPlist(facts: Facts): Value {
  return listFrom(
    Object.entries(facts).flatMap(([key, value]) =>
      value === undefined ? [] : [intern(key), typeof value === 'string' ? makeString(value) : value],
    ),
  );
}

defun('gnutls-peer-status', { min: 1, max: 1 }, (process) => {
  const session = checkProcess(process).tls;
  if (session === undefined) return nil;
  const chain = session.chain.flatMap((encoded) => hostCryptography().parseCertificate(encoded) ?? []);
  const own = chain.at(0);
  const warnings = [
    ...(own !== undefined && own.issuer.join() === own.subject.join() ? [':self-signed'] : []),
    ...(session.hostMatches ? [] : [':no-host-match']),
    ...chainWarnings(session),
  ];
  const certificates = chain.map((certificate) => toPlist(certificateFacts(certificate)));
  return toPlist({
    ':warnings': listFrom(warnings.map(intern)) ?? undefined,
    ':certificates': listFrom(certificates) ?? undefined,
    ':certificate': certificates.at(0),
    ...sessionFacts(session),
  });
});

defun('gnutls-peer-status-warning-describe', { min: 1, max: 1 }, (warning) => {
  const description = WARNINGS[checkSymbol(warning).name]?.[1];
  return description === undefined ? nil : makeString(description);
});

defun('gnutls-format-certificate', { min: 1, max: 1 }, (pem) => {
  const certificate = hostCryptography().parseCertificate(hostTextToBytes(checkString(pem).text));
  if (certificate === undefined) return error('gnutls-format-certificate error: not a certificate in PEM');
  const lines = Object.entries(certificateFacts(certificate)).map(([key, value]) => {
    const label = key
      .slice(1)
      .replaceAll('-', ' ')
      .replace(/^./, (first) => first.toUpperCase());
    return key !== ':pem' && (typeof value === 'string' || typeof value === 'number') ? `\t${label}: ${value}\n` : '';
  });
  return makeString(`X.509 Certificate Information:\n${lines.join('')}`);
});
