// The bundles of the library for Node, and its type declarations.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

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
  const asModule = {
    format: 'esm',
    banner: { js: prelude },
    define: { __dirname: 'elandFolder', require: 'elandRequire' },
  };
  await bundle('src/api/index.ts', 'index.js', asModule);
  await bundle('src/cast/index.ts', 'cast.js', asModule);
}

/** Writes dist/types: the declarations that the `types` of the package's exports lead to, and no others. */
export function writeDeclarations(root) {
  const folder = path.join(root, 'dist/types');
  const all = `${folder}.${process.pid}.tmp`;
  const { exports } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
  const entries = Object.values(exports).flatMap(({ types }) => types ?? []);
  const names = new Set(entries.map((file) => path.relative(folder, path.join(root, file))));
  const flags = '-p . --noCheck --noEmit false --declaration --emitDeclarationOnly --stripInternal --rootDir src';
  execFileSync(path.join(root, 'node_modules/.bin/tsgo'), [...flags.split(' '), '--outDir', all], {
    cwd: root,
    stdio: ['ignore', 2, 2],
  });
  fs.rmSync(folder, { recursive: true, force: true });
  for (const name of names) {
    const text = fs
      .readFileSync(path.join(all, name), 'utf8')
      .replace(/(['"])(\.[^'"]*)\.ts\1/g, (_, quote, module) => {
        names.add(path.join(path.dirname(name), `${module}.d.ts`));
        return `${quote}${module}.js${quote}`;
      });
    const prelude = text.includes('Symbol.dispose') ? '/// <reference lib="esnext.disposable" />\n' : '';
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), prelude + text);
  }
  fs.rmSync(all, { recursive: true });
}
