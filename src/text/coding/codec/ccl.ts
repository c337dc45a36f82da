/** Coding systems that are a pair of CCL programs. */
import { type CharArray, isCharacter } from '../../../object/character.ts';
import { nil } from '../../../object/value.ts';
import { CclMachine } from '../../ccl/machine.ts';
import { linkProgram } from '../../ccl/registry.ts';
import type { CodingSystem } from '../system.ts';
import type { ByteSink, CharSink, Decoder, Encoder, Verdict } from './codec.ts';

export class CclDecoder implements Decoder {
  private readonly machine: CclMachine;

  constructor(system: CodingSystem) {
    this.machine = new CclMachine(linkProgram(system.ccl?.decoder ?? nil), system.charsets);
  }

  decode(bytes: Uint8Array, output: CharSink, isLast: boolean): number {
    for (const char of this.machine.run(bytes, isLast)) if (isCharacter(char)) output.push(char);
    for (let at = this.machine.consumed; at < bytes.length; at++) output.pushByte(bytes[at]);
    return bytes.length;
  }
}

export class CclEncoder implements Encoder {
  private readonly machine: CclMachine;

  constructor(system: CodingSystem) {
    this.machine = new CclMachine(linkProgram(system.ccl?.encoder ?? nil), system.charsets);
  }

  encode(chars: CharArray, output: ByteSink): void {
    for (const byte of this.machine.run(chars, false)) output.push(byte);
  }

  finish(output: ByteSink): void {
    for (const byte of this.machine.run(new Uint8Array(0), true)) output.push(byte);
  }
}

export function detectCcl(bytes: Uint8Array, { ccl }: CodingSystem): Verdict {
  return bytes.every((byte) => ccl?.validBytes[byte] === 1) ? 'possible' : 'rejected';
}
