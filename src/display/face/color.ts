/** Colors. A name stands for the nearest color that `term/tty-colors.el` knows the frame to have. */
import { recordUnwind } from '../../eval/bindings.ts';
import { call0, call1, call2 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { checkString } from '../../object/check.ts';
import { cdrSafe, Cons, cons } from '../../object/cons.ts';
import { listFrom } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispString, makeString } from '../../object/string.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { createBuffer } from '../../text/buffer/create.ts';
import { withCurrentBuffer } from '../../text/buffer/current.ts';
import { killBuffer } from '../../text/buffer/kill.ts';
import { uniqueBufferName } from '../../text/buffer/registry.ts';
import type { LispFrame } from '../frame/frame.ts';
import { anyFrame, liveFrame } from '../screen.ts';
import { complain } from './attributes.ts';

defvar('tty-defined-color-alist', nil);

/** Red, green and blue, each up to `FULL`. */
type Rgb = readonly number[];

const FULL = 0xffff;
const DEFAULT_COLORS = ['', 'unspecified-fg', 'unspecified-bg'];
const HEX = /^[\da-f]{1,4}$/i;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function parseHex(digits: string): number {
  return HEX.test(digits) ? Math.floor((parseInt(digits, 16) * FULL) / (16 ** digits.length - 1)) : NaN;
}

function parseIntensity(text: string): number {
  const intensity = DECIMAL.test(text) ? Number(text) : NaN;
  return intensity >= 0 && intensity <= 1 ? Math.abs(Math.round(intensity * FULL)) : NaN;
}

function parseComponents(spec: string): Rgb {
  if (spec.startsWith('rgb:')) return spec.slice(4).split('/').map(parseHex);
  if (spec.startsWith('rgbi:')) return spec.slice(5).split('/').map(parseIntensity);
  const width = (spec.length - 1) / 3;
  if (!spec.startsWith('#') || !Number.isInteger(width)) return [];
  return [0, 1, 2].map((index) => parseHex(spec.slice(1 + index * width, 1 + (index + 1) * width)));
}

defun('color-values-from-color-spec', { min: 1, max: 1 }, (spec) => {
  const components = parseComponents(checkString(spec).text);
  return components.length === 3 && !components.some(Number.isNaN) ? listFrom(components) : nil;
});

function rgbOfList(values: Value): Rgb | undefined {
  const rgb: number[] = [];
  for (let tail = values; rgb.length < 3 && tail instanceof Cons && typeof tail.car === 'number'; tail = tail.cdr) {
    rgb.push(tail.car & FULL);
  }
  return rgb.length === 3 ? rgb : undefined;
}

function lookUpColor(name: LispString, frame: LispFrame): Rgb | undefined {
  if (DEFAULT_COLORS.includes(name.text)) return [0, 0, 0];
  return rgbOfList(cdrSafe(cdrSafe(call2(intern('tty-color-desc'), name, frame))));
}

function checkColor(color: Value, frame: LispFrame): Rgb {
  return (
    (color instanceof LispString ? lookUpColor(color, frame) : rgbOfList(color)) ?? complain('Invalid color', color)
  );
}

/** The square of the "redmean" distance, which weighs red and blue by how red the colors are. */
function distance(first: Rgb, second: Rgb): number {
  const [red, green, blue] = first.map((component, index) => (component - second[index]) ** 2);
  const redMean = (first[0] + second[0]) >> 1;
  const scale = FULL + 1;
  const weighed = (square: number, share: number): number => Math.floor(((2 * scale + share) * square) / scale);
  return Math.floor((weighed(red, redMean) + 4 * green + weighed(blue, FULL - redMean)) / scale);
}

defun('color-distance', { min: 2, max: 4 }, (first, second, designator, metric) => {
  const frame = liveFrame(designator);
  const [one, other] = [checkColor(first, frame), checkColor(second, frame)];
  return metric === nil ? distance(one, other) : call2(metric, listFrom(one), listFrom(other));
});

defun('color-supported-p', { min: 1, max: 3 }, (color, frame) =>
  truth(lookUpColor(checkString(color), anyFrame(frame)) !== undefined),
);

defun('color-gray-p', { min: 1, max: 2 }, (color, frame) => {
  const rgb = lookUpColor(checkString(color), anyFrame(frame));
  if (rgb === undefined) return nil;
  const brightest = Math.max(...rgb);
  const isNearlyBlack = brightest < 5000;
  return truth(isNearlyBlack || brightest - Math.min(...rgb) < brightest / 20);
});

const COLOR_LINE = /^\s*(\d+)\s+(\d+)\s+(\d+)\s+(.*)$/gm;

defun('x-load-color-file', { min: 1, max: 1 }, (file) => {
  if (call1(intern('file-readable-p'), checkString(file)) === nil) return nil;
  const buffer = createBuffer(uniqueBufferName(makeString(' *colors*')), true);
  const { text } = withCurrentBuffer(buffer, () => {
    recordUnwind(() => killBuffer(buffer));
    call1(intern('insert-file-contents'), file);
    return checkString(call0(intern('buffer-string')));
  });
  const entries = [...text.matchAll(COLOR_LINE)].map(([, red, green, blue, name]) =>
    cons(makeString(name), (Number(red) << 16) | (Number(green) << 8) | Number(blue)),
  );
  return listFrom(entries.reverse());
});
