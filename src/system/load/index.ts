/** Loading Lisp files, their docstrings, and messages. */
import './buffers.ts';
import './documentation.ts';
import './require.ts';

export { load } from './load.ts';
export { loadPath, sourceDirectory } from './variables.ts';
