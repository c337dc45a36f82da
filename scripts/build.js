// Builds dist/: the bundled code, a link to the Lisp library, the image, and V8's cache of the code.
// With --code-only, the image is kept, and with --bundle-only no cache is made either. With --readable,
// the code keeps its lines and all its names, for stack traces.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { build } from 'esbuild';
import { bundleLibrary, writeDeclarations } from './build/api.js';
import { buildForBrowsers } from './build/browser.js';
import { placeLibrary } from './build/library.js';
import { ensureLibrary, SetupError } from './library/cache.js';

const root = path.join(import.meta.dirname, '..');
const dist = path.join(root, 'dist');
const command = path.join(root, 'bin/eland.js');
const isReadable = process.argv.includes('--readable');

/** Gives a file in dist/ its name only once `write` has made all of it. */
function publish(name, write) {
  const temporary = path.join(dist, `${name}.${process.pid}.tmp`);
  write(temporary);
  fs.renameSync(temporary, path.join(dist, name));
}

/** For a default import of one of Node's modules, esbuild would copy all its exports, once for each importer. */
const directBuiltins = {
  name: 'direct-builtins',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:(fs|path)$/ }, ({ path, kind }) =>
      kind === 'import-statement' ? { path, namespace: 'builtin' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => ({
      contents: `export default require('${path}');`,
    }));
  },
};

async function bundle(entry, name, options = {}) {
  const { outputFiles } = await build({
    entryPoints: [path.join(root, entry)],
    bundle: true,
    platform: 'node',
    format: 'cjs',
    packages: 'external',
    target: 'node20',
    minifySyntax: true,
    minifyWhitespace: !isReadable,
    minifyIdentifiers: !isReadable,
    legalComments: 'none',
    write: false,
    ...options,
  });
  // The command reads its code as Latin-1, which is quicker than decoding it.
  const escape = (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  publish(name, (file) => fs.writeFileSync(file, outputFiles[0].text.replace(/[^\0-\x7f]/g, escape)));
}

/** Runs the command in an empty folder, where the user's settings cannot reach into what it makes. */
function runIsolated(args, variables, prepare, collect) {
  const cwd = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'eland-build-')));
  try {
    prepare(cwd);
    const PATH = [path.dirname(process.execPath), '/usr/bin', '/bin'].join(path.delimiter);
    const env = { PATH, HOME: cwd, GIT_DIR: cwd, ELAND_DEBUG: '1', ...variables };
    const result = spawnSync(command, args, { cwd, env, encoding: 'utf8', maxBuffer: 1 << 28 });
    if (result.status !== 0) {
      const tail = (text) => text.split('\n').slice(-25).join('\n');
      throw new SetupError(`"eland ${args[0]}" failed:\n${result.error ?? tail(result.stdout) + tail(result.stderr)}`);
    }
    collect(cwd);
  } finally {
    fs.rmSync(cwd, { recursive: true, force: true });
  }
}

function dumpImage() {
  console.error('Loading the library and dumping the image');
  runIsolated(
    ['--temacs=pdump', '--batch'],
    { LC_ALL: 'C' },
    // After dumping, `loadup.el` gives a second name to a file called "emacs".
    (cwd) => fs.writeFileSync(path.join(cwd, 'emacs'), ''),
    (cwd) => publish('eland.image', (file) => fs.copyFileSync(path.join(cwd, 'emacs.pdmp'), file)),
  );
}

/** V8 ties a cache to its flags, and the command has two sets of them. These arguments choose each. */
const CODE_CACHES = { 'eland.cache': [], 'eland-image.cache': ['--dump-file', path.join(dist, 'eland.image')] };

function cacheCode() {
  const warmUp = ['-l', path.join(import.meta.dirname, 'warm-up.el'), '--eval', '(terpri)', '-f', 'warm-up'];
  for (const [name, args] of Object.entries(CODE_CACHES)) {
    publish(name, (file) =>
      runIsolated(
        [...args, '-Q', '--batch', ...warmUp],
        { LC_ALL: 'C.UTF-8', ELAND_WRITE_CODE_CACHE: file },
        () => {},
        () => {},
      ),
    );
  }
}

/** Lists what the library defines, for the tools for package authors, unless the same code has done so before. */
async function catalogLibrary(library) {
  const builder = path.join(dist, 'catalog-builder.cjs');
  await bundle('src/cli/project/catalog-builder.ts', path.basename(builder));
  const key = createHash('sha256').update(library).update(fs.readFileSync(builder)).digest('hex');
  const { buildCatalog } = createRequire(import.meta.url)(builder);
  fs.rmSync(builder);
  const existing = path.join(dist, 'catalog.json');
  if (fs.existsSync(existing) && JSON.parse(fs.readFileSync(existing, 'utf8')).key === key) return;
  publish('catalog.json', (file) => fs.writeFileSync(file, JSON.stringify({ key, ...buildCatalog(library) })));
}

async function main() {
  fs.mkdirSync(dist, { recursive: true });
  const library = await ensureLibrary();
  placeLibrary(library, root);
  if (process.argv.includes('--library-only')) return;
  // V8 checks only the length of the code that a cache was made from.
  for (const name of Object.keys(CODE_CACHES)) fs.rmSync(path.join(dist, name), { force: true });
  await bundle('src/platform/node/worker/main.ts', 'worker.cjs');
  await bundle('src/cli/main.ts', 'eland.js', {
    plugins: [directBuiltins],
    // With its names the code is over a megabyte, from where on Node keeps a text outside V8's heap, and loads faster.
    minifyIdentifiers: false,
    banner: { js: '(function (require, __dirname) { "use strict"; const module = {};' },
    footer: { js: 'return module.exports; })' },
  });
  await bundleLibrary(bundle);
  await bundle('src/cast/component/thread-main.ts', 'cast-thread.cjs');
  const subcommands = fs
    .readdirSync(path.join(root, 'src/cli'))
    .filter((name) => fs.existsSync(path.join(root, 'src/cli', name, 'main.ts')));
  await Promise.all(subcommands.map((name) => bundle(`src/cli/${name}/main.ts`, `eland-${name}.cjs`)));
  if (process.argv.includes('--bundle-only')) return;
  writeDeclarations(root);
  await catalogLibrary(library);
  if (!process.argv.includes('--code-only')) dumpImage();
  cacheCode();
  await buildForBrowsers(dist, library);
}

try {
  await main();
} catch (error) {
  if (!(error instanceof SetupError)) throw error;
  console.error(`Cannot build Eland. ${error.message}`);
  process.exitCode = 1;
}
