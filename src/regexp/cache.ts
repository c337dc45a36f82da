/**
 * Programs by the text of their pattern. A program depends on the case table that it was made with,
 * but not on the syntax table or on the text that it searches.
 */
import type { LispString } from '../object/string.ts';
import { assemble } from './assemble.ts';
import { type ParsedPattern, parseLiteral, type ParseOptions, parseRegexp } from './parse.ts';
import type { Program } from './program.ts';
import type { CaseFolding } from './rules.ts';

/** A generation ends when its patterns are this long in all, each counting as at least `ENTRY_WEIGHT`. */
const GENERATION_WEIGHT = 400_000;
const ENTRY_WEIGHT = 200;

class Entry {
  /** Whether the pattern was multibyte, or `null` for ASCII, which means the same either way. */
  readonly multibyte: boolean | null;
  readonly spaces: string | null;
  readonly cases: CaseFolding;
  exact: Program | null = null;
  folded: Program | null = null;

  constructor(pattern: LispString, spaces: string | null, cases: CaseFolding) {
    this.multibyte = pattern.isAscii() ? null : pattern.multibyte;
    this.spaces = spaces;
    this.cases = cases;
  }
}

function charsOf(string: LispString): number[] {
  const chars = new Array<number>(string.length);
  for (let at = 0; at < string.length; at++) chars[at] = string.charAt(at);
  return chars;
}

/** Two generations: a pattern that goes unused for a whole one is dropped. */
class ProgramCache {
  private young = new Map<string, Entry>();
  private old = new Map<string, Entry>();
  private weight = 0;
  private readonly parse: (chars: readonly number[], options: ParseOptions) => ParsedPattern;

  constructor(parse: ProgramCache['parse']) {
    this.parse = parse;
  }

  /** `spaces` is the regexp that a run of spaces in `pattern` stands for. */
  get(pattern: LispString, cases: CaseFolding, ignoresCase: boolean, spaces: LispString | null): Program {
    const key = pattern.narrow() ?? pattern.text;
    const spacesKey = spaces === null ? null : spaces.text;
    let entry = this.young.get(key) ?? this.promote(key);
    if (entry?.cases !== cases || entry.spaces !== spacesKey || entry.multibyte === !pattern.multibyte) {
      entry = new Entry(pattern, spacesKey, cases);
      this.add(key, entry);
    }
    if (ignoresCase) return (entry.folded ??= this.compile(pattern, cases, spaces));
    return (entry.exact ??= this.compile(pattern, null, spaces));
  }

  /** Whether `pattern` has been used lately. */
  has(pattern: LispString): boolean {
    return this.young.has(pattern.narrow() ?? pattern.text);
  }

  private compile(pattern: LispString, folding: CaseFolding | null, spaces: LispString | null): Program {
    return assemble(this.parse(charsOf(pattern), { folding, spaces: spaces && charsOf(spaces) }), folding);
  }

  private promote(key: string): Entry | undefined {
    const entry = this.old.get(key);
    if (entry !== undefined) this.add(key, entry);
    return entry;
  }

  private add(key: string, entry: Entry): void {
    this.weight += Math.max(key.length, ENTRY_WEIGHT);
    if (this.weight > GENERATION_WEIGHT) {
      this.old = this.young;
      this.young = new Map();
      this.weight = 0;
    }
    this.young.set(key, entry);
  }
}

export const regexps = new ProgramCache(parseRegexp);
export const literals = new ProgramCache(parseLiteral);
