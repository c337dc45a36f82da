/**
 * The syntax of text, with its `syntax-table` properties. A cursor holds the codes for one stretch
 * with the same properties, and lives no longer than one primitive's call.
 */
import { call1 } from '../../eval/call.ts';
import type { CharTable } from '../../object/char-table.ts';
import { Cons } from '../../object/cons.ts';
import type { Run } from '../../object/interval/run.ts';
import type { IntervalTree } from '../../object/interval/tree.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { nil, type Value } from '../../object/value.ts';
import { outsideMatcher } from '../../regexp/matcher.ts';
import type { SyntaxSource } from '../../regexp/rules.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import { textPropertyIn } from '../property/plist.ts';
import { codeOfEntry } from './code.ts';
import { asciiCodes, currentSyntaxTable, isSyntaxTable, syntaxTableSymbol } from './table.ts';
import { looksUpProperties, propertizedUpTo } from './variables.ts';

const FAR = 0x7fffffff;
const MOST_RUNS = 32;
const syntaxPropertize = intern('internal--syntax-propertize');

const uniformCodes = new Map<number, Int32Array>();

/** The table of a stretch whose property gives every character `code`. */
function codesAllAlike(code: number): Int32Array {
  let codes = uniformCodes.get(code);
  if (codes === undefined) uniformCodes.set(code, (codes = new Int32Array(0x80).fill(code)));
  return codes;
}

function syntaxPropertyOf({ plist }: Run): Value {
  return plist === nil ? nil : textPropertyIn(plist, syntaxTableSymbol);
}

/**
 * Runs Lisp that should only look at `buffer` or put properties on it, in the middle of a scan, and
 * leaves the storage as the scan knows it.
 */
export function duringScan(buffer: LispBuffer, culprit: string, body: () => void): void {
  const { text } = buffer;
  const { charsTick, gapStart } = text;
  outsideMatcher(body);
  if (text.charsTick !== charsTick) error(`${culprit} modified the buffer!`);
  text.moveGap(gapStart);
}

export class SyntaxCursor implements SyntaxSource {
  codes: Int32Array;
  start = 0;
  end: number;
  private readonly baseTable: CharTable;
  private readonly baseCodes: Int32Array;
  /** The stretch's table, or `null` if all its characters have one code. */
  private table: CharTable | null;
  private readonly buffer: LispBuffer | null;
  private readonly stringRuns: IntervalTree | null;
  /** Up to where `syntax-propertize` is known to have run. */
  private ready = 0;
  private isPassive = false;
  private stretchCount = 0;

  /** For the text of `buffer`, or else for a string with the properties `stringRuns`. */
  constructor(buffer: LispBuffer | null, stringRuns: IntervalTree | null) {
    this.baseTable = this.table = currentSyntaxTable();
    this.codes = this.baseCodes = asciiCodes(this.baseTable);
    this.end = (buffer !== null || stringRuns !== null) && looksUpProperties.isSet ? 0 : FAR;
    this.buffer = buffer;
    this.stringRuns = stringRuns;
  }

  codeAt(position: number, char: number): number {
    if (position < this.start || position >= this.end) this.moveTo(position);
    if (char < 0x80) return this.codes[char];
    return this.table === null ? this.codes[0] : codeOfEntry(this.table.get(char));
  }

  /** Makes the stretch one that has `position`, whose properties are first brought up to date. */
  moveTo(position: number): void {
    const { buffer, codes } = this;
    if (this.isPassive) {
      this.takeStretch(position);
      if (this.codes === codes) return;
      this.isPassive = false;
    }
    if (buffer !== null && position >= this.ready) this.propertize(buffer, position);
    this.takeStretch(position);
    if (buffer !== null && this.end > this.ready) this.end = this.ready;
  }

  /** Takes the properties as they are from `position` until the syntax changes, as a regexp search does. */
  startAsIs(position: number): void {
    this.isPassive = true;
    if (this.end === 0) this.takeStretch(position);
  }

  private propertize(buffer: LispBuffer, position: number): void {
    let done = propertizedUpTo.integerOr(FAR);
    if (done <= position && done < buffer.end) {
      duringScan(buffer, syntaxPropertize.name, () => call1(syntaxPropertize, Math.min(buffer.end, position + 1)));
      done = propertizedUpTo.integerOr(FAR);
      if (done <= position && done < buffer.end) error(`${syntaxPropertize.name} did not move syntax-propertize--done`);
    }
    this.ready = done < buffer.end ? done : FAR;
  }

  private takeStretch(position: number): void {
    const origin = this.buffer === null ? 0 : 1;
    const runs = this.buffer === null ? this.stringRuns : this.buffer.text.intervals;
    if (runs === null) {
      this.start = 0;
      this.end = FAR;
      this.adopt(nil);
      return;
    }
    const isBackward = position < this.start;
    let run = runs.runAt(position - origin);
    const property = syntaxPropertyOf(run);
    let start = runs.foundStart;
    let end = start + run.length;
    // Fontified text has a run for each word. The further a scan has come, the more it takes of them at once.
    for (let left = Math.min(this.stretchCount++, MOST_RUNS); left > 0; left--) {
      const neighbour = isBackward ? run.previous : run.next;
      if (neighbour === null || syntaxPropertyOf(neighbour) !== property) break;
      run = neighbour;
      if (isBackward) start -= run.length;
      else end += run.length;
    }
    runs.remember(run, isBackward ? start : end - run.length);
    this.start = start + origin;
    this.end = end + origin;
    this.adopt(property);
  }

  private adopt(property: Value): void {
    if (property instanceof Cons) {
      this.table = null;
      this.codes = codesAllAlike(codeOfEntry(property));
    } else if (property !== nil && isSyntaxTable(property)) {
      this.table = property;
      this.codes = asciiCodes(property);
    } else {
      this.table = this.baseTable;
      this.codes = this.baseCodes;
    }
  }
}
