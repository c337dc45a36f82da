/** The Lisp reader. */
import '../features.ts';

export { read, readFromString } from './read.ts';
