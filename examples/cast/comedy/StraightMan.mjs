/** @type {import('eland/cast').Component} */
export default {
  async run(cast) {
    const setup = cast.args['-s'] ?? 'knock knock';
    cast.log(setup);
    await cast.add('Joke', { setup });
  },
};
