/** The ZONE arguments of Lisp, and the local time zone. */
import { defun } from '../../eval/define.ts';
import { host } from '../../host/host.ts';
import { Cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { eq, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { fixedZone, posixZone, tzifZone, type Zone } from './zone-rule.ts';

const MOST_CACHED_ZONES = 256;

const universalTime = fixedZone(0, 'GMT');
/** By their rules, with `null` for the machine's own. */
const zones = new Map<string | null, Zone>();
/** What `set-time-zone-rule` has chosen in this run. */
let chosenZone: Zone | undefined;

function readZone(rule: string | null): Zone {
  const name = rule?.replace(/^:/, '') ?? null;
  const data = name === '' ? undefined : host.clock.zoneData(name);
  return (data && tzifZone(data)) ?? posixZone(name === null || name === '' ? 'UTC' : name);
}

function zoneByRule(rule: string | null): Zone {
  let zone = zones.get(rule);
  if (zone === undefined) {
    if (zones.size === MOST_CACHED_ZONES) zones.clear();
    zones.set(rule, (zone = readZone(rule)));
  }
  return zone;
}

function clockParts(offset: number): string[] {
  const magnitude = Math.abs(offset);
  const parts = [Math.floor(magnitude / 3600), Math.floor(magnitude / 60) % 60, magnitude % 60];
  return parts.map((part) => String(part).padStart(2, '0'));
}

/** Like "+01", "-0330" or "+010101": no longer than it takes. */
export function numericZoneName(offset: number): string {
  const parts = clockParts(offset);
  while (parts.length > 1 && parts.at(-1) === '00') parts.pop();
  return (offset < 0 ? '-' : '+') + parts.join('');
}

function offsetZone(offset: number, name: string): Zone {
  return posixZone(`<${name}>${offset < 0 ? '' : '-'}${clockParts(offset).join(':')}`);
}

export function checkZone(value: Value): Zone {
  if (value === nil) return chosenZone ?? zoneByRule(host.environment.variable('TZ') ?? null);
  if (eq(value, t) || value === 0) return universalTime;
  if (eq(value, intern('wall'))) return zoneByRule(null);
  if (value instanceof LispString) return zoneByRule(value.text);
  if (typeof value === 'number') return offsetZone(value, numericZoneName(value));
  if (value instanceof Cons && typeof value.car === 'number' && value.cdr instanceof Cons) {
    if (value.cdr.car instanceof LispString) return offsetZone(value.car, value.cdr.car.text);
  }
  return error('Invalid time zone specification', value);
}

defun('set-time-zone-rule', { min: 1, max: 1 }, (rule) => {
  chosenZone = checkZone(rule ?? intern('wall'));
  return nil;
});
