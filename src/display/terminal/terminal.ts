/** The terminal object. The initial terminal has no device behind it, so its frame is never drawn. */
import { Opaque } from '../../object/opaque.ts';
import { defineStoredType } from '../../object/persistence.ts';
import { nil, type Value } from '../../object/value.ts';

export class Terminal extends Opaque {
  id: number;
  name: string;
  parameters: Value = nil;

  constructor(id: number, name: string) {
    super();
    this.id = id;
    this.name = name;
  }

  /** The editor's terminal takes the place of the initial one, and keeps its frame. */
  becomeTty(): void {
    this.id = 1;
    this.name = '/dev/tty';
  }

  override get typeName(): string {
    return 'terminal';
  }

  override describe(): string {
    return `terminal ${this.id} on ${this.name}`;
  }
}

defineStoredType('terminal', Terminal, { blank: () => new Terminal(0, ''), fields: ['id', 'name', 'parameters'] });
