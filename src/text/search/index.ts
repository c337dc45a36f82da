/** Searching buffers and strings, and the match data. */
import './buffer.ts';
import './match-data.ts';
import './replace.ts';
import './string.ts';

export { stringMatches } from './string.ts';
