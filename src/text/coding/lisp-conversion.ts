/** A coding system's own Lisp functions, which convert text in a scratch buffer after reading and before writing. */
import { recordUnwind, specbind, withUnwinding } from '../../eval/bindings.ts';
import { call, call0, call1, call2 } from '../../eval/call.ts';
import { checkString } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import { type LispString, makeString } from '../../object/string.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import { checkBuffer, currentBuffer, saveCurrentBuffer, setCurrentBuffer, setPoint } from '../buffer/current.ts';
import { lastCodingSystemUsed } from './variables.ts';

function discardLater(buffer: LispBuffer): void {
  recordUnwind(() => void call1(intern('kill-buffer'), buffer));
}

/** The text that `convert` leaves, in the buffer of `text` or in a new one that it makes current. */
function inScratchBuffer(text: LispString, convert: () => void): LispString {
  return withUnwinding(() => {
    const original = currentBuffer;
    const name = call1(intern('generate-new-buffer-name'), makeString(' *code-converting-work*'));
    const scratch = checkBuffer(call2(intern('get-buffer-create'), name, t));
    saveCurrentBuffer();
    discardLater(scratch);
    setCurrentBuffer(scratch);
    specbind(intern('inhibit-modification-hooks'), t);
    specbind(intern('deactivate-mark'), nil);
    specbind(lastCodingSystemUsed.symbol, lastCodingSystemUsed.value);
    call1(intern('set-buffer-multibyte'), truth(text.multibyte));
    call(intern('insert'), text);
    convert();
    if (currentBuffer !== scratch && currentBuffer !== original) discardLater(currentBuffer);
    return checkString(call0(intern('buffer-string')));
  });
}

export function runPostRead(fn: Value, text: LispString): LispString {
  return inScratchBuffer(text, () => {
    setPoint(1);
    call1(fn, text.length);
  });
}

export function runPreWrite(fn: Value, text: LispString): LispString {
  return inScratchBuffer(text, () => call2(fn, 1, text.length + 1));
}
