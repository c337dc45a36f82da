/** Editing the current buffer: what other modules use. */
export { recordOverwrite } from '../undo/record.ts';
export {
  deleteRange,
  Edit,
  extractRange,
  insertChar,
  insertElements,
  insertFromBuffer,
  insertString,
  prepareToOverwrite,
  replaceRange,
} from './change.ts';
export { checkWritable, prepareToModify, signalAfterChange } from './hooks.ts';
export { bufferSubstring, plainSubstring, substringOf } from './substring.ts';
