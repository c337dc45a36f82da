/** Annotations: strings that Lisp wants written between the characters of a region. */
import { call, call0, call2 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { someHookFunction } from '../../eval/hooks.ts';
import { car, cdr } from '../../object/cons.ts';
import { listFrom, listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { currentBuffer, withCurrentBuffer } from '../../text/buffer/current.ts';
import { isFunction } from '../../eval/definitions.ts';

const annotateFunctions = defvar('write-region-annotate-functions', nil);
const annotationsSoFar = defvar('write-region-annotations-so-far', nil);
const postAnnotationFunction = defvar('write-region-post-annotation-function', nil);

const carLessThanCar = defun('car-less-than-car', { min: 2, max: 2 }, (a, b) => {
  const [first, second] = [car(a), car(b)];
  if (typeof first === 'number' && typeof second === 'number') return truth(first < second);
  return call2(intern('<'), first, second);
});

function merge(older: Value[], newer: Value[]): Value[] {
  const merged: Value[] = [];
  let next = 0;
  for (const annotation of older) {
    while (next < newer.length && carLessThanCar(annotation, newer[next]) === nil) merged.push(newer[next++]);
    merged.push(annotation);
  }
  return merged.concat(newer.slice(next));
}

/** What is to be written. An annotator may leave another buffer current, which then stands in whole. */
export class AnnotatedRegion {
  start: Value;
  end: Value;
  private annotations: Value[] = [];
  private readonly buffers: LispBuffer[] = [currentBuffer];

  constructor(start: Value, end: Value) {
    this.start = start;
    this.end = end;
  }

  /** Asks the annotation functions, and then each of the file `formats`. */
  gather(formats: Value): void {
    const original = currentBuffer;
    someHookFunction(annotateFunctions.symbol, (annotator) => {
      this.consult(() => call2(annotator, this.start, this.end));
      if (currentBuffer !== this.buffers[0]) this.buffers.unshift(currentBuffer);
      return false;
    });
    listToArray(formats).forEach((format, index) => {
      this.consult(() => call(intern('format-annotate-function'), format, this.start, this.end, original, index));
    });
  }

  private consult(annotator: () => Value): void {
    const buffer = currentBuffer;
    annotationsSoFar.value = listFrom(this.annotations);
    const added = listToArray(annotator());
    if (currentBuffer !== buffer) {
      this.start = currentBuffer.begin;
      this.end = currentBuffer.end;
      this.annotations = [];
    }
    this.annotations = merge(this.annotations, added);
  }

  /** The region as two positions, also where nil stands for the whole buffer. */
  get bounds(): [start: Value, end: Value] {
    return this.start === nil ? [1, currentBuffer.limit] : [this.start, this.end];
  }

  /** The annotations and the ranges between them, in order, for the region from `from` to `to`. */
  pieces(from: number, to: number): (LispString | [number, number])[] {
    const pieces: (LispString | [number, number])[] = [];
    let done = from;
    for (const annotation of this.annotations) {
      const [position, text] = [car(annotation), cdr(annotation)];
      if (typeof position !== 'number' || position < done || position > to) break;
      if (position > done) pieces.push([done, position]);
      if (text instanceof LispString) pieces.push(text);
      done = position;
    }
    if (done < to || pieces.length === 0) pieces.push([done, to]);
    return pieces;
  }

  /** Lets each buffer that took part clean up. */
  finish(): void {
    for (const buffer of this.buffers) {
      if (!buffer.isLive || !isFunction(postAnnotationFunction.valueIn(buffer))) continue;
      withCurrentBuffer(buffer, () => call0(postAnnotationFunction.value));
    }
  }
}
