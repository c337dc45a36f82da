/** Running a CCL program from Lisp. */
import { defun } from '../../eval/define.ts';
import { isCharacter } from '../../object/character.ts';
import { checkString, checkVector } from '../../object/check.ts';
import { error } from '../../object/signal.ts';
import { stringFromElements } from '../../object/string.ts';
import { bytesToString } from '../../object/utf8.ts';
import { nil, type Value } from '../../object/value.ts';
import { CclMachine } from './machine.ts';
import { HEADER_SIZE, linkProgram } from './registry.ts';

const REGISTER_COUNT = 8;

function load(machine: CclMachine, values: readonly Value[]): void {
  values.slice(0, REGISTER_COUNT).forEach((value, index) => {
    machine.registers[index] = typeof value === 'number' && value === (value | 0) ? value : 0;
  });
}

function store(machine: CclMachine, values: Value[]): void {
  if (machine.status === 'failed') error(`Error in CCL program at ${machine.counter}th code`);
  machine.registers.forEach((value, index) => (values[index] = value));
}

defun('ccl-execute', { min: 2, max: 2 }, (program, registers) => {
  const machine = new CclMachine(linkProgram(program));
  const { items } = checkVector(registers);
  if (items.length !== REGISTER_COUNT) error('Length of vector REGISTERS is not 8');
  load(machine, items);
  machine.run(null, true);
  store(machine, items);
  return nil;
});

defun('ccl-execute-on-string', { min: 3, max: 5 }, (program, status, string, continues, unibyte) => {
  const code = linkProgram(program);
  const machine = new CclMachine(code);
  const { items } = checkVector(status);
  if (items.length !== REGISTER_COUNT + 1) error('Length of vector STATUS is not 9');
  load(machine, items);
  const counter = items[REGISTER_COUNT];
  if (typeof counter === 'number' && counter > HEADER_SIZE && counter < code.length) machine.counter = counter;
  const output = machine.run(checkString(string).elements(), continues === nil);
  store(machine, items);
  items[REGISTER_COUNT] = machine.counter;
  return unibyte === nil
    ? stringFromElements(output.filter(isCharacter), true)
    : bytesToString(Uint8Array.from(output));
});
