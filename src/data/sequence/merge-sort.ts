/**
 * A stable sort that asks only "is this less than that", and asks seldom: it takes ordered runs as
 * they are, lengthens short ones by binary insertion, and merges them in pairs.
 */

export type Less<T> = (a: T, b: T) => boolean;

/** Arrays below this length are sorted by insertion alone. */
const SHORT_ARRAY = 64;
const SHORTEST_RUN = 16;

/** The end of the run at `start`. One that strictly descends is turned round. */
function takeRun<T>(items: T[], start: number, less: Less<T>): number {
  if (start + 1 === items.length) return items.length;
  const descends = less(items[start + 1], items[start]);
  let end = start + 2;
  while (end < items.length && less(items[end], items[end - 1]) === descends) end++;
  for (let low = start, high = end - 1; descends && low < high; low++, high--) {
    const item = items[low];
    items[low] = items[high];
    items[high] = item;
  }
  return end;
}

/** Inserts the items from `sortedEnd` to `end` among those from `start`, which are in order. */
function insertInto<T>(items: T[], start: number, sortedEnd: number, end: number, less: Less<T>): void {
  for (let next = sortedEnd; next < end; next++) {
    const item = items[next];
    let low = start;
    for (let high = next; low < high;) {
      const middle = (low + high) >>> 1;
      if (less(item, items[middle])) high = middle;
      else low = middle + 1;
    }
    for (let at = next; at > low; at--) items[at] = items[at - 1];
    items[low] = item;
  }
}

function merge<T>(source: T[], target: T[], start: number, middle: number, end: number, less: Less<T>): void {
  let left = start;
  let right = middle;
  let at = start;
  while (left < middle && right < end) {
    target[at++] = less(source[right], source[left]) ? source[right++] : source[left++];
  }
  while (left < middle) target[at++] = source[left++];
  while (right < end) target[at++] = source[right++];
}

/** Returns the items in order, in `items` or in a new array. `items` is disturbed either way. */
export function mergeSort<T>(items: T[], less: Less<T>): T[] {
  const { length } = items;
  const shortest = length < SHORT_ARRAY ? length : SHORTEST_RUN;
  let ends: number[] = [];
  for (let start = 0; start < length;) {
    const runEnd = takeRun(items, start, less);
    const end = Math.max(runEnd, Math.min(start + shortest, length));
    insertInto(items, start, runEnd, end, less);
    ends.push(end);
    start = end;
  }
  let source = items;
  let target = ends.length > 1 ? items.slice() : items;
  while (ends.length > 1) {
    const merged: number[] = [];
    for (let run = 0; run < ends.length; run += 2) {
      const end = ends[Math.min(run + 1, ends.length - 1)];
      merge(source, target, run === 0 ? 0 : ends[run - 1], ends[run], end, less);
      merged.push(end);
    }
    ends = merged;
    [source, target] = [target, source];
  }
  return source;
}
