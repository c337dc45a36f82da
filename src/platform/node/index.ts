/** The host that is the machine itself, through Node. */
import type { Host } from '../../host/host.ts';
import { clock } from './clock.ts';
import { createEnvironment } from './environment.ts';
import { createFiles } from './files.ts';
import { memory } from './memory.ts';
import { StandardStreams } from './stdio.ts';

export function createNodeHost(): Host {
  const stdio = new StandardStreams(() => undefined);
  const flush = (): void => stdio.flush();
  process.on('exit', flush);
  return {
    files: createFiles(flush),
    stdio,
    clock,
    environment: createEnvironment(),
    memory,
    exit: (status) => process.exit(status),
  };
}
