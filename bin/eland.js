#!/bin/sh
':' //; case "$*" in *-dump-file*) eland_young=16 ;; *) eland_young=8 ;; esac
':' //; GLIBC_TUNABLES="$GLIBC_TUNABLES:glibc.malloc.hugetlb=1:glibc.malloc.top_pad=0x1000000" exec node --stack-size=7000 --min-semi-space-size=$eland_young --max-semi-space-size=$eland_young --concurrent-sparkplug "$0" "$@"

// The lines above are commands to the shell and strings to JavaScript. Node's stack is too small for
// a raised `max-lisp-eval-depth`, and only a flag enlarges it. The rest each save a twentieth to a tenth of
// the start-up time: huge pages where glibc has them, a young generation that a start does not fill and that
// stays as small, and quick compiling on another thread. A user's image has more to decode, so it gets a larger
// young generation. This folder is CommonJS because Node's loader of ES modules would add as much.

const tunables = process.env.GLIBC_TUNABLES?.replace(/:glibc\.malloc\.hugetlb=1:[^:]*$/, '');
if (tunables) process.env.GLIBC_TUNABLES = tunables;
else delete process.env.GLIBC_TUNABLES;

const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');

const dist = path.join(__dirname, '..', 'dist');
const filename = path.join(dist, 'eland.js');
// V8 refuses a cache that another version or other flags made, and then compiles as usual.
const hasLargerYoung = process.execArgv.includes('--max-semi-space-size=16');
const cacheFile = path.join(dist, hasLargerYoung ? 'eland-image.cache' : 'eland.cache');

if (!fs.existsSync(filename)) {
  console.error(`eland: Eland is not built. Run "npm ci" in ${path.dirname(dist)}.`);
  process.exit(1);
}

const cachedData = fs.existsSync(cacheFile) ? fs.readFileSync(cacheFile) : undefined;
const script = new vm.Script(fs.readFileSync(filename, 'latin1'), { filename, cachedData });

// The build has a run leave the code that it compiled, for all later runs.
const newCache = process.env.ELAND_WRITE_CODE_CACHE;
if (newCache !== undefined) process.on('exit', () => fs.writeFileSync(newCache, script.createCachedData()));

script.runInThisContext()(require, dist).main(dist, require);
