/** Digests, ciphers and certificates. Algorithms go by their OpenSSL names. */

export interface CipherRequest {
  readonly algorithm: string;
  readonly direction: 'encrypt' | 'decrypt';
  readonly key: Uint8Array;
  readonly vector: Uint8Array;
  /** For an authenticating cipher, the tag ends the encrypted text. */
  readonly input: Uint8Array;
  readonly tagSize: number;
  readonly associated: Uint8Array;
}

export interface Certificate {
  readonly serialNumber: string;
  /** The parts of a name, each as KEY=VALUE. */
  readonly issuer: readonly string[];
  readonly subject: readonly string[];
  /** In milliseconds since the epoch. */
  readonly validFrom: number;
  readonly validTo: number;
  readonly keyType: string;
  readonly keyBits: number;
  /** The public key and the whole certificate in DER. */
  readonly publicKey: Uint8Array;
  readonly encoded: Uint8Array;
  readonly pem: string;
}

export interface Cryptography {
  randomBytes(count: number): Uint8Array;
  digest(algorithm: string, input: Uint8Array): Uint8Array;
  authenticate(algorithm: string, key: Uint8Array, input: Uint8Array): Uint8Array;
  /** Gives `undefined` if the text is not authentic. */
  cipher(request: CipherRequest): Uint8Array | undefined;
  /** Reads DER or PEM, and gives `undefined` for anything else. */
  parseCertificate(encoded: Uint8Array): Certificate | undefined;
}
