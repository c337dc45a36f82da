/** Searching buffers and strings, and the match data. */
import './buffer.ts';
import './match-data.ts';
import './replace.ts';
import './string.ts';

export { endOfMatchAt } from './buffer.ts';
export { saveMatchData, withSavedMatchData } from './match-data.ts';
export { indexOfMatch, stringMatches } from './string.ts';
