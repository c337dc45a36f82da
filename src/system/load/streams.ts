/** Buffers, markers, the echo area and the file being loaded, as streams for the reader and the printer. */
import { Source } from '../../data/reader/source.ts';
import { setStreams, type Sink } from '../../data/streams.ts';
import { recordUnwind } from '../../eval/bindings.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import type { Value } from '../../object/value.ts';
import { LispBuffer } from '../../text/buffer/buffer.ts';
import { currentBuffer, withCurrentBuffer } from '../../text/buffer/current.ts';
import { insertString } from '../../text/edit/index.ts';
import { Marker } from '../../text/marker/marker.ts';
import { debuggingOutputSink } from '../message/console.ts';
import { echoArea } from '../message/message.ts';

const NEWLINE = 10;

/** The stream that stands for the innermost file that is being read without decoding. */
export const fileStream = intern('get-file-char');
const debuggingOutput = intern('external-debugging-output');

let fileSource: Source | undefined;

/** Makes `source` the one of `fileStream` until the binding stack unwinds. */
export function bindFileSource(source: Source): void {
  const outer = fileSource;
  recordUnwind(() => {
    fileSource = outer;
  });
  fileSource = source;
}

/** Shows the text from the source's position up to the gap or the end. */
function showText(source: Source, buffer: LispBuffer): boolean {
  const { position } = source;
  const { chars, gapStart, gapSize } = buffer.text;
  if (position >= buffer.end) return false;
  const index = position - 1;
  if (index < gapStart) source.show(chars, index, Math.min(gapStart, buffer.end - 1), position);
  else source.show(chars, index + gapSize, buffer.end - 1 + gapSize, position);
  return true;
}

function lineAndColumn(buffer: LispBuffer, position: number): Value[] {
  let line = 1;
  let lineStart = buffer.begin;
  for (let at = buffer.begin; at < position; at++) {
    if (buffer.charAt(at) !== NEWLINE) continue;
    line++;
    lineStart = at + 1;
  }
  return [line, position - lineStart];
}

/** A source from point on. Point moves when the source is unwound. */
export function bufferSource(buffer: LispBuffer): Source {
  const source = new Source(buffer.multibyte ? 'characters' : 'bytes', {
    refill: (reading) => showText(reading, buffer),
    finish(position) {
      buffer.point = buffer.clip(position);
    },
    locate: (position) => lineAndColumn(buffer, position),
  });
  source.offset = buffer.point;
  return source;
}

function bufferOf(marker: Marker): LispBuffer {
  return marker.buffer ?? error('Marker does not point anywhere');
}

function markerSource(marker: Marker): Source {
  const buffer = bufferOf(marker);
  const source = new Source(buffer.multibyte ? 'characters' : 'bytes', {
    refill: (reading) => showText(reading, buffer),
    finish(position) {
      marker.moveTo(buffer, position);
    },
  });
  source.offset = source.origin = marker.position;
  return source;
}

function isLineStart(buffer: LispBuffer, position: number): boolean {
  return position === buffer.begin || buffer.charAt(position - 1) === NEWLINE;
}

function bufferSink(buffer: LispBuffer): Sink {
  if (!buffer.isLive) error('Selecting deleted buffer');
  return {
    holds: buffer.multibyte ? 'characters' : 'bytes',
    write(text) {
      const string = makeString(text);
      if (buffer === currentBuffer) insertString(string);
      else withCurrentBuffer(buffer, () => insertString(string));
    },
    isAtLineStart: () => isLineStart(buffer, buffer.point),
  };
}

function markerSink(marker: Marker): Sink {
  const buffer = bufferOf(marker);
  const start = marker.position;
  if (buffer.clip(start) !== start) error('Marker is outside the accessible part of the buffer', marker);
  const atPoint = bufferSink(buffer);
  return {
    holds: atPoint.holds,
    write(text) {
      const { point } = buffer;
      buffer.point = buffer.clip(start);
      atPoint.write(text);
      marker.moveTo(buffer, buffer.point);
      buffer.point = buffer.clip(point < start ? point : point + buffer.point - start);
    },
    isAtLineStart: () => isLineStart(buffer, start),
  };
}

setStreams({
  openSource(stream) {
    if (stream instanceof LispBuffer) return bufferSource(stream);
    if (stream instanceof Marker) return markerSource(stream);
    return stream === fileStream ? fileSource : undefined;
  },
  openSink(stream) {
    if (stream === t) return echoArea.sink;
    if (stream instanceof LispBuffer) return bufferSink(stream);
    if (stream instanceof Marker) return markerSink(stream);
    return stream === debuggingOutput ? debuggingOutputSink : undefined;
  },
});
