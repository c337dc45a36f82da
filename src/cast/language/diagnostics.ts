/** Errors and warnings about CAST files, with their places. */

export interface Place {
  readonly file: string;
  /** From 1, or 0 for the file as a whole. */
  readonly line: number;
  /** The `INCLUDE` line that brought the file in. */
  readonly includedFrom?: Place | undefined;
}

export interface Diagnostic {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly place: Place;
}

/** A fault that spoils one line; reading goes on with the next. */
export class LineError extends Error {}

/** A fault after which reading on would take unbounded time or memory. */
export class RunawayError extends Error {}

export const formatPlace = ({ file, line }: Place): string => (line === 0 ? file : `${file}:${line}`);

export function formatDiagnostic({ severity, message, place }: Diagnostic): string {
  const lines = [`${formatPlace(place)}: ${severity}: ${message}`];
  for (let outer = place.includedFrom; outer !== undefined; outer = outer.includedFrom) {
    lines.push(`  included from ${formatPlace(outer)}`);
  }
  return lines.join('\n');
}

/** Quotes a piece of a file for a message, shortened and with its control characters made visible. */
export const quote = (text: string): string => JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);

export class Diagnostics {
  readonly all: Diagnostic[] = [];
  /** The line being read. */
  place: Place;

  constructor(file: string) {
    this.place = { file, line: 0 };
  }

  error(message: string, place = this.place): void {
    this.all.push({ severity: 'error', message, place });
  }

  warn(message: string, place = this.place): void {
    this.all.push({ severity: 'warning', message, place });
  }
}
