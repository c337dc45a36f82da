/** Making buffers, and the ones that there are at the start. */
import { defineError } from '../../eval/conditions.ts';
import { defun } from '../../eval/define.ts';
import { runHook } from '../../eval/hooks.ts';
import { removeLocal } from '../../eval/locals.ts';
import { quoted } from '../../eval/quoting.ts';
import { storeValueIn } from '../../eval/variables.ts';
import { checkString } from '../../object/check.ts';
import { onBoot, onStart } from '../../object/lifecycle.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { type LispString, makeString } from '../../object/string.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';
import { copyOverlays } from '../overlay/editing.ts';
import { LispBuffer } from './buffer.ts';
import { currentBuffer, setCurrentBuffer, withCurrentBuffer } from './current.ts';
import { addFirstLocals, copyLocals } from './locals.ts';
import { addToBufferList, findBuffer, getBuffer, liveBuffers, runBufferListHook, setBufferName } from './registry.ts';
import {
  bufferAutoSaveFileName,
  bufferBackedUp,
  bufferDisplayCount,
  bufferFileName,
  bufferFileTruename,
  cloneIndirectBufferHook,
  defaultDirectory,
  enableMultibyteCharacters,
} from './variables.ts';

const SPACE = 32;

defineError('protected-field', 'Attempt to modify a protected field');

/** Names a new buffer, gives it its variables, and lists it. */
function register(buffer: LispBuffer, name: LispString, inhibitsHooks: boolean): void {
  if (name.length === 0) error('Empty string for buffer name is not allowed');
  buffer.inhibitsHooks = inhibitsHooks;
  addFirstLocals(buffer);
  const directory = buffer.locals.get(defaultDirectory.symbol);
  if (directory !== undefined) directory.value = defaultDirectory.value;
  setBufferName(buffer, name.slice(0, name.length));
  addToBufferList(buffer);
}

/** Makes a buffer with a name that is free. */
export function createBuffer(name: LispString, inhibitsHooks = false): LispBuffer {
  const buffer = new LispBuffer(null);
  register(buffer, name, inhibitsHooks);
  if (name.at(0) === SPACE) buffer.undoCell.value = t;
  runBufferListHook(buffer);
  return buffer;
}

export const getBufferCreate = defun(
  'get-buffer-create',
  { min: 1, max: 2 },
  (name, inhibitsHooks): LispBuffer => getBuffer(name) ?? createBuffer(checkString(name), inhibitsHooks !== nil),
);

/** The buffer called `name`, which is made if need be. */
export function bufferNamed(name: string, inhibitsHooks = false): LispBuffer {
  return findBuffer(name) ?? createBuffer(makeString(name), inhibitsHooks);
}

export function checkNameIsFree(name: LispString): void {
  if (findBuffer(name.text) !== null) error(`Buffer name ${quoted(name.text)} is in use`);
}

/** Gives `clone` the modes and the rest of the state of `source`, except that it visits no file. */
function copyState(source: LispBuffer, clone: LispBuffer): void {
  copyLocals(source, clone);
  copyOverlays(source, clone);
  clone.keymap = source.keymap;
  clone.syntaxTable = source.syntaxTable;
  clone.categoryTable = source.categoryTable;
  clone.caseTable = source.caseTable;
  clone.mark.setAdvances(source.mark.advances);
  if (source.mark.buffer !== null) clone.mark.moveTo(clone, source.mark.position);
  for (const variable of [bufferFileName, bufferFileTruename, bufferAutoSaveFileName, bufferBackedUp]) {
    variable.setIn(clone, nil);
  }
  bufferDisplayCount.setIn(clone, 0);
  for (const name of ['buffer-save-without-query', 'buffer-file-number']) {
    if (clone.locals.has(intern(name))) storeValueIn(intern(name), clone, nil);
  }
  removeLocal(intern('buffer-stale-function'), clone);
}

const READ_BASE_AND_NAME = 'bMake indirect buffer (to buffer): \nBName of indirect buffer: ';

defun(
  'make-indirect-buffer',
  { min: 2, max: 4, interactive: READ_BASE_AND_NAME },
  (baseName, name, clones, inhibitsHooks) => {
    checkNameIsFree(checkString(name));
    const source = getBuffer(baseName) ?? error(`No such buffer: ${quoted(checkString(baseName).text)}`);
    if (!source.isLive) error('Base buffer has been killed');
    const base = source.base ?? source;
    const buffer = new LispBuffer(null, base.text);
    buffer.undoCell = base.undoCell;
    register(buffer, checkString(name), inhibitsHooks !== nil);
    buffer.base = base;
    buffer.family = base.family ??= [base];
    buffer.family.push(buffer);
    buffer.point = base.point;
    buffer.restrict(base.begin, base.end);
    buffer.multibyte = base.multibyte;
    enableMultibyteCharacters.setIn(buffer, truth(base.multibyte));
    if (clones !== nil) {
      copyState(base, buffer);
      withCurrentBuffer(buffer, () => {
        runHook(cloneIndirectBufferHook.symbol);
      });
    }
    runBufferListHook(buffer);
    return buffer;
  },
);

onBoot(() => {
  setCurrentBuffer(bufferNamed('*scratch*'));
  bufferNamed(' *Minibuf-0*');
});

onStart(() => {
  if (!currentBuffer.isLive) setCurrentBuffer(findBuffer('*scratch*') ?? liveBuffers()[0]);
});
