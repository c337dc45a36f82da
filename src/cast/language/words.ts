/** The words of a line, and a component's arguments among them. */
import { type Diagnostics, LineError, quote } from './diagnostics.ts';

export interface Word {
  readonly text: string;
  /** A literal word is never an argument's key. */
  readonly isLiteral: boolean;
}

const WORD = /(?:[^\s"]+|"[^"]*"?)+/g;
const NEGATIVE_NUMBER = /^-(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;

/** Splits at white space outside double quotes, up to a word that starts with `#`. */
export function splitWords(line: string): Word[] {
  const words: Word[] = [];
  for (const [source] of line.matchAll(WORD)) {
    if (source.startsWith('#')) break;
    const text = source.replaceAll('"', '');
    if ((source.length - text.length) % 2 === 1) throw new LineError(`a quote is not closed in ${source.slice(0, 80)}`);
    words.push({ text, isLiteral: source.startsWith('"') });
  }
  return words;
}

export function parseArguments(words: readonly Word[], diagnostics: Diagnostics): Record<string, string> {
  const args: Record<string, string> = {};
  let waitingKey: string | undefined;
  for (const { text, isLiteral } of words) {
    const isKey = !isLiteral && text.startsWith('-') && !(waitingKey !== undefined && NEGATIVE_NUMBER.test(text));
    if (!isLiteral && /^[“”„]/.test(text)) {
      diagnostics.warn(`${quote(text)} starts with a typographic quote; only " joins words`);
    }
    if (isKey) {
      if (Object.hasOwn(args, text)) diagnostics.warn(`the argument ${text} is repeated; the last one wins`);
      args[text] = 'true';
    } else if (waitingKey === undefined) {
      diagnostics.warn(`the value ${quote(text)} has no key, and is ignored`);
    } else {
      args[waitingKey] = text;
    }
    waitingKey = isKey ? text : undefined;
  }
  return args;
}
