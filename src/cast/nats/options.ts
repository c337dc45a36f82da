/** How to reach a NATS server. */

export interface NatsOptions {
  /** `nats://` or `tls://`, with `user:password@` or `token@` if need be. Commas separate the servers of a cluster. */
  readonly url: string;
  readonly user?: string | undefined;
  readonly password?: string | undefined;
  readonly token?: string | undefined;
  /** A `.creds` file, with a JWT and its seed. */
  readonly credsFile?: string | undefined;
  /** A file with an NKey's seed. */
  readonly nkeyFile?: string | undefined;
  /** PEM files. Giving any of them makes TLS a must. */
  readonly caFile?: string | undefined;
  readonly certFile?: string | undefined;
  readonly keyFile?: string | undefined;
}
