/** The terminal object. The initial terminal has no device behind it, so its frame is never drawn. */
import { Opaque } from '../../object/opaque.ts';
import { defineStoredType } from '../../object/persistence.ts';
import { nil, type Value } from '../../object/value.ts';

export class Terminal extends Opaque {
  readonly id: number;
  readonly name: string;
  parameters: Value = nil;

  constructor(id: number, name: string) {
    super();
    this.id = id;
    this.name = name;
  }

  override get typeName(): string {
    return 'terminal';
  }

  override describe(): string {
    return `terminal ${this.id} on ${this.name}`;
  }
}

defineStoredType('terminal', Terminal, { blank: () => new Terminal(0, ''), fields: ['id', 'name', 'parameters'] });
