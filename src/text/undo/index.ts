/** Undo: what edits record, and how much of it is kept. */
export { isRecordingUndo, notePointBeforeCommand, recordPropertyChange, undoBoundary } from './record.ts';
export { truncateUndoLists } from './truncate.ts';
