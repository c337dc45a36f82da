/** A charset's map file. Its lines are `0xCODE 0xCHAR` or `0xCODE-0xCODE 0xCHAR`, and any other is passed over. */

export type LineVisitor = (fromCode: number, toCode: number, firstChar: number) => void;

const LINE = /^[ \t]*(0x[\da-f]+)(?:-(0x[\da-f]+))?[ \t]+(0x[\da-f]+)/gim;
/** The hyphen of a range whose ends differ in more than their last byte. */
const LONG_RANGE = /-(?<=0x(\w*)\w\w-)(?!0x\1\w\w\b)/gi;

export function forEachLine(text: string, visit: LineVisitor): void {
  for (const match of text.matchAll(LINE)) {
    const from = Number(match[1]);
    visit(from, match.at(2) === undefined ? from : Number(match[2]), Number(match[3]));
  }
}

/** Visits, in order, some lines among which are all that have `char`. Finding them is many times quicker than reading all. */
export function forEachLineNear(text: string, char: number, visit: LineVisitor): void {
  const pages = [char >> 8, Math.max(0, (char >> 8) - 1)].map((page) => (page === 0 ? '' : page.toString(16)));
  const nearChar = new RegExp(`[ \\t]0x0*(?:${pages.join('|')})[\\da-f]{1,2}\\b`, 'gi');
  const found = [...text.matchAll(nearChar), ...text.matchAll(LONG_RANGE)];
  const starts = new Set(found.map(({ index }) => text.lastIndexOf('\n', index) + 1));
  for (const start of Int32Array.from(starts).sort()) {
    const end = text.indexOf('\n', start);
    forEachLine(text.slice(start, end < 0 ? undefined : end), visit);
  }
}
