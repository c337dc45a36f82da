/**
 * What ISO 2022's decoder, encoder and detector share. Escape sequences designate charsets to four
 * registers, and shifts invoke a register to the left (7-bit) or the right (8-bit) half of the bytes.
 */
import { type Charset, charsetById } from '../../charset/charset.ts';
import { isoCharsets, isoKey } from '../../charset/registry.ts';
import { type CodingSystem, IsoFlag } from '../system.ts';
import { CUT_OFF, INVALID } from './codec.ts';

export const Control = { shiftOut: 0x0e, shiftIn: 0x0f, escape: 0x1b, singleShift2: 0x8e, singleShift3: 0x8f } as const;

/** What follows an escape: two more than these are the register that is shifted to. */
export const ESCAPED_SINGLE_SHIFT = 0x4e - 2;
export const ESCAPED_LOCKING_SHIFT = 0x6e - 2;
/** The byte that designates a set of 94 to register 0, and that for a set of 96. The other registers follow. */
export const DESIGNATE_94 = 0x28;
export const DESIGNATE_96 = 0x2c;
export const MULTIPLE_BYTES = 0x24;

export class IsoState {
  readonly system: CodingSystem;
  readonly initial: readonly (Charset | null)[];
  registers: (Charset | null)[];
  left = 0;
  /** -1 in a 7-bit coding. */
  right: number;

  constructor(system: CodingSystem) {
    this.system = system;
    this.initial = system.iso?.initial.map((id) => (id < 0 ? null : charsetById(id))) ?? [];
    this.registers = [...this.initial];
    this.right = system.hasFlag(IsoFlag.sevenBit) ? -1 : 1;
  }
}

/** Whether a designation to register 0 of a double-byte set may leave out the byte that names the register. */
export function hasShortForm(final: number): boolean {
  return final >= 0x40 && final <= 0x42;
}

export interface Designation {
  readonly register: number;
  /** `undefined` if no charset has that final byte. */
  readonly charset: Charset | undefined;
  readonly end: number;
}

/** Reads the designation that starts at `start`, just after an escape. */
export function readDesignation(bytes: Uint8Array, start: number): Designation | typeof CUT_OFF | typeof INVALID {
  let at = start;
  const dimension = bytes[at] === MULTIPLE_BYTES ? 2 : 1;
  if (dimension === 2) at++;
  if (at >= bytes.length) return CUT_OFF;
  const selector = dimension === 2 && hasShortForm(bytes[at]) ? DESIGNATE_94 : bytes[at++];
  if (selector < DESIGNATE_94 || selector > DESIGNATE_96 + 3) return INVALID;
  if (at >= bytes.length) return CUT_OFF;
  const id = isoCharsets.value.get(isoKey(dimension, selector >= DESIGNATE_96, bytes[at]));
  return { register: selector & 3, charset: id === undefined ? undefined : charsetById(id), end: at + 1 };
}

export function supports(system: CodingSystem, charset: Charset): boolean {
  return Array.isArray(system.charsetIds) ? system.charsetIds.includes(charset.id) : charset.isoFinal >= 0;
}
