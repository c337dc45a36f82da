/** The Lisp reader. */
import '../features.ts';

export { read, readFromString, readFromText } from './read.ts';
