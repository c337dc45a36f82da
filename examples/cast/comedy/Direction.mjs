/**
 * Watches the whole theatre, and tells the director when there is something to do.
 * @type {import('eland/cast').Component}
 */
export const Assistant = {
  async start(cast) {
    const askFor = (action) => async (change) => {
      await cast.add('Direction', { action, about: { id: change.id, subarchitecture: change.subarchitecture } });
    };
    await cast.subscribe({ type: 'Joke', operation: 'overwrite', scope: 'global' }, askFor('ask-the-audience'));
    await cast.subscribe({ type: 'Reaction', operation: 'add', scope: 'global' }, askFor('check-the-reaction'));
  },
};

/** @type {import('eland/cast').Component} */
export const Director = {
  async start(cast) {
    await cast.subscribe({ type: 'Direction', operation: 'add' }, async (change) => {
      const { action, about } = (await cast.get(change)).data;
      const { data } = await cast.get(about);
      await cast.delete(change);
      await cast.delete(about);
      if (action === 'ask-the-audience') {
        await cast.add('Joke', data, { subarchitecture: cast.args['--audience'] });
      } else {
        cast.print(`${data.setup}? ${data.punchline}! The audience says ${data.reaction}`);
        await cast.shutdown();
      }
    });
  },
};
