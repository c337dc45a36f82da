#!/bin/sh
':' //; exec node --stack-size=7000 "$0" "$@"

// The line above is a command to the shell and a string to JavaScript. Node's stack is too small for
// a raised `max-lisp-eval-depth`, and only a flag enlarges it. This folder is CommonJS because
// starting Node's loader of ES modules would add a tenth to the start-up time.

const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');

const dist = path.join(__dirname, '..', 'dist');
const filename = path.join(dist, 'eland.js');
// V8 refuses a cache that another version or other flags made, and then compiles as usual.
const cacheFile = path.join(dist, 'eland.cache');

if (!fs.existsSync(filename)) {
  console.error(`eland: Eland is not built. Run "npm ci" in ${path.dirname(dist)}.`);
  process.exit(1);
}

const cachedData = fs.existsSync(cacheFile) ? fs.readFileSync(cacheFile) : undefined;
const script = new vm.Script(fs.readFileSync(filename, 'latin1'), { filename, cachedData });

// The build has a run leave the code that it compiled, for all later runs.
const newCache = process.env.ELAND_WRITE_CODE_CACHE;
if (newCache !== undefined) process.on('exit', () => fs.writeFileSync(newCache, script.createCachedData()));

// Node 20 has no compiler between V8's quick one and its optimising one, and a job that runs thousands
// of functions swamps the latter. So it is asked later, and to inline less. Later versions do not know
// these flags, and `node:v8` would take as long to load as a tenth of the start-up.
if (Number.parseInt(process.versions.v8) < 12 && newCache === undefined) {
  const { noDeprecation } = process;
  process.noDeprecation = true;
  process.binding('v8').setFlagsFromString('--interrupt-budget=250000 --max-inlined-bytecode-size-cumulative=400');
  process.noDeprecation = noDeprecation;
}

script.runInThisContext()(require, dist).main(dist, require);
