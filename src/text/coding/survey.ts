/** What tells whether bytes need decoding, detection or conversion of line ends. Each is a native search. */
import { asciiEnd } from '../../object/stretches.ts';
import { unitsToString } from '../../object/character.ts';

/** How many bytes are searched at once. */
const PIECE = 1 << 16;
/** An escape and the two shifts. */
const ISO_CONTROLS = ['\x1b', '\x0e', '\x0f'];

export class Survey {
  readonly isAscii: boolean;
  readonly hasNull: boolean = false;
  readonly hasNewline: boolean = false;
  readonly hasReturn: boolean = false;
  readonly hasIsoControl: boolean = false;

  constructor(bytes: Uint8Array) {
    this.isAscii = asciiEnd(bytes) === bytes.length;
    for (let start = 0; start < bytes.length; start += PIECE) {
      // A string is searched many bytes at a time, and a typed array one by one.
      const text = unitsToString(bytes, start, Math.min(start + PIECE, bytes.length));
      this.hasNull ||= text.includes('\0');
      this.hasNewline ||= text.includes('\n');
      this.hasReturn ||= text.includes('\r');
      this.hasIsoControl ||= ISO_CONTROLS.some((control) => text.includes(control));
    }
  }
}
