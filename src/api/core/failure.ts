/** A Lisp error on its way out, as a `LispError`. */
import { errorMessageText, printToText } from '../../data/printer/index.ts';
import { type Activation, backtraceFrames } from '../../eval/backtrace.ts';
import { specbind, withUnwinding } from '../../eval/bindings.ts';
import { handling } from '../../eval/handlers.ts';
import { Cons } from '../../object/cons.ts';
import { Subr } from '../../object/function.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { asSymbol, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispError } from '../errors.ts';
import { fromLisp } from './conversion.ts';
import { anonymousPrimitive, causes } from './host-functions.ts';
import { shared } from './setup.ts';

const MOST_FRAMES = 100;
const LONGEST_LINE = 200;
const PRINT_SETTINGS: [string, Value][] = [
  ['print-level', 3],
  ['print-length', 8],
  ['print-escape-newlines', t],
  ['print-circle', nil],
];

let noted: { readonly failure: Value; readonly frames: readonly Activation[] } | undefined;

/** A `handler-bind` function that notes the frames before they are unwound. */
export const noteBacktrace: Subr = anonymousPrimitive('eland--note-backtrace', ([failure]) => {
  const frames: Activation[] = [];
  for (const frame of backtraceFrames())
    if (frame.callee !== noteBacktrace && frames.push(frame) === MOST_FRAMES) break;
  noted = { failure, frames };
  return nil;
});

function printBriefly(value: Value): string {
  return printToText(
    value instanceof LispString && value.length > LONGEST_LINE ? value.slice(0, LONGEST_LINE) : value,
    true,
  );
}

function describeFrame({ callee, args, isEvaluated }: Activation): string {
  let line = printBriefly(callee);
  const parts: string[] = [];
  for (let tail = args; tail instanceof Cons && parts.length < LONGEST_LINE; tail = tail.cdr)
    parts.push(printBriefly(tail.car));
  line = isEvaluated ? `${line}(${parts.join(' ')})` : `(${[line, ...parts].join(' ')})`;
  return line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line;
}

function describeFrames(frames: readonly Activation[]): string[] {
  return withUnwinding(() => {
    for (const [name, value] of PRINT_SETTINGS) specbind(intern(name), value);
    return frames.map(describeFrame);
  });
}

export function toLispError(failure: Cons): LispError {
  const frames = noted?.failure === failure ? noted.frames : [];
  noted = undefined;
  const symbol = asSymbol(failure.car)?.name ?? 'error';
  const orElse = <T>(fallback: T, body: () => T): T => handling(t, body, () => fallback);
  return new shared.LispError(
    symbol,
    orElse(null, () => fromLisp(failure.cdr)),
    {
      message: orElse(symbol, () => errorMessageText(failure)),
      backtrace: orElse([], () => describeFrames(frames)),
      cause: failure.cdr instanceof Cons ? causes.get(failure.cdr) : undefined,
    },
  );
}
