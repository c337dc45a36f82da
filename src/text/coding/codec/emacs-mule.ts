/**
 * The internal format of Emacs 21: a charset's ID, then its code with the high bits set. An ID from
 * 0xA0 on is private, and follows one of four prefixes.
 */
import { type Charset, charsetById, CharsetId } from '../../charset/charset.ts';
import { emacsMuleCharsets } from '../../charset/registry.ts';
import { CharsetEncoder } from './charset.ts';
import { type ByteSink, type CharSink, CUT_OFF, emitCode, INVALID, SequenceDecoder, type Verdict } from './codec.ts';

const FIRST_PRIVATE_ID = 0xa0;
const FIRST_PREFIX = 0x9a;
/** The first private ID that needs the second, third and fourth prefix. */
const PREFIX_BOUNDS = [0xe0, 0xf0, 0xf5];
const COMPOSITION = 0x80;
const ISO_CONTROLS = [0x0e, 0x0f, 0x1b];

function isPrefix(byte: number): boolean {
  return byte >= FIRST_PREFIX && byte <= FIRST_PREFIX + PREFIX_BOUNDS.length;
}

function charsetOf(muleId: number): Charset | undefined {
  const id = emacsMuleCharsets.value.get(muleId);
  return id === undefined ? undefined : charsetById(id);
}

/** How long the sequence is that `lead` starts. */
function lengthOf(lead: number): number {
  if (isPrefix(lead)) return lead < FIRST_PREFIX + 2 ? 3 : 4;
  const charset = charsetOf(lead);
  return charset === undefined ? 1 : charset.dimension + (lead < FIRST_PRIVATE_ID ? 1 : 2);
}

export class EmacsMuleDecoder extends SequenceDecoder {
  protected step(bytes: Uint8Array, at: number, output: CharSink): number {
    const lead = bytes[at];
    if (lead < 0x80) {
      output.noteCharset(null);
      return emitCode(output, charsetById(CharsetId.ascii), lead, at + 1);
    }
    if (lead >= FIRST_PRIVATE_ID) return INVALID;
    const end = at + lengthOf(lead);
    let code = 0;
    for (let index = at + 1; index < end; index++) {
      if (index === bytes.length) return CUT_OFF;
      if (bytes[index] < 0xa0) return INVALID;
      if (index > at + 1 || !isPrefix(lead)) code = (code << 8) | (bytes[index] & 0x7f);
    }
    const charset = charsetOf(isPrefix(lead) ? bytes[at + 1] : lead);
    return charset === undefined ? INVALID : emitCode(output, charset, code, end);
  }
}

export class EmacsMuleEncoder extends CharsetEncoder {
  protected override put({ emacsMuleId, dimension }: Charset, code: number, output: ByteSink): void {
    if (emacsMuleId >= FIRST_PRIVATE_ID)
      output.push(FIRST_PREFIX + PREFIX_BOUNDS.filter((id) => id <= emacsMuleId).length);
    output.push(emacsMuleId);
    output.pushCode(code | 0x8080, dimension);
  }
}

export function detectEmacsMule(bytes: Uint8Array, isLast: boolean): Verdict {
  let verdict: Verdict = 'possible';
  for (let at = 0; at < bytes.length;) {
    const lead = bytes[at++];
    if (lead < 0x80) {
      if (lead < 0x20 && ISO_CONTROLS.includes(lead)) return 'rejected';
      continue;
    }
    const start = at;
    const wanted = lead === COMPOSITION ? 4 : lengthOf(lead) - 1;
    while (at < bytes.length && bytes[at] >= 0xa0 && (lead === COMPOSITION || at - start < wanted)) at++;
    if (at - start < wanted) return at === bytes.length && !isLast ? verdict : 'rejected';
    verdict = 'found';
  }
  return verdict;
}
