/** `eval-buffer` and `eval-region`. */
import { standardOutput } from '../../data/printer/settings.ts';
import { asksForLexicalBinding } from '../../data/reader/lexical.ts';
import { recordUnwind, specbind, withUnwinding } from '../../eval/bindings.ts';
import { call1, call2 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { scopeHost } from '../../eval/locals.ts';
import { charToText } from '../../object/character.ts';
import { checkPosition, checkString } from '../../object/check.ts';
import { cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispBuffer } from '../../text/buffer/buffer.ts';
import { currentBuffer, withCurrentBuffer } from '../../text/buffer/current.ts';
import { bufferFileName } from '../../text/buffer/variables.ts';
import { makeMarker } from '../../text/marker/marker.ts';
import { readForLoading, runScript } from './evaluation.ts';
import { bufferSource } from './streams.ts';
import { evalBufferList, lexicalBinding } from './variables.ts';

/** An output stream that does nothing with its characters. */
const discard = intern('symbolp');
const NEWLINE = 10;

function checkStillLive(buffer: LispBuffer): void {
  if (!buffer.isLive) error('Reading from killed buffer');
}

/** Moves point over blanks and comments, and says whether a form follows. */
function skipToForm(buffer: LispBuffer): boolean {
  const source = bufferSource(buffer);
  const hasMore = source.hasMore();
  source.unwind();
  return hasMore;
}

function firstTwoLines(buffer: LispBuffer): string {
  let text = '';
  for (let at = buffer.begin, lines = 0; at < buffer.end && lines < 2; at++) {
    if (buffer.charAt(at) === NEWLINE) lines++;
    text += charToText(buffer.charAt(at));
  }
  return text;
}

defun('eval-buffer', { min: 0, max: 5, interactive: '' }, (given, printFlag, name, _unibyte, allowsPrinting) =>
  withUnwinding(() => {
    const buffer = given === nil ? currentBuffer : call1(intern('get-buffer'), given);
    if (!(buffer instanceof LispBuffer)) return error('No such buffer');
    checkStillLive(buffer);
    specbind(evalBufferList.symbol, cons(buffer, evalBufferList.value));
    specbind(standardOutput.symbol, printFlag === nil && allowsPrinting === nil ? discard : printFlag);
    scopeHost.saveExcursion();
    specbind(lexicalBinding.symbol, truth(asksForLexicalBinding(firstTwoLines(buffer))));
    buffer.point = buffer.begin;
    runScript({
      stream: buffer,
      file: name === nil ? bufferFileName.valueIn(buffer) : checkString(name),
      printsValues: printFlag !== nil,
      next() {
        checkStillLive(buffer);
        return skipToForm(buffer) ? readForLoading(buffer) : undefined;
      },
      isWhole: () => !buffer.isNarrowed,
    });
    return nil;
  }),
);

defun('eval-region', { min: 2, max: 4, interactive: 'r' }, (start, end, printFlag, readFunction) =>
  withUnwinding(() => {
    const buffer = currentBuffer;
    const from = start === nil ? buffer.point : checkPosition(start);
    const place = makeMarker(buffer, from);
    recordUnwind(() => {
      place.detach();
    });
    let isWhole = from === 1;
    let isFinished = false;
    const readNext = (): Value | undefined => {
      scopeHost.saveExcursion();
      scopeHost.saveRestriction();
      buffer.point = buffer.clip(place.position);
      if (end !== nil) call2(intern('narrow-to-region'), buffer.begin, end);
      isWhole &&= buffer.end === buffer.limit;
      if (!skipToForm(buffer)) return undefined;
      const form = readFunction === nil ? readForLoading(buffer) : call1(readFunction, buffer);
      isFinished = buffer.point === buffer.end;
      place.moveTo(buffer, buffer.point);
      return form;
    };
    specbind(standardOutput.symbol, printFlag ?? discard);
    specbind(evalBufferList.symbol, cons(buffer, evalBufferList.value));
    runScript({
      stream: buffer,
      file: bufferFileName.value,
      printsValues: printFlag !== nil,
      next() {
        if (isFinished) return undefined;
        checkStillLive(buffer);
        return withCurrentBuffer(buffer, readNext);
      },
      isWhole: () => isWhole,
    });
    return nil;
  }),
);
