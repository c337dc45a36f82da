/** Reading events and keys, running commands, and the minibuffer. */
import './command/variables.ts';
import './keyboard/variables.ts';
import './minibuffer/completion.ts';
