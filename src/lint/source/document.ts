/**
 * A file's bytes, and their text with line feeds for line ends. Edits are made to the text and carried
 * out on the bytes, so that every byte outside them stays as it was.
 */
import { joinBytes } from '../../host/bytes.ts';
import type { Span } from '../syntax/tree.ts';
import { type Coding, detectCoding } from './coding.ts';

export interface Edit extends Span {
  readonly text: string;
}

export class Document {
  readonly bytes: Uint8Array;
  readonly text: string;
  private readonly coding: Coding;
  private readonly lineEnd: string;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.coding = detectCoding(bytes);
    const decoded = this.coding.decode(bytes.subarray(this.coding.mark));
    this.lineEnd = /\r?\n/.exec(decoded)?.[0] ?? (decoded.includes('\r') ? '\r' : '\n');
    this.text = this.lineEnd === '\r' ? decoded.replaceAll('\r', '\n') : decoded.replaceAll('\r\n', '\n');
  }

  /** Where each unit of the text starts in the bytes, and then where they end. */
  private byteOffsets(): number[] {
    const { bytes, coding } = this;
    const offsets: number[] = [];
    const decoded = coding.decode(bytes.subarray(coding.mark), offsets);
    const kept = offsets.filter((_, index) => decoded[index] !== '\n' || decoded[index - 1] !== '\r');
    return [...kept.map((offset) => offset + coding.mark), bytes.length];
  }

  /** The document after `edits`, which are in order and apart, unless its coding cannot hold the result. */
  edited(edits: readonly Edit[]): Document | undefined {
    const offsets = this.byteOffsets();
    const pieces = [this.bytes.subarray(0, this.coding.mark)];
    let expected = '';
    let at = 0;
    for (const { start, end, text } of edits) {
      pieces.push(this.bytes.subarray(offsets[at], offsets[start]));
      pieces.push(this.coding.encode(text.replaceAll('\n', this.lineEnd)));
      expected += this.text.slice(at, start) + text;
      at = end;
    }
    pieces.push(this.bytes.subarray(offsets[at]));
    const result = new Document(joinBytes(pieces));
    return result.text === expected + this.text.slice(at) ? result : undefined;
  }
}
