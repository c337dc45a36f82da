import buffers from './buffers.el?raw';
import calc from './calc.el?raw';
import compiler from './compiler.el?raw';
import endless from './endless.el?raw';
import errors from './errors.el?raw';
import macros from './macros.el?raw';
import speed from './speed.el?raw';
import tests from './tests.el?raw';
import tour from './tour.el?raw';

export const examples: readonly { readonly title: string; readonly text: string }[] = [
  { title: 'A short tour', text: tour },
  { title: 'Editing text', text: buffers },
  { title: 'Macros and methods', text: macros },
  { title: 'Computer algebra', text: calc },
  { title: 'The byte compiler', text: compiler },
  { title: 'Tests with ERT', text: tests },
  { title: 'Counting primes', text: speed },
  { title: 'Errors', text: errors },
  { title: 'An endless loop', text: endless },
];
