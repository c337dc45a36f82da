/** Reading events and keys, running commands, and the minibuffer. */
import './command/interactive.ts';
import './command/macros.ts';
import './menu/bar.ts';
import './menu/popup.ts';
import './minibuffer/completion.ts';
import './minibuffer/reading.ts';
