/** What working memories and tasks must do on every transport. */
import { expect, onTestFinished, test, vi } from 'vitest';
import { Services } from '../../src/cast/component/services.ts';
import type { Memories } from '../../src/cast/memory/memories.ts';

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 5 });
const fails = (promise, code) => expect(promise).rejects.toMatchObject({ code });

/** `open` gives the memories of a new system, as two hosts see them. */
export function describeContract(open: () => Promise<[Memories, Memories]>) {
  async function setUp(managerClass = 'AlwaysPositiveTaskManager') {
    const hosts = await open();
    const describe = (id, role, subarchitecture, name = 'Test') =>
      ({ id, role, subarchitecture, language: 'JS', class: name, host: 'localhost', args: {} }) as const;
    const managers = new Map(['one', 'two'].map((name) => [name, describe(`${name}_tm`, 'TM', name, managerClass)]));
    function join(id, host, role = 'MG', subarchitecture: string | null = 'one') {
      const life = new AbortController();
      const events = [];
      const surroundings = { memories: hosts[host], managers, print: vi.fn(), shutdown: vi.fn() };
      const deliver = (method, params) => events.push({ method, ...params });
      const services = new Services(describe(id, role, subarchitecture), surroundings, life.signal, deliver);
      onTestFinished(() => life.abort());
      const call = async (method, params = {}) => services.serve(method, params);
      return Object.assign(call, { events, life, services });
    }
    const settled = async () => {
      for (const memories of hosts) await memories.catchUp();
    };
    return { ann: join('ann', 0), bob: join('bob', 1), join, hosts, settled };
  }
  const at = { id: 'x' };
  const note = (data: unknown = 1, id = 'x') => ({ id, type: 'Note', data });

  test('entries are copied in and out, under any id', async () => {
    const { ann, bob } = await setUp();
    const data = { text: 'é\n😀', list: [1, null, false] };
    for (const id of ['a.b', '*', '>', 'a b\r\n', '=002a', 'é😀', '\ud800']) {
      expect(await ann('add', note(data, id))).toEqual({ id, subarchitecture: 'one', version: 0 });
      const entry = await bob('get', { id });
      expect(entry).toEqual({ id, subarchitecture: 'one', type: 'Note', version: 0, data });
      entry.data.list.pop();
      expect((await bob('get', { id })).data).toEqual(data);
    }
    expect((await ann('add', { type: 'Note' })).id).not.toBe((await ann('add', { type: 'Note' })).id);
  });

  test('an id must be new to add, and present otherwise', async () => {
    const { ann, bob } = await setUp();
    for (const method of ['get', 'overwrite', 'delete', 'lock', 'unlock']) await fails(ann(method, at), 'missing');
    expect(await bob('exists', at)).toBe(false);
    await ann('add', note());
    expect(await bob('exists', at)).toBe(true);
    await fails(bob('add', note()), 'exists');
    await bob('add', { ...note(), subarchitecture: 'two' });
    await fails(ann('get', { ...at, subarchitecture: 'three' }), 'unknown-subarchitecture');
    await fails(ann('add', { id: 5, type: 'Note' }), 'invalid');
    await fails(ann('toString'), 'invalid');
  });

  test('versions rise, go on after a delete, and must have been seen', async () => {
    const { ann, bob } = await setUp();
    await ann('add', note());
    await fails(bob('overwrite', note(2)), 'consistency');
    await bob('get', at);
    expect(await ann('overwrite', note(3))).toBe(1);
    await fails(bob('overwrite', note(4)), 'consistency');
    await bob('query', { type: 'Note' });
    expect(await bob('overwrite', note(5))).toBe(2);
    await ann('delete', at);
    expect((await bob('add', note(6))).version).toBe(3);
    await fails(ann('overwrite', note(7)), 'consistency');
  });

  test('of racing writers one wins, and no increment is lost', async () => {
    const { ann, bob } = await setUp();
    const adds = await Promise.allSettled([ann('add', note(0)), bob('add', note(0))]);
    expect(adds.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    const count = async (component) => {
      for (let done = 0; done < 25;) {
        const { data } = await component('get', at);
        await component('overwrite', note(data + 1)).then(
          () => done++,
          (error) => expect(error.code).toBe('consistency'),
        );
      }
    };
    await Promise.all([count(ann), count(bob)]);
    expect(await ann('get', at)).toMatchObject({ data: 50, version: 50 });
  });

  test('a query gives a type, the newest first', async () => {
    const { ann, bob } = await setUp();
    for (const id of ['a', 'b', 'c', 'd']) await ann('add', note(0, id));
    await ann('add', { id: 'e', type: 'Other' });
    await ann('add', { ...note(0, 'f'), subarchitecture: 'two' });
    await ann('overwrite', note(1, 'b'));
    await ann('delete', { id: 'c' });
    await ann('lock', { id: 'a' });
    const ids = async (params) => (await bob('query', { type: 'Note', ...params })).map(({ id }) => id);
    expect(await ids({})).toEqual(['b', 'd', 'a']);
    expect(await ids({ limit: 2 })).toEqual(['b', 'd']);
    expect(await ids({ subarchitecture: 'two' })).toEqual(['f']);
  });

  test('each level of lock guards more', async () => {
    const { ann, bob, settled } = await setUp();
    await ann('add', note());
    await ann('lock', at);
    await bob('get', at);
    await fails(bob('overwrite', note()), 'locked');
    await fails(bob('unlock', at), 'not-locked');
    await bob('delete', at);

    await ann('add', note());
    await ann('lock', { ...at, level: 'delete' });
    await fails(bob('delete', at), 'locked');
    expect((await bob('get', at)).data).toBe(1);

    await ann('lock', { ...at, level: 'read' });
    const reads = [bob('get', at), bob('query', { type: 'Note' })];
    await settled();
    await ann('overwrite', note('finished'));
    await ann('unlock', at);
    expect(await Promise.all(reads)).toMatchObject([{ data: 'finished' }, [{ data: 'finished' }]]);
    await fails(bob('delete', at), 'locked');
  });

  test('locks are re-entrant, and wait or try', async () => {
    const { ann, bob } = await setUp();
    await ann('add', note(0));
    await ann('lock', at);
    expect(await ann('lock', { ...at, wait: false })).toBe(true);
    await ann('unlock', at);
    expect(await bob('lock', { ...at, wait: false })).toBe(false);
    await ann('unlock', at);
    const count = async (component) => {
      for (let turn = 0; turn < 15; turn++) {
        await component('lock', at);
        await component('overwrite', note((await component('get', at)).data + 1));
        await component('unlock', at);
      }
    };
    await Promise.all([count(ann), count(bob)]);
    expect((await ann('get', at)).data).toBe(30);
  });

  test('a wait ends with the lock of a crashed owner, with the entry, or with the waiter', async () => {
    const { ann, bob, join, hosts } = await setUp();
    await ann('add', note());
    await ann('lock', at);
    const waiting = bob('lock', at);
    await hosts[0].releaseLocks((owner) => owner === 'ann');
    expect(await waiting).toBe(true);
    const cy = join('cy', 0);
    const ends = [fails(cy('lock', at), 'stopped'), fails(ann('lock', at), 'missing')];
    cy.life.abort();
    await ends[0];
    await bob('delete', at);
    await ends[1];
  });

  test('filters pick changes, which come in order and without data', async () => {
    const { ann, bob, join, settled } = await setUp();
    await ann('add', note(0, 'before'));
    const filters = [
      {},
      { scope: 'global' },
      { subarchitecture: 'two' },
      { operation: 'delete' },
      { source: 'cy', scope: 'global' },
      { id: 'y', type: 'Note', scope: 'global' },
      { type: 'Other' },
    ];
    for (const [subscription, filter] of filters.entries()) await bob('subscribe', { subscription, filter });
    await Promise.all([ann('add', note()), ann('lock', at), ann('overwrite', note()), ann('delete', at)]);
    await join('cy', 0, 'UM', 'two')('add', note(0, 'y'));
    await settled();
    const heard = (index) =>
      bob.events
        .filter(({ subscription }) => subscription === index)
        .map(({ change }) => change.operation[0] + change.id);
    expect(filters.map((_, index) => heard(index).join())).toEqual([
      'ax,ox,dx',
      'ax,ox,dx,ay',
      'ay',
      'dx',
      'ay',
      'ay',
      '',
    ]);
    const change = { operation: 'add', source: 'ann', id: 'x', subarchitecture: 'one', type: 'Note', version: 0 };
    expect(bob.events[0]).toEqual({ method: 'change', subscription: 0, change });
    await bob('unsubscribe', { subscription: 0 });
    await ann('add', note());
    await settled();
    expect(heard(0)).toHaveLength(3);
  });

  test('roles limit access', async () => {
    const { join } = await setUp();
    const unmanaged = join('um', 0, 'UM');
    await unmanaged('add', note());
    await unmanaged('overwrite', note(2));
    await unmanaged('lock', at);
    for (const method of ['get', 'exists', 'query', 'subscribe', 'propose', 'decide']) {
      await fails(unmanaged(method, note()), 'forbidden');
    }
    await fails(join('free', 0, 'COMPONENT', null)('add', note()), 'forbidden');
  });

  test('the standard task manager adopts everything', async () => {
    const { ann } = await setUp();
    const task = await ann('propose', { name: 'work' });
    expect(await ann('decision', { task })).toBe('adopted');
    await ann('complete', { task });
    await fails(ann('complete', { task }), 'missing');
  });

  test('a task manager adopts, rejects or leaves waiting, and hears the end', async () => {
    const { ann, join, hosts } = await setUp('Choosy');
    let manager = join('one_tm', 1, 'TM');
    await manager.services.start();
    const tasks = [];
    for (const name of ['a', 'b', 'c', 'd']) tasks.push(await ann('propose', { name, data: [name] }));
    const [adopted, rejected, retracted, waiting] = tasks;
    await eventually(() => expect(manager.events).toHaveLength(4));
    expect(manager.events[0]).toEqual({ method: 'proposal', task: adopted, source: 'ann', name: 'a', data: ['a'] });
    await manager('decide', { task: adopted, state: 'adopted' });
    await manager('decide', { task: rejected, state: 'rejected' });
    expect(await ann('decision', { task: adopted })).toBe('adopted');
    expect(await ann('decision', { task: rejected })).toBe('rejected');
    expect(await ann('decision', { task: waiting, wait: false })).toBe('waiting');
    await fails(ann('complete', { task: waiting }), 'invalid');
    await ann('complete', { task: adopted, outcome: 'fine' });
    await ann('retract', { task: retracted });
    const ends = [
      { task: adopted, state: 'completed', outcome: 'fine' },
      { task: retracted, state: 'retracted' },
    ];
    await eventually(() => expect(manager.events.slice(4)).toMatchObject(ends));
    expect(await manager('decide', { task: retracted, state: 'adopted' })).toBe(false);

    manager.life.abort();
    manager = join('one_tm', 1, 'TM');
    await manager.services.start();
    await eventually(() => expect(manager.events).toMatchObject([{ method: 'proposal', task: waiting }]));
    await hosts[0].store.post({ kind: 'component-gone', component: 'ann' });
    await eventually(() => expect(manager.events[1]).toMatchObject({ task: waiting, state: 'retracted' }));
  });
}
