// The work that the benchmark of `eland cast` measures, as components and as plain functions.

const DATA = { text: 'x'.repeat(100) };
const now = () => Number(process.hrtime.bigint()) / 1e3;

/** Writes a second, with `width` writes under way at a time. */
export async function measureWrites(count, width, write) {
  let next = 0;
  const started = now();
  const writer = async () => {
    while (next < count) await write(`${Math.round(started)}-${next++}`, DATA);
  };
  await Promise.all(Array.from({ length: width }, writer));
  return (1e6 * count) / (now() - started);
}

export const WIDTHS = [1, 64];

export const Writer = {
  async run(cast) {
    const count = Number(cast.args['--count']);
    const write = (id, data) => cast.add('Item', data, { id });
    const rates = [];
    await measureWrites(count / 2, 8, write);
    for (const width of WIDTHS) rates.push(await measureWrites(count, width, write));
    cast.print(JSON.stringify(rates));
    await cast.shutdown();
  },
};

// An event's delay is the time from the call of `add` to the handler of another component. The id carries the first.
const ping = (cast) => cast.add('Ping', DATA, { id: String(now()) });

export const Pinger = {
  start: (cast) => cast.subscribe({ type: 'Pong' }, () => ping(cast)),
  run: ping,
};

export const Ponger = {
  async start(cast) {
    const delays = [];
    await cast.subscribe({ type: 'Ping' }, async ({ id }) => {
      if (delays.push(now() - Number(id)) < Number(cast.args['--count'])) {
        await cast.add('Pong', null);
        return;
      }
      delays.sort((left, right) => left - right);
      cast.print(JSON.stringify([0.5, 0.99].map((share) => delays[Math.floor(share * delays.length)])));
      await cast.shutdown();
    });
  },
};
