/** How the reader and the printer reach buffers, markers, the echo area and the minibuffer. */
import type { Value } from '../object/value.ts';
import type { Source } from './reader/source.ts';

/** Where printed text goes. */
export interface Sink {
  /** A buffer's kind decides what has to be escaped. Anything else takes characters as they are. */
  readonly holds: 'characters' | 'bytes' | 'anything';
  /** Takes lossless text (see `object/character.ts`). */
  write(text: string): void;
  isAtLineStart(): boolean;
}

export interface Streams {
  /** A source that reads from `stream` and advances it, if that is a buffer or a marker. */
  openSource(stream: Value): Source | undefined;
  /** The sink for `stream`, if that is a buffer, a marker or t. */
  openSink(stream: Value): Sink | undefined;
}

export let streams: Streams = { openSource: () => undefined, openSink: () => undefined };

export function setStreams(implementation: Streams): void {
  streams = implementation;
}
