/** A `nats-server` on loopback, for one test. */
import { cast, folderWith, start } from '../../cast/harness.ts';

export async function startServer(...options: string[]) {
  const folder = folderWith();
  let port = '-1';
  let server;
  async function launch() {
    const PATH = `${process.env.PATH}:/usr/sbin`;
    server = start('nats-server', ['-a', '127.0.0.1', '-p', port, '-js', '-sd', folder, ...options], folder, { PATH });
    [, port] = await server.until(/client connections on 127.0.0.1:(\d+)[^]*Server is ready/);
  }
  await launch();
  const url = `nats://127.0.0.1:${port}`;
  return {
    url,
    launch,
    kill: (signal: NodeJS.Signals) => server.kill(signal),
    async startAgent(host: string, cwd: string, ...args: string[]) {
      const agent = cast(cwd, ['host', host, '--nats', url, ...args]);
      await agent.until(/claiming the host/);
      return agent;
    },
  };
}
