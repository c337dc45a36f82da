/** `eland cast` across agents, from outside. */
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { nkeys } from '@nats-io/transport-node';
import { expect, test } from 'vitest';
import { cast, castToEnd, examples, folderWith, JOKE, subarchitecture } from '../../cast/harness.ts';
import { startServer } from './server.ts';

test('the comedy tells its joke across two agents, twice', async () => {
  const server = await startServer();
  const comedy = path.join(examples, 'comedy');
  const agents = await Promise.all(['stage', 'house'].map((host) => server.startAgent(host, comedy)));
  for (let run = 0; run < 2; run++) {
    const result = await castToEnd(comedy, ['run', 'comedy.cast', '--nats', server.url]);
    expect(result).toMatchObject({
      status: 0,
      stderr: '',
      lines: expect.arrayContaining([JOKE, '[funny.man] a stick']),
    });
  }
  expect(await Promise.all(agents.map((agent) => agent.kill('SIGINT')))).toEqual([0, 0]);
  expect(agents.map(({ stdout }) => [stdout.includes('[funny.man]'), stdout.includes(JOKE)])).toEqual([
    [true, false],
    [false, true],
  ]);
});

test('a missing agent, and a class that is not on the path of its agent, are reported first', async () => {
  const server = await startServer();
  await server.startAgent('bare', folderWith());
  const folder = folderWith({
    'main.cast': 'COMPONENT JS a A\nCOMPONENT bare JS b A\nCOMPONENT nobody JS c A',
    'A.mjs': 'console.log("ran"); export default {}',
  });
  const stderr = expect.stringMatching(/on bare, b: .*no A.js.*\n.*c: no agent claims the host nobody/);
  expect(await castToEnd(folder, ['run', 'main.cast', '--nats', server.url])).toMatchObject({
    status: 1,
    stdout: '',
    stderr,
  });
  expect((await castToEnd(folder, ['host', 'bare', '--nats', server.url])).stderr).toContain('another agent claims');
});

test('memories outlast a run, without its locks, until --fresh', async () => {
  const { url } = await startServer();
  const folder = folderWith({
    'main.cast': subarchitecture('s', 'JS MG $ID A'),
    'A.mjs': `export default { async run(cast) {
      const before = await cast.query('Note');
      await cast.lock(await cast.add('Note', 0), 'read');
      cast.print('found ' + before.length);
    } }`,
  });
  const runs = [
    ['a', '0'],
    ['b', '1'],
    ['c', '0', '--fresh'],
  ];
  for (const [ID, count, ...flags] of runs) {
    const system = cast(folder, ['run', 'main.cast', '--nats', url, ...flags], { ID });
    expect((await system.until(/found (\d+)/))[1]).toBe(count);
    if (ID === 'a') {
      expect((await castToEnd(folder, ['run', 'main.cast', '--nats', url], { ID })).stderr).toContain(
        'running already',
      );
    }
    expect(await system.kill('SIGINT')).toBe(0);
  }
});

const WRITES = `
  const TOTAL = 10000;
  export const Writer = { async run(cast) {
    const present = new Set((await cast.query('Item')).map(({ id }) => id));
    cast.print('found ' + present.size);
    if (!(await cast.tryLock('pen'))) throw new Error('the pen is still locked');
    const ids = Array.from({ length: TOTAL }, (_, id) => String(id)).filter((id) => !present.has(id)).values();
    // It holds back the last writes until the test has made its trouble.
    const fs = await import('node:fs');
    await Promise.all(Array.from({ length: 16 }, async () => {
      for (let next = ids.next(); !next.done; next = ids.next()) {
        while (next.value >= 9000 && !fs.existsSync('go')) await cast.sleep(20);
        await cast.add('Item', cast.args['--pad'] + next.value + process.pid, { id: next.value });
        cast.print('acknowledged ' + next.value + ' ' + process.pid);
      }
    }));
  } };
  export const Auditor = { async start(cast) {
    await cast.add('Pen', null, { id: 'pen' });
    let events = 0;
    await cast.subscribe({ type: 'Item' }, async () => {
      if (++events < TOTAL) return;
      const items = await cast.query('Item');
      cast.print('stored ' + JSON.stringify(items.map(({ data, version }) => data + '@' + version)));
      await cast.shutdown();
    });
  } };`;

