/** The keyword arguments that all the makers of processes share. */
import { call1 } from '../../eval/call.ts';
import { listFrom, plistGet } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { getBufferCreate } from '../../text/buffer/create.ts';
import { inheritProcessCodingSystem } from '../../text/coding/variables.ts';
import type { ProcessCodings } from './codings.ts';
import { defaultFilter, defaultSentinel, type Process, type ProcessType } from './process.ts';
import { attachBuffer } from './properties.ts';
import { newProcess } from './table.ts';

export class Options {
  readonly plist: Value;

  constructor(args: readonly Value[]) {
    this.plist = listFrom(args);
  }

  get(keyword: string): Value {
    return plistGet(this.plist, intern(keyword));
  }

  has(keyword: string): boolean {
    return this.get(keyword) !== nil;
  }

  get name(): LispString {
    const name = this.get(':name');
    if (name === nil) error('Missing :name keyword parameter');
    return name instanceof LispString ? name : error(':name value not a string');
  }

  /** The buffer that `:buffer` or else `fallback` names, which is made if need be. */
  buffer(fallback: Value = nil): LispBuffer | null {
    const name = this.get(':buffer') ?? fallback;
    return name === nil ? nil : getBufferCreate(name, nil);
  }

  /** A running process with these options. It joins the list once it has a channel. */
  makeProcess(type: ProcessType, buffer: LispBuffer | null, codings: ProcessCodings, name = this.name): Process {
    const process = newProcess(name, type);
    attachBuffer(process, buffer);
    process.state = 'run';
    process.filter = this.get(':filter') ?? defaultFilter;
    process.sentinel = this.get(':sentinel') ?? defaultSentinel;
    process.plist = call1(intern('copy-sequence'), this.get(':plist'));
    process.queriesOnExit = !this.has(':noquery');
    process.inheritsCoding = buffer !== null && inheritProcessCodingSystem.isSet;
    process.decoding = codings.decoding;
    process.encoding = codings.encoding;
    if (type !== 'real') {
      process.contact = this.plist;
      process.command = this.has(':stop') ? t : nil;
    }
    return process;
  }
}
