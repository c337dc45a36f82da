/**
 * Automatic composition. `composition-function-table` has, for a character, rules of the form
 * [PATTERN LOOKBACK FUNCTION]: text that matches from LOOKBACK characters before it goes to FUNCTION.
 */
import { specbind, withUnwinding } from '../../eval/bindings.ts';
import { call, call1, call2 } from '../../eval/call.ts';
import { ANY_ERROR } from '../../eval/conditions.ts';
import { defun } from '../../eval/define.ts';
import { handling } from '../../eval/handlers.ts';
import { CharTable } from '../../object/char-table.ts';
import { checkFixnum, checkList } from '../../object/check.ts';
import { Cons } from '../../object/cons.ts';
import { listFrom, listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { LispString, stringFromElements } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { saveMatchData } from '../search/match-data.ts';
import { stringMatch } from '../search/string.ts';
import { caseFoldSearch } from '../buffer/variables.ts';
import type { ComposedText } from './property.ts';
import { autoCompositionFunction, autoCompositionMode, compositionFunctionTable } from './variables.ts';

/** No rule looks further back than this, and no composition is looked for beyond that many characters. */
const LONGEST_LOOKBACK = 3;
const LONGEST_COMPOSITION = 64;
const LONGEST_SEARCH = 250;
const NEWLINE = 10;

/** Where compositions are looked for: from `begin` to `end` of `text`, whose index 0 is position `origin`. */
export interface Subject {
  readonly text: ComposedText;
  readonly string: Value;
  readonly origin: number;
  readonly begin: number;
  readonly end: number;
}

export interface Shaped {
  readonly start: number;
  readonly end: number;
  readonly glyphString: LispVector;
}

function lookbackOf(rule: Value): number | undefined {
  const lookback = rule instanceof LispVector && rule.items.length === 3 ? rule.items[1] : nil;
  return typeof lookback === 'number' && lookback >= 0 ? lookback : undefined;
}

/** How many characters from `start` on match `pattern`. nil matches one. */
function matchLength({ text, end }: Subject, start: number, pattern: Value): number {
  if (!(pattern instanceof LispString)) return pattern === nil ? 1 : 0;
  const length = Math.min(end - start, LONGEST_COMPOSITION);
  const ahead = stringFromElements(
    Array.from({ length }, (_, index) => text.at(start + index)),
    true,
  );
  return withUnwinding(() => {
    saveMatchData();
    specbind(caseFoldSearch.symbol, nil);
    return stringMatch(pattern, ahead, nil, nil) === 0 ? checkFixnum(call1(intern('match-end'), 0)) : 0;
  });
}

function shape(subject: Subject, start: number, [pattern, , shaper]: Value[], frame: Value): Shaped | null {
  const length = matchLength(subject, start, pattern);
  if (length === 0) return null;
  const from = subject.origin + start;
  const run = (): Value => call(autoCompositionFunction.value, shaper, from, from + length, frame, subject.string, nil);
  const glyphString = handling(ANY_ERROR, run, () => nil);
  const header = glyphString instanceof LispVector ? glyphString.items[0] : nil;
  if (!(glyphString instanceof LispVector) || !(header instanceof LispVector) || header.items.length < 2) return null;
  return { start, end: start + header.items.length - 1, glyphString };
}

/** The compositions that start from `from` on and before `to`, in order. */
export function* automaticCompositions(subject: Subject, from: number, to: number, frame: Value): Generator<Shaped> {
  const table = compositionFunctionTable.value;
  if (!autoCompositionMode.isSet || !(table instanceof CharTable)) return;
  let free = from;
  for (let at = from; at < Math.min(to + LONGEST_LOOKBACK, subject.end); at = Math.max(at + 1, free)) {
    for (let rules = table.get(subject.text.at(at)); rules instanceof Cons; rules = rules.cdr) {
      const start = at - (lookbackOf(rules.car) ?? Infinity);
      const shaped =
        start >= free && start < to && rules.car instanceof LispVector
          ? shape(subject, start, rules.car.items, frame)
          : null;
      if (shaped === null) continue;
      yield shaped;
      free = shaped.end;
      break;
    }
  }
}

/** Where the line of `index` starts, unless that is very far back. */
function searchStart({ text, begin }: Subject, index: number): number {
  const floor = Math.max(begin, index - LONGEST_SEARCH);
  let start = index;
  while (start > floor && text.at(start - 1) !== NEWLINE) start--;
  return start;
}

/**
 * The composition at `index`, or else the nearest one towards `bound`, which is the start of the line
 * if it is `null`. Only a buffer in a window has any.
 */
export function findAutomatic(subject: Subject, index: number, bound: number | null): Shaped | null {
  const window = call2(intern('get-buffer-window'), nil, nil);
  if (window === nil) return null;
  const limit = bound ?? searchStart(subject, index);
  const from = Math.min(searchStart(subject, index), limit);
  let last: Shaped | null = null;
  for (const shaped of automaticCompositions(
    subject,
    from,
    Math.max(index + 1, limit),
    call1(intern('window-frame'), window),
  )) {
    if (shaped.end > index) return shaped;
    if (shaped.end > limit) last = shaped;
  }
  return last;
}

defun('composition-sort-rules', { min: 1, max: 1 }, (rules) => {
  const items = listToArray(checkList(rules));
  if (items.length < 2) return rules;
  const keyOf = (rule: Value): number => lookbackOf(rule) ?? error('Invalid composition rule in RULES argument');
  return listFrom(items.sort((a, b) => keyOf(b) - keyOf(a)));
});
