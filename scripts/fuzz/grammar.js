/**
 * Random text from a grammar, the same for the same seed. A rule is a list of alternatives, in which
 * `<name>` stands for another rule and `<name*>` for one to four of them. A rule may also be a function.
 */
import { RULES } from './rules.js';

const PLACEHOLDER = /<([a-z][a-z-]*)(\*?)>/g;
const DEPTH = 5;

/** Gives a function that returns whole numbers below its argument. */
function randomNumbers(seed) {
  let state = seed >>> 0;
  return (limit) => {
    state = (state + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % limit;
  };
}

function expandRule(name, depth, below) {
  const rule = RULES[name];
  if (rule === undefined) throw new Error(`The grammar has no rule "${name}"`);
  const expand = (other) => expandRule(other, depth + 1, below);
  if (typeof rule === 'function') return rule({ below, expand });
  // The first alternative leads to no cycle, and is taken more often as the form gets deeper.
  const alternative = rule[below(DEPTH) < depth - 2 && rule.isRecursive ? 0 : below(rule.length)];
  return alternative.replace(PLACEHOLDER, (_, other, repeats) =>
    Array.from({ length: repeats ? 1 + below(4) : 1 }, () => expand(other)).join(' '),
  );
}

export function generateForms(kind, seed, count) {
  const below = randomNumbers(seed);
  return Array.from({ length: count }, () => ({ source: expandRule(`${kind}-form`, 0, below) }));
}
