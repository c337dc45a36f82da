/** Colours for standard output: on for a terminal or with FORCE_COLOR, and always off with NO_COLOR. */
import tty from 'node:tty';
import picocolors from 'picocolors';

const { NO_COLOR = '', FORCE_COLOR = '', TERM } = process.env;

/** Whether output may be redrawn in place. */
export const isLive = tty.isatty(1) && TERM !== 'dumb';

export const colors = picocolors.createColors(NO_COLOR === '' && (FORCE_COLOR === '' ? isLive : FORCE_COLOR !== '0'));
