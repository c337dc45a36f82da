/** Which coding system a file is read or written in. */
import { recordUnwind, withUnwinding } from '../../eval/bindings.ts';
import { call, call2 } from '../../eval/call.ts';
import { isFunction } from '../../eval/definitions.ts';
import { defvar } from '../../eval/defvar.ts';
import { joinBytes } from '../../host/bytes.ts';
import { carSafe, cdrSafe } from '../../object/cons.ts';
import { list } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { createBuffer } from '../../text/buffer/create.ts';
import { currentBuffer, saveCurrentBuffer, setCurrentBuffer, setPoint } from '../../text/buffer/current.ts';
import { setBufferMultibyte } from '../../text/buffer/exchange.ts';
import { killBuffer } from '../../text/buffer/kill.ts';
import { uniqueBufferName } from '../../text/buffer/registry.ts';
import { bufferFileCodingSystem } from '../../text/buffer/variables.ts';
import { findOperationCodingSystem } from '../../text/coding/operation.ts';
import { checkCodingSystem, inheritEol, rawTextWithEolOf } from '../../text/coding/registry.ts';
import {
  codingSystemForRead,
  codingSystemForWrite,
  codingSystemRequireWarning,
  selectSafeCodingSystemFunction,
} from '../../text/coding/variables.ts';
import { Edit, insertElements } from '../../text/edit/change.ts';

const setAutoCodingFunction = defvar('set-auto-coding-function', nil);

/** How much of its start and its end the Lisp that chooses a coding gets to see of a file. */
const SHORT_HEAD = 1024;
const LONG_HEAD = 1 << 20;
const TAIL = 3072;

/** Runs `body` at the start of a unibyte buffer that holds the `head` and the tail of `bytes`. */
function withSample(bytes: Uint8Array, head: number, body: (size: number) => Value): Value {
  const sample =
    bytes.length <= head + TAIL ? bytes.slice() : joinBytes([bytes.subarray(0, head), bytes.subarray(-TAIL)]);
  return withUnwinding(() => {
    const buffer = createBuffer(uniqueBufferName(makeString(' *code-converting-work*')), true);
    recordUnwind(() => buffer.isLive && killBuffer(buffer));
    saveCurrentBuffer();
    setCurrentBuffer(buffer);
    setBufferMultibyte(nil);
    insertElements(sample, false, Edit.silent);
    setPoint(1);
    return body(sample.length);
  });
}

function declaredCoding(bytes: Uint8Array, args: Value[]): Value {
  const byName = (): Value => carSafe(findOperationCodingSystem([intern('insert-file-contents'), ...args]));
  const byContents = (size: number): Value => call2(setAutoCodingFunction.value, args[0], size);
  if (bytes.length === 0 || !setAutoCodingFunction.isSet) return byName();
  if (currentBuffer.text.length > 0) return withSample(bytes, SHORT_HEAD, byContents) ?? byName();
  // The functions in `file-coding-system-alist` expect an empty buffer to show the file as well.
  return withSample(bytes, LONG_HEAD, (size) => byContents(size) ?? byName());
}

/** The coding in which to read `bytes` into the current buffer. `args` are `insert-file-contents`'s. */
export function codingForReading(bytes: Uint8Array, args: Value[]): Value {
  // `recover-file` asks for this, which is no coding system but stands for that of auto-save files.
  if (codingSystemForRead.value === intern('auto-save-coding')) return intern('utf-8-emacs-unix');
  const coding = checkCodingSystem(codingSystemForRead.value ?? declaredCoding(bytes, args) ?? intern('undecided'));
  return currentBuffer.multibyte ? coding : rawTextWithEolOf(coding);
}

function safeCoding([start, end, file]: Value[], preferred: Value): Value {
  const select = selectSafeCodingSystemFunction.value;
  return isFunction(select) ? call(select, start, end, preferred, nil, file) : preferred;
}

function impliedCoding(args: Value[]): Value {
  const own = currentBuffer.locals.has(bufferFileCodingSystem.symbol) ? bufferFileCodingSystem.value : nil;
  const isRaw = own === nil && !currentBuffer.multibyte;
  const preferred =
    own ?? cdrSafe(findOperationCodingSystem([intern('write-region'), ...args])) ?? bufferFileCodingSystem.value;
  const coding = checkCodingSystem(isRaw ? rawTextWithEolOf(preferred) : safeCoding(args, preferred));
  return inheritEol(coding, bufferFileCodingSystem.defaultValue);
}

/** The coding in which to write from the current buffer. `args` are `write-region`'s. */
export function codingForWriting(args: Value[]): Value {
  const forced = codingSystemForWrite.value;
  if (forced === nil) return impliedCoding(args);
  const mayAsk = codingSystemRequireWarning.isSet && isFunction(selectSafeCodingSystemFunction.value);
  return inheritEol(checkCodingSystem(mayAsk ? safeCoding(args, list(t, forced)) : forced), nil);
}
