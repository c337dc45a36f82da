/** Running totals of what has been allocated. Constructors add to them, and nothing subtracts. */
export const allocated = {
  conses: 0,
  floats: 0,
  vectorCells: 0,
  symbols: 0,
  stringChars: 0,
  intervals: 0,
  strings: 0,
};
