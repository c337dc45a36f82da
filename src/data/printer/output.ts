/** The primitives that print, and the streams that they accept. */
import { withUnwinding } from '../../eval/bindings.ts';
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { charToText, textToChars } from '../../object/character.ts';
import { checkCharacter, checkFixnum } from '../../object/check.ts';
import { error } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { type Sink, streams } from '../streams.ts';
import { printToText } from './printer.ts';
import { bindOverrides, printEscapeNonascii, standardOutput } from './settings.ts';

class FunctionSink implements Sink {
  readonly holds = 'anything';
  private readonly fn: Value;

  constructor(fn: Value) {
    this.fn = fn;
  }

  write(text: string): void {
    this.writeElements(textToChars(text));
  }

  writeElements(elements: Uint32Array): void {
    for (const element of elements) call1(this.fn, element);
  }

  isAtLineStart(): boolean {
    return error('Unsupported function argument', this.fn);
  }
}

function sinkFor(given: Value): Sink {
  const stream = given ?? standardOutput.value ?? t;
  return streams.openSink(stream) ?? new FunctionSink(stream);
}

function textWithOverrides(object: Value, escape: boolean, holds: Sink['holds'], overrides: Value): string {
  if (overrides === nil) return printToText(object, escape, holds);
  return withUnwinding(() => {
    bindOverrides(overrides);
    return printToText(object, escape, holds);
  });
}

export const prin1 = defun('prin1', { min: 1, max: 3 }, (object, stream, overrides) => {
  const sink = sinkFor(stream);
  sink.write(textWithOverrides(object, true, sink.holds, overrides));
  return object;
});

defun('prin1-to-string', { min: 1, max: 3 }, (object, noEscape, overrides) =>
  makeString(textWithOverrides(object, noEscape === nil, 'characters', overrides)),
);

defun('princ', { min: 1, max: 2 }, (object, stream) => {
  const sink = sinkFor(stream);
  // A function gets the bytes of a unibyte string as they are.
  const isBytes = object instanceof LispString && !object.multibyte && !printEscapeNonascii.isSet;
  if (isBytes && sink instanceof FunctionSink) sink.writeElements(object.elements());
  else sink.write(printToText(object, false, sink.holds));
  return object;
});

export const print = defun('print', { min: 1, max: 2 }, (object, stream) => {
  const sink = sinkFor(stream);
  sink.write(`\n${printToText(object, true, sink.holds)}\n`);
  return object;
});

defun('terpri', { min: 0, max: 2 }, (stream, ensure) => {
  const sink = sinkFor(stream);
  if (ensure !== nil && sink.isAtLineStart()) return nil;
  sink.write('\n');
  return t;
});

defun('write-char', { min: 1, max: 2 }, (char, stream) => {
  sinkFor(stream).write(charToText(checkCharacter(checkFixnum(char))));
  return char;
});
