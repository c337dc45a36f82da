/** The layers of src/, lowest first. A folder imports only from itself and those before it. */
const layers = [
  'host',
  'object',
  'eval',
  'jit',
  'regexp',
  'data',
  'text',
  'system',
  'display',
  'input',
  'storage',
  'runtime',
  'platform',
  'api',
  'lint|cast',
  'cli',
];

module.exports = {
  forbidden: [
    ...layers.slice(0, -1).map((layer, index) => ({
      name: `layer-${layer}`,
      comment: 'A lower layer declares an interface for a higher one to implement.',
      severity: 'error',
      from: { path: `^src/(${layer})/` },
      to: { path: `^src/(${layers.slice(index + 1).join('|')})/` },
    })),
    {
      name: 'node-only-in-platform',
      comment: 'The runtime reaches the system through the Host, so that it also runs in a browser.',
      severity: 'error',
      from: { path: '^src/', pathNot: '^src/(platform|cast|cli)/' },
      to: { dependencyTypes: ['core'] },
    },
    { name: 'unresolvable', severity: 'error', from: { path: '^src/' }, to: { couldNotResolve: true } },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'default'] },
  },
};
