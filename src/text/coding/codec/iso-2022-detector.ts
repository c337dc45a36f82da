/** Which of the six categories of ISO 2022 some bytes can be in. */
import { asciiEnd } from '../../../object/stretches.ts';
import { type Category, type CodingSystem, IsoFlag } from '../system.ts';
import { isLatinExtra } from './charset.ts';
import type { Verdict } from './codec.ts';
import { Control, ESCAPED_SINGLE_SHIFT, readDesignation, supports } from './iso-2022.ts';

/** Whether `bytes` are in `system`, which is the one that stands for `category`. */
export function detectIso2022(bytes: Uint8Array, category: Category, system: CodingSystem): Verdict {
  const isSevenBit = category.startsWith('iso-7');
  const isEuc = category === 'iso-8-1' || category === 'iso-8-2';
  const admitsShifts = category.endsWith('-else');
  if (isSevenBit && asciiEnd(bytes) < bytes.length) return 'rejected';
  let isFound = false;
  let isShifted = false;
  for (let at = 0; at < bytes.length;) {
    const byte = bytes[at++];
    const wasShifted: boolean = isShifted;
    isShifted = false;
    if (byte === Control.escape) {
      const kind = bytes[at];
      const designation = readDesignation(bytes, at);
      if (kind === ESCAPED_SINGLE_SHIFT + 2 || kind === ESCAPED_SINGLE_SHIFT + 3) {
        if (!admitsShifts) return 'rejected';
        isShifted = true;
      } else if (typeof designation !== 'number' && designation.charset !== undefined) {
        if (isEuc || !supports(system, designation.charset)) return 'rejected';
        isFound = true;
      }
      at = typeof designation === 'number' ? at + 1 : designation.end;
    } else if (byte === Control.shiftOut || byte === Control.shiftIn) {
      if (!admitsShifts) return 'rejected';
    } else if (byte >= 0xa0) {
      const start = at - 1;
      while (at < bytes.length && bytes[at] >= 0xa0) at++;
      if (category === 'iso-8-2' && !wasShifted && (at - start) % 2 === 1 && at < bytes.length) return 'rejected';
      isFound ||= category === 'iso-8-1' || (category === 'iso-8-2' && !wasShifted);
    } else if (byte >= 0x80) {
      const isShift = byte === Control.singleShift2 || byte === Control.singleShift3;
      if (isShift && isEuc && system.hasFlag(IsoFlag.singleShift)) isFound = isShifted = true;
      else if (!isLatinExtra(byte) || category === 'iso-8-2') return 'rejected';
      else if (isEuc && !system.hasFlag(IsoFlag.latinExtra)) return 'rejected';
      else isFound ||= isEuc;
    }
  }
  return isFound ? 'found' : 'possible';
}
