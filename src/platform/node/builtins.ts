/** Node's modules that start-up does without. Importing one would load it in every run. */
import type * as asyncHooks from 'node:async_hooks';
import type * as childProcess from 'node:child_process';
import type * as crypto from 'node:crypto';
import type * as dgram from 'node:dgram';
import type * as dns from 'node:dns';
import type * as module from 'node:module';
import type * as net from 'node:net';
import type * as os from 'node:os';
import type * as tls from 'node:tls';
import type * as tty from 'node:tty';
import type * as v8 from 'node:v8';
import type * as vm from 'node:vm';
import type * as workerThreads from 'node:worker_threads';
import type * as zlib from 'node:zlib';
import { withDefaultFlags } from './optimizer.ts';

interface Builtins {
  async_hooks: typeof asyncHooks;
  child_process: typeof childProcess;
  crypto: typeof crypto;
  dgram: typeof dgram;
  dns: typeof dns;
  module: typeof module;
  net: typeof net;
  os: typeof os;
  tls: typeof tls;
  tty: typeof tty;
  v8: typeof v8;
  vm: typeof vm;
  worker_threads: typeof workerThreads;
  zlib: typeof zlib;
}

const loaded: Partial<Builtins> = {};

export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  // Node has `getBuiltinModule` from 20.16 on. Before that, the bundle's own `require` serves.
  const load = (process as Partial<NodeJS.Process>).getBuiltinModule ?? require;
  return (loaded[name] ??= withDefaultFlags(() => load(`node:${name}`) as Builtins[Name]));
}
