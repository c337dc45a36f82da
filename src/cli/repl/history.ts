/** The lines that were typed, kept from one run to the next. A history that cannot be kept is no reason to stop. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const HISTORY_SIZE = 1000;

function historyFile(): string {
  const { ELAND_HISTORY, XDG_STATE_HOME = '' } = process.env;
  return ELAND_HISTORY ?? path.join(XDG_STATE_HOME || path.join(os.homedir(), '.local', 'state'), 'eland', 'history');
}

/** The newest first. */
export function readHistory(): string[] {
  try {
    const lines = fs.readFileSync(historyFile(), 'utf8').split('\n').slice(0, -1);
    const kept = lines.slice(-HISTORY_SIZE);
    if (lines.length > 2 * HISTORY_SIZE) fs.writeFileSync(historyFile(), `${kept.join('\n')}\n`);
    return kept.reverse();
  } catch {
    return [];
  }
}

export function appendToHistory(entry: string): void {
  try {
    fs.mkdirSync(path.dirname(historyFile()), { recursive: true });
    fs.appendFileSync(historyFile(), `${entry}\n`, { mode: 0o600 });
  } catch {
    // The entry is still in this run's history.
  }
}
