import { jetstream } from '@nats-io/jetstream';
import { headers } from '@nats-io/transport-node';
import { expect, onTestFinished, test } from 'vitest';
import { MemoryAccess } from '../../../src/cast/memory/access.ts';
import { Memories } from '../../../src/cast/memory/memories.ts';
import { Connection } from '../../../src/cast/nats/connection.ts';
import { NatsStore, prepareStream } from '../../../src/cast/nats/store.ts';
import { describeContract } from '../../cast/contract.ts';
import { startServer } from './server.ts';

async function openHost(url: string) {
  const connection = await Connection.open({ url }, console.error);
  await prepareStream(connection, 'a.system', false);
  const store = await NatsStore.open(connection, 'a.system', console.error);
  onTestFinished(() => {
    store.close();
    return connection.close();
  });
  const memories = new Memories(store);
  return { connection, memories, access: new MemoryAccess(memories, 'ann', new AbortController().signal) };
}

describeContract(async () => {
  const { url } = await startServer();
  return [(await openHost(url)).memories, (await openHost(url)).memories];
});

test('the stored format 1 is read, and a later one is refused by name', async () => {
  const { connection, access } = await openHost((await startServer()).url);
  const store = (id, record) => {
    const header = headers();
    header.set('Cast-Record', record);
    return jetstream(connection.client).publish(`eland.cast.log.a=002esystem.entry.s.${id}`, '{"n":1}', {
      headers: header,
    });
  };
  const entry = '{"id":"x y","subarchitecture":"s","type":"Note","version":4,"operation":"overwrite","source":"bob"}';
  await store('x=0020y', `{"format":1,"entry":${entry}}`);
  const found = { id: 'x y', subarchitecture: 's', type: 'Note', version: 4, data: { n: 1 } };
  expect(await access.query('s', 'Note', Infinity)).toEqual([found]);
  await store('z', '{"format":2}');
  await expect(access.get({ id: 'z', subarchitecture: 's' })).rejects.toThrow(/format 2, which needs a newer Eland/);
});

test('an entry that the server would not take is an error', async () => {
  const { access } = await openHost((await startServer()).url);
  const address = { id: 'x', subarchitecture: 's' };
  await expect(access.add(address, 'Note', 'x'.repeat(1 << 20))).rejects.toMatchObject({ code: 'too-large' });
  expect(await access.add(address, 'Note', 'x'.repeat(1_000_000))).toBe(0);
});

test('an entry outlives the history that is kept of it', async () => {
  const server = await startServer();
  const { access } = await openHost(server.url);
  const address = { id: 'x', subarchitecture: 's' };
  await access.add(address, 'Note', 0);
  for (let count = 1; count <= 1100; count++) await access.overwrite(address, count);
  await server.kill('SIGKILL');
  await server.launch();
  expect(await (await openHost(server.url)).access.query('s', 'Note', 9)).toMatchObject([
    { version: 1100, data: 1100 },
  ]);
});
