/** Loading Lisp files, their docstrings, and messages. */
import './buffers.ts';
import './documentation.ts';
import './require.ts';

import './load.ts';
