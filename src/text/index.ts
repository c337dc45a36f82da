/** Buffers, markers, editing, undo, motion and columns. */
import './buffer/variables.ts';
