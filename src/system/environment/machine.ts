/** The machine, its load and its locale. */
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { host } from '../../host/host.ts';
import { onStart } from '../../object/lifecycle.ts';
import { list, listFrom } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { makeString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { makeTimestamp } from '../../data/time/timestamp.ts';

export const systemName = defvar('system-name', nil);
const operatingSystemRelease = defvar('operating-system-release', nil);

const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday';
const MONTHS = 'January February March April May June July August September October November December';
const LETTER_PAPER_REGION = /_(?:US|CA|MX|CL|CO|CR|GT|NI|PA|PH|PR|SV|VE)\b/;

onStart(() => {
  systemName.value = makeString(host.environment.hostName().replace(/[ \t]/g, '-'));
  operatingSystemRelease.value = makeString(host.environment.systemRelease());
});

defun('system-name', { min: 0, max: 0 }, () => systemName.value);

defun('emacs-pid', { min: 0, max: 0 }, () => host.environment.pid);

defun('get-internal-run-time', { min: 0, max: 0 }, () => makeTimestamp(BigInt(host.clock.cpuTime()) * 1000n));

defun('load-average', { min: 0, max: 1 }, (useFloats) => {
  const loads = host.environment.loadAverage();
  return listFrom(loads.map((load) => (useFloats === nil ? Math.trunc(load * 100) : new LispFloat(load))));
});

function positiveSetting(name: string): number | undefined {
  const setting = Number.parseInt(host.environment.variable(name) ?? '', 10);
  return Number.isSafeInteger(setting) && setting > 0 ? setting : undefined;
}

defun('num-processors', { min: 0, max: 1 }, (query) => {
  const { available, all } = host.environment.processors();
  if (query === intern('all')) return all;
  if (query === intern('current')) return available;
  return Math.min(positiveSetting('OMP_NUM_THREADS') ?? available, positiveSetting('OMP_THREAD_LIMIT') ?? Infinity);
});

function localeOf(category: string): string {
  const settings = ['LC_ALL', category, 'LANG'].map((name) => host.environment.variable(name));
  return settings.find((setting) => setting !== undefined && setting !== '') ?? 'C';
}

function codeset(): string {
  const named = /\.([^@]+)/.exec(localeOf('LC_CTYPE'))?.[1];
  if (named === undefined) return 'ANSI_X3.4-1968';
  return /^utf-?8$/i.test(named) ? 'UTF-8' : named.toUpperCase();
}

/** The names of days and months are those of the C locale, as `format-time-string` has them. */
defun('locale-info', { min: 1, max: 1 }, (item) => {
  const words = (text: string): Value => new LispVector(text.split(' ').map(makeString));
  if (item === intern('codeset')) return makeString(codeset());
  if (item === intern('days')) return words(DAYS);
  if (item === intern('months')) return words(MONTHS);
  if (item !== intern('paper')) return nil;
  return LETTER_PAPER_REGION.test(localeOf('LC_PAPER')) ? list(216, 279) : list(210, 297);
});
