/** What `define-coding-system` says about a coding system. Its aliases and line-end variants share it. */
import { defineStoredType } from '../../object/persistence.ts';
import { type LispSymbol, nilSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { type Charset, charsetById } from '../charset/charset.ts';
import { charsetClock, charsetOrder } from '../charset/registry.ts';

export const CODING_TYPES = [
  'charset',
  'utf-8',
  'utf-16',
  'iso-2022',
  'emacs-mule',
  'shift-jis',
  'big5',
  'ccl',
  'raw-text',
  'undecided',
] as const;
export type CodingType = (typeof CODING_TYPES)[number];

/** Detection considers one coding system of each category. This is their order before any is preferred. */
export const CATEGORIES = [
  'iso-7',
  'iso-7-tight',
  'iso-8-1',
  'iso-8-2',
  'iso-7-else',
  'iso-8-else',
  'utf-8-auto',
  'utf-8',
  'utf-8-sig',
  'utf-16-auto',
  'utf-16-be',
  'utf-16-le',
  'utf-16-be-nosig',
  'utf-16-le-nosig',
  'charset',
  'sjis',
  'big5',
  'ccl',
  'emacs-mule',
  'raw-text',
  'undecided',
] as const;
export type Category = (typeof CATEGORIES)[number];

export const LINE_ENDS = ['unix', 'dos', 'mac'] as const;
export type LineEnd = (typeof LINE_ENDS)[number];

/** The bits of `coding-system-iso-2022-flags`. */
export const IsoFlag = {
  longForm: 1 << 0,
  asciiAtEol: 1 << 1,
  asciiAtControl: 1 << 2,
  sevenBit: 1 << 3,
  lockingShift: 1 << 4,
  singleShift: 1 << 5,
  designation: 1 << 6,
  revision: 1 << 7,
  direction: 1 << 8,
  initAtBol: 1 << 9,
  designateAtBol: 1 << 10,
  safe: 1 << 11,
  latinExtra: 1 << 12,
  composition: 1 << 13,
  useRoman: 1 << 15,
  useOldJis: 1 << 16,
  level4: 1 << 17,
} as const;

export interface IsoRules {
  readonly flags: number;
  /** The charset that each of the four graphic registers starts with, or -1. */
  readonly initial: readonly number[];
  /** The register for any set of 94 and of 96 characters, or 4 for none. */
  readonly register94: number;
  readonly register96: number;
  /** The registers of particular charsets. */
  readonly requests: ReadonlyMap<number, number>;
}

export interface CclRules {
  readonly decoder: Value;
  readonly encoder: Value;
  /** For detection: nonzero for each byte that can occur. */
  readonly validBytes: Uint8Array;
}

/** For the two inhibitions, t is always, nil is never, and anything else leaves it to the variable. */
export interface DetectionRules {
  readonly inhibitNullByte: Value;
  readonly inhibitIsoEscape: Value;
  readonly prefersUtf8: boolean;
}

export class CodingSystem {
  name: LispSymbol = nilSymbol;
  type: CodingType = 'raw-text';
  category: Category = 'raw-text';
  plist: Value = nil;
  /** `null` if line ends are detected, and then `variants` is a vector of the three names that fix them. */
  eol: LineEnd | null = null;
  variants: Value = nil;
  /** The lists of names of the coding system itself, and of each variant. */
  aliases: Value[] = [];
  /** A name stands for all charsets that the standard of that name can express. */
  charsetIds: number[] | 'iso-2022' | 'emacs-mule' = [];
  isAsciiCompatible = false;
  forUnibyte = false;
  defaultChar = 0x20;
  decodeTable: Value = nil;
  encodeTable: Value = nil;
  postRead: Value = nil;
  preWrite: Value = nil;
  /** nil, t, or a cons of the two coding systems that the first bytes choose between. */
  bom: Value = nil;
  isBigEndian = true;
  iso: IsoRules | null = null;
  ccl: CclRules | null = null;
  detection: DetectionRules | null = null;

  private knownCharsets: Charset[] = [];
  private knownAt = -1;

  /** The charsets that it can encode, in the order in which encoding tries them. */
  get charsets(): readonly Charset[] {
    if (this.knownAt === charsetClock.now) return this.knownCharsets;
    const { charsetIds } = this;
    const belongs = (charset: Charset): boolean =>
      charsetIds === 'iso-2022' ? charset.isoFinal >= 0 : charset.emacsMuleId >= 0;
    this.knownCharsets = Array.isArray(charsetIds)
      ? charsetIds.map(charsetById)
      : charsetOrder().map(charsetById).filter(belongs);
    this.knownAt = charsetClock.now;
    return this.knownCharsets;
  }

  hasFlag(flag: number): boolean {
    return this.iso !== null && (this.iso.flags & flag) !== 0;
  }
}

defineStoredType('coding-system', CodingSystem, {
  blank: () => new CodingSystem(),
  fields: [
    'name',
    'type',
    'category',
    'plist',
    'eol',
    'variants',
    'aliases',
    'charsetIds',
    'isAsciiCompatible',
    'forUnibyte',
    'defaultChar',
    'decodeTable',
    'encodeTable',
    'postRead',
    'preWrite',
    'bom',
    'isBigEndian',
    'iso',
    'ccl',
    'detection',
  ],
});
