/** Guessing the coding system of bytes, by trying one of each category in the order of priority. */
import type { Variable } from '../../eval/defvar.ts';
import { Cons } from '../../object/cons.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { detectCcl } from './codec/ccl.ts';
import { detectCharsetCoding } from './codec/charset.ts';
import type { Verdict } from './codec/codec.ts';
import { detectBig5, detectShiftJis } from './codec/double-byte.ts';
import { detectEmacsMule } from './codec/emacs-mule.ts';
import { detectIso2022 } from './codec/iso-2022-detector.ts';
import { detectUtf8, hasUtf16Mark, hasUtf8Mark } from './codec/unicode.ts';
import { type Coding, codingOf, noConversion, priorities, rawText, undecided, withEol } from './registry.ts';
import type { Survey } from './survey.ts';
import type { Category, CodingSystem } from './system.ts';
import { inhibitIsoEscapeDetection, inhibitNullByteDetection } from './variables.ts';

function detectUtf16(bytes: Uint8Array, isLast: boolean, category: Category, system: CodingSystem): Verdict {
  const isBig = hasUtf16Mark(bytes, true);
  const isMarked = isBig || hasUtf16Mark(bytes, false);
  if (isLast && bytes.length % 2 === 1) return 'rejected';
  if (system.bom === nil) return isMarked ? 'rejected' : 'possible';
  return isMarked && (category === 'utf-16-auto' || isBig === system.isBigEndian) ? 'found' : 'rejected';
}

function judge(bytes: Uint8Array, isLast: boolean, category: Category, system: CodingSystem): Verdict {
  switch (system.type) {
    case 'utf-8':
      return category === 'utf-8-sig' && !hasUtf8Mark(bytes) ? 'rejected' : detectUtf8(bytes, isLast);
    case 'utf-16':
      return detectUtf16(bytes, isLast, category, system);
    case 'iso-2022':
      return detectIso2022(bytes, category, system);
    case 'charset':
      return detectCharsetCoding(bytes, system);
    case 'emacs-mule':
      return detectEmacsMule(bytes, isLast);
    case 'shift-jis':
      return detectShiftJis(bytes, isLast, system);
    case 'big5':
      return detectBig5(bytes, isLast);
    case 'ccl':
      return detectCcl(bytes, system);
    default:
      return 'possible';
  }
}

/** The coding system of each category that `isWanted`, by priority, with the verdict on it. */
function* verdicts(
  bytes: Uint8Array,
  isLast: boolean,
  isWanted: (category: Category) => boolean,
): Generator<[Coding, Verdict]> {
  const { order, holders } = priorities.value;
  for (const category of order) {
    const name = holders.get(category);
    if (name === undefined || !isWanted(category)) continue;
    const coding = codingOf(name);
    yield [coding, judge(bytes, isLast, category, coding.system)];
  }
}

function isInhibited(rule: Value, variable: Variable): boolean {
  return rule === t || (rule !== nil && variable.isSet);
}

/** What the survey leaves to be considered: binary data or UTF-16, any coding, the 7-bit ones, or none. */
function suspicion(survey: Survey, { detection }: CodingSystem): 'null' | 'any' | 'escape' | 'none' {
  if (survey.hasNull && !isInhibited(detection?.inhibitNullByte ?? nil, inhibitNullByteDetection)) return 'null';
  if (!survey.isAscii) return 'any';
  const heedsEscapes = !isInhibited(detection?.inhibitIsoEscape ?? nil, inhibitIsoEscapeDetection);
  return survey.hasIsoControl && heedsEscapes ? 'escape' : 'none';
}

/** The coding system that the byte-order mark selects, for one that looks for it. */
function byMark(bytes: Uint8Array, isLast: boolean, coding: Coding): Coding {
  const { bom, type } = coding.system;
  if (!(bom instanceof Cons) || bytes.length === 0) return coding;
  if (type === 'utf-8') {
    return detectUtf8(bytes, isLast) === 'rejected' ? coding : codingOf(hasUtf8Mark(bytes) ? bom.car : bom.cdr);
  }
  if (detectUtf16(bytes, isLast, 'utf-16-auto', coding.system) !== 'found') return coding;
  return codingOf(hasUtf16Mark(bytes, false) ? bom.car : bom.cdr);
}

function guess(bytes: Uint8Array, survey: Survey, isLast: boolean, given: Coding): Coding {
  const suspected = suspicion(survey, given.system);
  if (suspected === 'none') return given;
  const prefersUtf8 = suspected === 'any' && given.system.detection?.prefersUtf8 === true;
  const utf8 = priorities.value.holders.get('utf-8');
  if (prefersUtf8 && utf8 !== undefined && detectUtf8(bytes, isLast) === 'found') return codingOf(utf8);
  const prefix = { null: 'utf-16', escape: 'iso-', any: '' }[suspected];
  const isWanted = (category: Category): boolean =>
    category.startsWith(prefix) && category !== 'raw-text' && category !== 'undecided';
  let possible: Coding | undefined;
  for (const [coding, verdict] of verdicts(bytes, isLast, isWanted)) {
    if (verdict === 'found') return coding;
    if (verdict === 'possible' && coding.system.type !== 'utf-16') possible ??= coding;
  }
  if (suspected === 'null') return codingOf(noConversion);
  if (suspected === 'escape') return given;
  return isLast || detectUtf8(bytes, isLast) === 'rejected' ? (possible ?? codingOf(rawText)) : given;
}

/** `given`, or the more precise coding system that the bytes turn out to be in. Line ends are not looked at. */
export function refineCoding(bytes: Uint8Array, survey: Survey, isLast: boolean, given: Coding): Coding {
  const { type, bom } = given.system;
  if (type !== 'undecided' && !(bom instanceof Cons)) return given;
  const refined = byMark(bytes, isLast, type === 'undecided' ? guess(bytes, survey, isLast, given) : given);
  return withEol(refined, given.eol);
}

/** All coding systems that the bytes are found to be in, by priority, and then the first that they could be in. */
export function candidateCodings(bytes: Uint8Array, survey: Survey): Coding[] {
  const open = codingOf(undecided);
  const suspected = suspicion(survey, open.system);
  if (suspected === 'none') return [open];
  if (suspected === 'null') return [codingOf(noConversion)];
  const isWanted = (category: Category): boolean =>
    suspected === 'any' ? category !== 'undecided' : category.startsWith('iso-');
  const judged = [...verdicts(bytes, true, isWanted)];
  const isSurelyText = judged.some(([{ system }, verdict]) => system.category === 'iso-8-else' && verdict === 'found');
  const found = judged.filter(([, verdict]) => verdict === 'found');
  const possible = isSurelyText ? [] : judged.filter(([, verdict]) => verdict === 'possible');
  return [...found, ...possible.slice(0, 1)].map(([coding]) => coding);
}
