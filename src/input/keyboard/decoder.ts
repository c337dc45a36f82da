/** Turning the bytes that the terminal sends into characters, by the keyboard's coding system. */
import { nameOf } from '../../display/face/attributes.ts';
import { isUtf8Coding } from '../../display/terminal/encoding.ts';
import { withBinding } from '../../eval/bindings.ts';
import { META_BIT } from '../../object/character.ts';
import { checkString } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import { stringFromElements } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { terminalCodings } from '../../text/coding/attributes.ts';
import { invoke } from '../invoke.ts';

/** How many bytes at the end of `bytes` begin a UTF-8 sequence without finishing it. */
function unfinishedLength(bytes: readonly number[]): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) return 0;
    if (byte >= 0xc0) return back < Math.clz32(~(byte << 24)) ? back : 0;
  }
  return 0;
}

export class KeyDecoder {
  private held: number[] = [];

  /** `meta` says what the eighth bit means: t for the Meta key, nil for nothing, and else part of a character. */
  decode(typed: Uint8Array, meta: Value): number[] {
    if (meta === nil || meta === t) {
      return Array.from(typed, (byte) => (byte & 0x7f) | (byte >= 0x80 && meta === t ? META_BIT : 0));
    }
    const bytes = [...this.held, ...typed];
    const coding = terminalCodings.value.input;
    this.held = isUtf8Coding(coding) ? bytes.splice(bytes.length - unfinishedLength(bytes)) : [];
    if (bytes.every((byte) => byte < 0x80) || /^(no-conversion|raw-text)/.test(nameOf(coding))) return bytes;
    const unixCoding = invoke('coding-system-change-eol-conversion', coding, intern('unix'));
    return withBinding(intern('last-coding-system-used'), nil, () =>
      Array.from(checkString(invoke('decode-coding-string', stringFromElements(bytes, false), unixCoding)).elements()),
    );
  }
}
