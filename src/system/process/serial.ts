/** Serial ports. Node cannot set a line up, so the system's `stty` does. */
import { recordUnwind, withUnwinding } from '../../eval/bindings.ts';
import { defun } from '../../eval/define.ts';
import { checkFixnum, checkString } from '../../object/check.ts';
import { listFrom, listToArray, plistGet } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { makeString } from '../../object/string.ts';
import { asSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { encodeFileName } from '../file/encoding.ts';
import { reporting, signalFileError } from '../file/errors.ts';
import { chooseCodings } from './codings.ts';
import { deleteProcess } from './control.ts';
import { Options } from './options.ts';
import { activate } from './output.ts';
import type { Process } from './process.ts';
import { noteContact } from './properties.ts';
import { hostChannels } from './start.ts';
import { callProcess } from './synchronous.ts';
import { resolveProcess } from './table.ts';

interface Setting {
  readonly key: string;
  readonly initial: Value;
  /** What `stty` is told for each value that is allowed. */
  readonly words: Readonly<Record<string, string | undefined>>;
  readonly allowed: string;
}

const SETTINGS: readonly Setting[] = [
  { key: ':bytesize', initial: 8, words: { 7: 'cs7', 8: 'cs8' }, allowed: 'nil (8), 7, or 8' },
  {
    key: ':parity',
    initial: nil,
    words: { nil: '-parenb -inpck', even: 'parenb -parodd inpck', odd: 'parenb parodd inpck' },
    allowed: 'nil (no parity), ‘even’, or ‘odd’',
  },
  { key: ':stopbits', initial: 1, words: { 1: '-cstopb', 2: 'cstopb' }, allowed: 'nil (1 stopbit), 1, or 2' },
  {
    key: ':flowcontrol',
    initial: nil,
    words: { nil: '-crtscts -ixon -ixoff', hw: 'crtscts -ixon -ixoff', sw: '-crtscts ixon ixoff' },
    allowed: 'nil (no flowcontrol), ‘hw’, or ‘sw’',
  },
];

function nameOf(value: Value): string {
  return typeof value === 'number' ? String(value) : (asSymbol(value)?.name ?? '');
}

/** Applies the settings of `plist`, and keeps those that it does not mention. A port without a speed is left alone. */
function configure(process: Process, plist: Value): void {
  if (plistGet(process.contact, intern(':speed')) === nil) return;
  const given = listToArray(plist);
  const chosen = (key: string): Value => plistGet(given.includes(intern(key)) ? plist : process.contact, intern(key));
  const speed = checkFixnum(chosen(':speed'));
  const values = SETTINGS.map(({ key, initial }) => chosen(key) ?? initial);
  const words = SETTINGS.flatMap((setting, at) => {
    const name = nameOf(values[at]);
    const found = Object.hasOwn(setting.words, name) ? setting.words[name] : undefined;
    return (found ?? error(`${setting.key} must be ${setting.allowed}`)).split(' ');
  });
  const args = ['raw', '-echo', 'clocal', 'cread', String(speed), ...words].map((word) => makeString(word));
  const port = plistGet(process.contact, intern(':port'));
  if (callProcess([makeString('stty'), port, nil, nil, ...args]) !== 0) signalFileError('Failed tcsetattr', 'EINVAL');
  process.contact = listFrom(listToArray(process.contact));
  noteContact(process, ':speed', speed);
  SETTINGS.forEach(({ key }, at) => noteContact(process, key, values[at]));
  const [size, parity, stops] = values.map((value) => nameOf(value)[0].toUpperCase());
  noteContact(process, ':summary', makeString(size + parity + stops));
}

defun('serial-process-configure', { min: 0, max: 'many' }, (args) => {
  const options = new Options(args);
  const process = resolveProcess(
    options.get(':process') ?? options.get(':name') ?? options.get(':buffer') ?? options.get(':port'),
  );
  if (process.type !== 'serial') error('Not a serial process');
  configure(process, options.plist);
  return nil;
});

defun('make-serial-process', { min: 0, max: 'many' }, (args) => {
  if (args.length === 0) return nil;
  const options = new Options(args);
  const port = checkString(options.get(':port') ?? error('No port specified'));
  if (!args.includes(intern(':speed'))) error(':speed not specified');
  if (options.has(':speed')) checkFixnum(options.get(':speed'));
  const name = checkString(options.get(':name') ?? port);
  const codings = chooseCodings(options.get(':coding'), '', undefined);
  const channel = reporting('Opening serial port', [port], () => hostChannels().openSerial(encodeFileName(port)));
  const process = options.makeProcess('serial', options.buffer(name), codings, name);
  activate(process, channel);
  return withUnwinding(() => {
    let isReady = false;
    recordUnwind(() => isReady || deleteProcess(process));
    configure(process, options.plist);
    isReady = true;
    return process;
  });
});
