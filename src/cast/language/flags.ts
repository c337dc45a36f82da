/** Flag lists, such as `a b !c`. */

/** Whether each flag is on, in the order of first mention. */
export function parseFlags(list: string): Map<string, boolean> {
  const words = list.match(/[^\s"]+/g) ?? [];
  return new Map(words.map((word) => (word.startsWith('!') ? [word.slice(1), false] : [word, true])));
}

export function mergeFlags(list: string, additions: string, overrides: boolean): string {
  const flags = parseFlags(list);
  for (const [name, isOn] of parseFlags(additions)) {
    if (overrides || !flags.has(name)) flags.set(name, isOn);
  }
  return Array.from(flags, ([name, isOn]) => (isOn ? name : `!${name}`)).join(' ');
}

/** For each of `wanted`, whether `list` agrees with it. An absent flag is off. */
export function matchFlags(list: string, wanted: string): boolean[] {
  const flags = parseFlags(list);
  return Array.from(parseFlags(wanted), ([name, isOn]) => (flags.get(name) ?? false) === isOn);
}
