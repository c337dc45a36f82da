/** The primitives of time. */
import './arithmetic.ts';
import './calendar.ts';

export { makeTimestamp, timeToNanoseconds, timeToSeconds } from './timestamp.ts';
