/** Single characters to and from their codes in Shift-JIS and Big5. */
import { defun } from '../../eval/define.ts';
import { charToText } from '../../object/character.ts';
import { checkCharacter, checkWholeNumber } from '../../object/check.ts';
import { error } from '../../object/signal.ts';
import { requote } from '../../eval/quoting.ts';
import type { Value } from '../../object/value.ts';
import type { Charset } from '../charset/charset.ts';
import { charsetAmong } from '../charset/registry.ts';
import { isBig5Trail, isShiftJisKana, isShiftJisTrail, jisToShiftJis, shiftJisToJis } from './codec/double-byte.ts';
import { codingOf, priorities } from './registry.ts';

function charsetsOf(category: 'sjis' | 'big5'): readonly Charset[] {
  return codingOf(priorities.value.holders.get(category) ?? error(`No coding system of category ${category}`)).system
    .charsets;
}

function decodeWith(value: Value, decode: (code: number, lead: number, trail: number) => number): number {
  const code = checkWholeNumber(value);
  const char = code < 0x80 ? code : code > 0xffff ? -1 : decode(code, code >> 8, code & 0xff);
  return char >= 0 ? char : error(`Invalid code: ${code}`);
}

function checkEncodable(value: Value, category: 'sjis' | 'big5'): [charset: Charset, code: number] {
  const char = checkCharacter(value);
  const charset = charsetAmong(char, charsetsOf(category));
  const name = category === 'sjis' ? 'shift_jis' : 'Big5';
  if (charset === undefined) error(requote(`Can't encode by ${name} encoding: `) + charToText(char));
  return [charset, charset.encode(char)];
}

defun('decode-sjis-char', { min: 1, max: 1 }, (value) =>
  decodeWith(value, (code, lead, trail) => {
    const [, kana, kanji] = charsetsOf('sjis');
    if (isShiftJisKana(code)) return kana.decode(code & 0x7f);
    const isLead = (lead > 0x80 && lead < 0xa0) || (lead >= 0xe0 && lead <= 0xef);
    return isLead && isShiftJisTrail(trail) ? kanji.decode(shiftJisToJis(lead, trail)) : -1;
  }),
);

defun('encode-sjis-char', { min: 1, max: 1 }, (char) => {
  const [charset, code] = checkEncodable(char, 'sjis');
  if (charset.dimension === 2) return jisToShiftJis(code);
  return charset.isAsciiCompatible ? code : code | 0x80;
});

defun('decode-big5-char', { min: 1, max: 1 }, (value) =>
  decodeWith(value, (code, lead, trail) =>
    lead > 0xa0 && isBig5Trail(trail) ? charsetsOf('big5')[1].decode(code) : -1,
  ),
);

defun('encode-big5-char', { min: 1, max: 1 }, (char) => checkEncodable(char, 'big5')[1]);
