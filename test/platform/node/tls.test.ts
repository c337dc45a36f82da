/** TLS against a server on loopback. Its certificate is made with `openssl`, where there is one. */
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { evaluate } from './run.ts';

describe.runIf(spawnSync('openssl', ['version']).status === 0)('a TLS client', () => {
  let directory;
  let server;

  beforeAll(async () => {
    directory = mkdtempSync(join(tmpdir(), 'eland-'));
    const request = 'req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=localhost -days 2';
    spawnSync('openssl', request.split(' '), { cwd: directory });
    const [key, cert] = ['key.pem', 'cert.pem'].map((name) => readFileSync(join(directory, name)));
    server = createServer({ key, cert }, (socket) => socket.on('error', () => socket.destroy()).pipe(socket));
    await once(server.listen(0, '127.0.0.1'), 'listening');
  });

  afterAll(() => {
    server.close();
    rmSync(directory, { recursive: true });
  });

  async function negotiate(parameters, nowait = 'nil') {
    const form = `(condition-case failure
      (let ((client (make-network-process :name "client" :host 'local :service ${server.address().port}
                      :buffer (current-buffer) :nowait ${nowait} :tls-parameters '(gnutls-x509pki ${parameters}))))
        (process-send-string client "echo")
        (accept-process-output client 10)
        (let ((status (gnutls-peer-status client)))
          (princ (list (buffer-string) (plist-get status :warnings) (plist-get status :protocol)
                       (plist-get (plist-get status :certificate) :signature-algorithm)))))
      (error (princ (cadr failure))))`;
    return (await evaluate(form, { cwd: directory })).stdout;
  }

  test.each(['nil', 't'])('talks to a server that it trusts, with :nowait %s', async (nowait) => {
    const result = await negotiate(':hostname "localhost" :trustfiles ("cert.pem") :verify-error t', nowait);
    expect(result).toBe('(echo (:self-signed) TLS1.3 RSA-SHA256)');
  });

  test('reports what is wrong with a certificate', async () => {
    const result = await negotiate(':hostname "other"');
    expect(result).toBe('(echo (:self-signed :no-host-match :unknown-ca :invalid) TLS1.3 RSA-SHA256)');
  });

  test('refuses an unknown authority', async () => {
    const result = await negotiate(':hostname "localhost" :verify-error t');
    expect(result).toBe('Certificate validation failed localhost, verification code 42');
  });

  test('refuses another name', async () => {
    const result = await negotiate(':hostname "other" :trustfiles ("cert.pem") :verify-error t');
    expect(result).toBe('The x509 certificate does not match "other"');
  });
});
