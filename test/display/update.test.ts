import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Matrix } from '../../src/display/terminal/matrix.ts';
import { outputBetween } from '../../src/display/terminal/update.ts';

const SIZE = { columns: 12, lines: 8 };
const widthOf = (char) => (char === '字' ? 2 : 1);

/** A terminal that knows just the sequences of an update. */
function play(screen, output) {
  let [row, column, rendition, bottom] = [0, 0, '', SIZE.lines];
  const blank = () => new Matrix(SIZE).rows[0];
  for (const [char, parameters = '', command] of output.matchAll(/\x1b\[([?\d;]*)([a-zA-Z])|./gu)) {
    const [first, second] = parameters.split(';').map(Number);
    if (command === undefined)
      screen.rows[row].put((column += widthOf(char)) - widthOf(char), char, widthOf(char), rendition);
    if (command === 'H') [row, column] = parameters === '' ? [0, 0] : [first - 1, second - 1];
    if (command === 'm') rendition = parameters.slice(1);
    if (command === 'K') screen.rows[row].fill(column, SIZE.columns, rendition);
    if (command === 'J') screen.rows.splice(0, Infinity, ...new Matrix(SIZE).rows);
    if (command === 'r') bottom = second ?? SIZE.lines;
    for (let count = 0; (command === 'L' || command === 'M') && count < first; count++) {
      screen.rows.splice(command === 'M' ? row : bottom - 1, 1);
      screen.rows.splice(command === 'M' ? bottom - 1 : row, 0, blank());
    }
  }
  screen.cursor = { row, column };
}

function matrixOf(lines) {
  const matrix = new Matrix(SIZE);
  lines.slice(0, SIZE.lines).forEach((cells, row) => {
    cells.reduce((column, [char, rendition]) => {
      matrix.rows[row].put(column, char, widthOf(char), rendition);
      return column + widthOf(char);
    }, 0);
  });
  matrix.cursor = { row: 1, column: 2 };
  return matrix;
}

const line = fc.array(fc.tuple(fc.constantFrom('a', 'b', ' ', 'é', '字'), fc.constantFrom('', '', ';1')), {
  maxLength: 12,
});
const text = fc.array(line, { minLength: 12, maxLength: 12 });
const edits = fc.array(fc.tuple(fc.nat(7), fc.nat(3), fc.array(line, { maxLength: 3 })));

test('playing each update gives the desired screen', () => {
  const property = fc.property(text, edits, (lines, changes) => {
    const screen = new Matrix(SIZE);
    let current = null;
    for (const [at, removed, added] of [[0, 0, []], ...changes]) {
      lines = lines.toSpliced(at, removed, ...added);
      const desired = matrixOf(lines);
      const output = outputBetween(current, desired);
      if (output !== '') play(screen, output);
      expect(screen).toEqual(desired);
      current = desired;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('only what changed is sent', () => {
  const lines = [...'abcdefghi'].map((char) => Array.from({ length: 10 }, () => [char, '']));
  expect(outputBetween(matrixOf(lines), matrixOf(lines))).toBe('');
  const scrolled = outputBetween(matrixOf(lines), matrixOf(lines.slice(1)));
  expect(scrolled.match(/([a-i])\1+/g)).toEqual(['iiiiiiiiii']);
});