test.each(['the agent', 'the server'])('no acknowledged write is lost when %s is killed', async (victim) => {
  const server = await startServer();
  const folder = folderWith({
    'main.cast': subarchitecture('s', 'JS MG auditor Auditor@Writes', 'far JS MG writer Writer@Writes --pad item'),
    'Writes.mjs': WRITES,
  });
  const agent = await server.startAgent('far', folder);
  const system = cast(folder, ['run', 'main.cast', '--nats', server.url, '--agent-timeout', '5']);
  await agent.until(/acknowledged 3000 /);
  await (victim === 'the agent' ? agent : server).kill('SIGKILL');
  execFileSync('touch', [path.join(folder, 'go')]);
  if (victim === 'the agent') await server.startAgent('far', folder);
  else await server.launch();
  expect(await system.status).toBe(0);

  // The data names the process that wrote it, so a write that was lost and made again would show.
  const stored = new Set(JSON.parse(/stored (.*)/.exec(system.stdout)[1]));
  const acknowledged = Array.from(
    agent.stdout.matchAll(/acknowledged (\d+) (\d+)\n/g),
    ([, id, pid]) => `item${id}${pid}@0`,
  );
  expect(stored.size).toBe(10_000);
  expect(acknowledged.length).toBeGreaterThan(2900);
  expect(acknowledged.filter((item) => !stored.has(item))).toEqual([]);
  if (victim === 'the agent') expect(system.stderr).toMatch(/agent of far does not answer[^]*writer crashed/);
  else
    expect(system.stderr).toBe(
      'eland cast: lost the connection to NATS; trying again\neland cast: connected to NATS again\n',
    );
});

test('Ctrl-C ends a system and its agent while the server is away', async () => {
  const server = await startServer();
  const folder = folderWith({
    'main.cast': 'COMPONENT far JS a A',
    'A.mjs': 'export default { run: (cast) => cast.print("running"), stop: (cast) => cast.print("stopping") }',
  });
  const agent = await server.startAgent('far', folder);
  const system = cast(folder, ['run', 'main.cast', '--nats', server.url]);
  await system.until(/running/);
  await server.kill('SIGTERM');
  expect([await system.kill('SIGINT'), await agent.kill('SIGINT')]).toEqual([0, 0]);
  expect(agent.stdout).toContain('[a] stopping');
});

test('credentials and TLS are used, and a password is never shown', async () => {
  const key = nkeys.createUser();
  const folder = folderWith({
    'main.cast': 'COMPONENT JS a A',
    'A.mjs': 'export default { run: (cast) => cast.shutdown(9) }',
    seed: `${Buffer.from(key.getSeed())}\n`,
    'nats.conf': `authorization { users: [{ user: ann, password: "s3@cret" }, { nkey: ${key.getPublicKey()} }] }`,
  });
  const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=IP:127.0.0.1,DNS:localhost'];
  const newKey = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', 'key.pem'];
  execFileSync('openssl', ['req', '-x509', ...newKey, '-out', 'cert.pem', ...subject], {
    cwd: folder,
    stdio: 'ignore',
  });
  const tls = [
    '--tlsverify',
    '--tlscacert',
    `${folder}/cert.pem`,
    '--tlscert',
    `${folder}/cert.pem`,
    '--tlskey',
    `${folder}/key.pem`,
  ];
  const { url } = await startServer('-c', `${folder}/nats.conf`, ...tls);
  const mine = ['--tls-cert', 'cert.pem', '--tls-key', 'key.pem'];
  const run = (user, ...flags) =>
    castToEnd(folder, ['run', 'main.cast', '--nats', url.replace('//', `//${user}`), ...mine, ...flags]);
  expect((await run('ann:s3%40cret@', '--tls-ca', 'cert.pem')).status).toBe(9);
  expect((await run('', '--tls-ca', 'cert.pem', '--nkey', 'seed')).status).toBe(9);
  expect(await run('ann:s3%40cret@')).toMatchObject({ status: 1, stderr: expect.stringMatching(/self.signed/) });
  const { status, stderr } = await run('ann:wrong@', '--tls-ca', 'cert.pem');
  expect([status, /Authorization/.test(stderr), stderr.includes('wrong')]).toEqual([1, true, false]);
});
