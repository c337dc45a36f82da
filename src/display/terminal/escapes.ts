/** The escape sequences that Eland sends. Every terminal is taken to understand ECMA-48. */

/** The alternate screen, application keys, and no wrapping at the right edge. */
export const ENTER = '\x1b[?1049h\x1b[?1h\x1b=\x1b[?7l';
export const LEAVE = '\x1b[m\x1b[K\x1b[?7h\x1b[?1l\x1b>\x1b[?25h\x1b[?1049l';
export const CLEAR_SCREEN = '\x1b[m\x1b[H\x1b[2J';
export const CLEAR_TO_END = '\x1b[K';
export const HIDE_CURSOR = '\x1b[?25l';
export const SHOW_CURSOR = '\x1b[?25h';
export const BELL = '\x07';

export function moveCursor(row: number, column: number): string {
  return `\x1b[${row + 1};${column + 1}H`;
}

/** `rendition` is a list of SGR parameters, each after a semicolon. */
export function setRendition(rendition: string): string {
  return `\x1b[0${rendition}m`;
}

/** Moves the rows from `top` to before `bottom` up by `count`, or down if that is negative. */
export function scrollRows(top: number, bottom: number, count: number): string {
  const shift = count > 0 ? `\x1b[${count}M` : `\x1b[${-count}L`;
  return `\x1b[${top + 1};${bottom}r${moveCursor(top, 0)}${shift}\x1b[r`;
}

export function reverseScreen(isReversed: boolean): string {
  return isReversed ? '\x1b[?5h' : '\x1b[?5l';
}
