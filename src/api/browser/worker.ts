/** The program of a worker in a browser. */
import { type Endpoint, openPort } from '../../platform/browser/workers.ts';
import { serve } from '../worker/server.ts';
import { makePlatform } from './platform.ts';

declare const self: Endpoint;
declare function reportError(error: unknown): void;

// The page hears of an error, but not of a rejection.
openPort(self)
  .then(({ port, base }) => serve(makePlatform(base), port))
  .catch((thrown: unknown) => reportError(thrown));
