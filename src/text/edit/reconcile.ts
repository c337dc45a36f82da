/** `replace-buffer-contents`: making the text like another buffer's with the least editing. */
import { timeToSeconds } from '../../data/time/timestamp.ts';
import { bindingMark, specbind, unbindTo } from '../../eval/bindings.ts';
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { host } from '../../host/host.ts';
import { byteToChar, type CharArray } from '../../object/character.ts';
import { checkFixnum } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import { checkLive, currentBuffer, setPoint } from '../buffer/current.ts';
import { saveExcursion } from '../buffer/excursion.ts';
import { existingBuffer } from '../buffer/registry.ts';
import { inhibitModificationHooks } from '../buffer/variables.ts';
import { undoBoundary } from '../undo/record.ts';
import { deleteRange, insertFromBuffer } from './change.ts';
import { diff, type DiffLimits, type Hunk } from './diff.ts';
import { lockableFile, prepareToModify, signalAfterChange } from './hooks.ts';

const DEFAULT_MAX_COST = 1_000_000;
const LEAST_MAX_COST = 1;

function accessibleChars(buffer: LispBuffer): CharArray {
  const elements = buffer.text.slice(buffer.begin - 1, buffer.end - 1);
  return buffer.multibyte || buffer.text.isAscii ? elements : new Uint32Array(elements).map(byteToChar);
}

function checkLimits(maxSeconds: Value, maxCost: Value): DiffLimits {
  const deadline = maxSeconds === nil ? Infinity : host.clock.monotonic() + 1000 * timeToSeconds(maxSeconds);
  return {
    maxCost: maxCost === nil ? DEFAULT_MAX_COST : Math.max(LEAST_MAX_COST, checkFixnum(maxCost)),
    shouldStop(work) {
      maybeQuit(work);
      return deadline !== Infinity && host.clock.monotonic() >= deadline;
    },
  };
}

/** The hooks hear of one change of the whole text. Going backwards keeps the hunks' positions valid. */
function applyHunks(buffer: LispBuffer, source: LispBuffer, hunks: readonly Hunk[]): void {
  const { begin, end } = buffer;
  const mark = bindingMark();
  undoBoundary();
  saveExcursion();
  const isReported = !inhibitModificationHooks.isSet;
  if (isReported) prepareToModify(begin, end);
  specbind(inhibitModificationHooks.symbol, t);
  for (const { oldStart, oldEnd, newStart, newEnd } of hunks.toReversed()) {
    deleteRange(begin + oldStart, begin + oldEnd);
    setPoint(buffer.clip(begin + oldStart));
    insertFromBuffer(source, source.begin + newStart, source.begin + newEnd);
  }
  unbindTo(mark);
  if (!isReported) return;
  signalAfterChange(begin, end - begin, buffer.end - begin);
  if (!buffer.text.isModified && lockableFile(buffer) !== nil) call1(intern('unlock-file'), lockableFile(buffer));
}

defun('replace-buffer-contents', { min: 1, max: 3, interactive: 'bSource buffer: ' }, (name, maxSeconds, maxCost) => {
  const buffer = currentBuffer;
  const source = checkLive(existingBuffer(name));
  if (source === buffer) error('Cannot replace a buffer with itself');
  const limits = checkLimits(maxSeconds, maxCost);
  const isEitherEmpty = buffer.begin === buffer.end || source.begin === source.end;
  const hunks = isEitherEmpty ? null : diff(accessibleChars(buffer), accessibleChars(source), limits);
  if (hunks !== null) {
    applyHunks(buffer, source, hunks);
    return t;
  }
  deleteRange(buffer.begin, buffer.end);
  if (source.begin < source.end) insertFromBuffer(source, source.begin, source.end);
  return truth(isEitherEmpty);
});
