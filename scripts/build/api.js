// The bundles of the library for Node.

/** `bundle` takes an entry file, a name in dist/ and options for esbuild. */
export async function bundleLibrary(bundle) {
  await bundle('src/api/core/index.ts', 'core.js', {
    banner: { js: '(function () { "use strict"; const module = {};' },
    footer: { js: 'return module.exports; })' },
  });
  await bundle('src/api/worker/node.ts', 'serve.cjs');
  // An application's bundler may make CommonJS of this, or put in a `require` of its own.
  const prelude = `import { createRequire as elandRequireFrom } from 'node:module';
import { fileURLToPath as elandPathOf } from 'node:url';
const elandFolder = import.meta.url ? elandPathOf(new URL('.', import.meta.url)) : process.cwd();
const elandRequire = elandRequireFrom(elandFolder + '/');`;
  await bundle('src/api/index.ts', 'index.js', {
    format: 'esm',
    banner: { js: prelude },
    define: { __dirname: 'elandFolder', require: 'elandRequire' },
  });
}
