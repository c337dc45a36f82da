// Builds dist/browser: ES modules and data files that work as they are, and that a bundler can follow.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { build } from 'esbuild';
import { listFiles, writePacks } from './packs.js';

const root = path.join(import.meta.dirname, '../..');

const COMMON = { absWorkingDir: root, bundle: true, platform: 'browser', target: 'es2023', minify: true };

/** Each `built/NAME.js` of src/platform/browser is a file that this script writes beside the modules. */
const builtModules = {
  name: 'built-modules',
  setup(bundler) {
    bundler.onResolve({ filter: /\/built\/\w+\.js$/ }, (module) => ({
      path: `./${path.basename(module.path)}`,
      external: true,
    }));
  },
};

async function writeCode(folder) {
  await build({
    ...COMMON,
    entryPoints: ['src/api/browser/index.ts', 'src/api/browser/worker.ts'],
    format: 'esm',
    splitting: true,
    outdir: folder,
    plugins: [builtModules],
  });
  await build({
    ...COMMON,
    entryPoints: ['src/api/browser/core.ts'],
    format: 'iife',
    globalName: 'core',
    banner: { js: 'export function makeCore() {' },
    footer: { js: 'return core; }' },
    outdir: folder,
  });
}

/** Packing takes seconds, so it is done again only for another library or another way of packing. */
function ensurePacks(library, folder) {
  const stampFile = path.join(folder, '.stamp');
  const trees = {
    lisp: path.join(library, 'lisp'),
    etc: path.join(library, 'etc'),
    'site-lisp': path.join(root, 'lisp'),
  };
  const files = Object.entries(trees).flatMap(([name, tree]) => (fs.existsSync(tree) ? listFiles(name, tree) : []));
  const stamp = createHash('sha256')
    .update(fs.readFileSync(path.join(import.meta.dirname, 'packs.js')))
    .update(files.map(({ name, status }) => `${name} ${status.size} ${status.mtimeMs}`).join())
    .digest('hex');
  if (!fs.existsSync(stampFile) || fs.readFileSync(stampFile, 'utf8') !== stamp) {
    fs.rmSync(folder, { recursive: true, force: true });
    writePacks(files, folder);
    fs.writeFileSync(stampFile, stamp);
  }
  return fs.readdirSync(folder).filter((name) => /^eland-\d+\.bin$/.test(name)).length;
}

function writeAssets(folder, library, image) {
  const packCount = ensurePacks(library, path.join(folder, 'library'));
  fs.writeFileSync(path.join(folder, 'eland-image.bin'), zlib.gzipSync(fs.readFileSync(image)));
  const address = (name) => `new URL('./${name}.bin', import.meta.url)`;
  const packs = Array.from({ length: packCount }, (_, number) => `  ${address(`library/eland-${number}`)},\n`);
  const lines = [
    `export const image = ${address('eland-image')};`,
    `export const index = ${address('library/eland-index')};`,
    `export const packs = [\n${packs.join('')}];\n`,
  ];
  fs.writeFileSync(path.join(folder, 'assets.js'), lines.join('\n'));
}

export async function buildForBrowsers(dist, library) {
  const folder = path.join(dist, 'browser');
  fs.mkdirSync(folder, { recursive: true });
  for (const name of fs.readdirSync(folder)) if (name.endsWith('.js')) fs.rmSync(path.join(folder, name));
  await writeCode(folder);
  writeAssets(folder, library, path.join(dist, 'eland.image'));
}
