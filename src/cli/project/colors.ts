/** Colours for standard output: on for a terminal or with FORCE_COLOR, and always off with NO_COLOR. */
import picocolors from 'picocolors';

const { NO_COLOR = '', FORCE_COLOR = '', TERM } = process.env;

/** Whether output may be redrawn in place. */
export const isLive = process.stdout.isTTY && TERM !== 'dumb';

export const colors = picocolors.createColors(
  NO_COLOR === '' && (FORCE_COLOR === '' ? Boolean(isLive) : FORCE_COLOR !== '0'),
);
