/** The Lisp printer, and `format`. */
import '../string/format.ts';
import './output.ts';

export { errorMessageText } from './errors.ts';
export { printToText } from './printer.ts';
