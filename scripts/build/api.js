// The bundles of the library for Node, and its type declarations.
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
  await bundle('src/api/index.ts', 'index.js', {
    format: 'esm',
    banner: { js: prelude },
    define: { __dirname: 'elandFolder', require: 'elandRequire' },
  });
}

/** The modules that the public types are made of. */
const PUBLIC_MODULES = ['index', 'exports', 'errors', 'handles', 'options', 'types', 'values'];

export async function writeDeclarations(root) {
  const { default: typescript } = await import('typescript');
  const folder = path.join(root, 'dist/types');
  fs.mkdirSync(folder, { recursive: true });
  for (const name of PUBLIC_MODULES) {
    const fileName = path.join(root, 'src/api', `${name}.ts`);
    const options = { fileName, compilerOptions: { stripInternal: true, target: 'es2022' } };
    const { outputText } = typescript.transpileDeclaration(fs.readFileSync(fileName, 'utf8'), options);
    const prelude = name === 'types' ? '/// <reference lib="esnext.disposable" />\n' : '';
    fs.writeFileSync(path.join(folder, `${name}.d.ts`), prelude + outputText.replace(/\.ts(?=';)/g, '.js'));
  }
}
