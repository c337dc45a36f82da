/** Arrays to and from a string of one unit for each element, which a platform may do much faster than a loop can. */

export interface UnitCodec {
  decode(elements: Uint8Array | Uint16Array, start: number, end: number): string;
  /** Writes all of `text`, each unit cut to the size of the elements. */
  encode(text: string, elements: Uint8Array | Uint16Array, start: number): void;
}

export let unitCodec: UnitCodec | undefined;

export function setUnitCodec(implementation: UnitCodec | undefined): void {
  unitCodec = implementation;
}
