/** What is known of HTML 4's elements, as `libxml-parse-html-region` is seen to treat them. */

const HEADINGS = 'h1 h2 h3 h4 h5 h6';

export function isAmong(name: string, names: string | undefined): boolean {
  return names !== undefined && ` ${names} `.includes(` ${name} `);
}

export const EMPTY_ELEMENTS = 'area base basefont br col frame hr img input isindex link meta param';
export const HEAD_ELEMENTS = 'base link meta script style title';
export const FRAME_ELEMENTS = 'frame frameset noframes';
export const RAW_TEXT_ELEMENTS = 'script style';

/** An attribute of these that has no value stands for its own name. Any other is then left out. */
export const BOOLEAN_ATTRIBUTES =
  'checked compact declare defer disabled ismap multiple nohref noresize noshade nowrap readonly selected';

/** Blank text counts at the start of these, and after them. */
export const TEXT_ELEMENTS =
  'a abbr acronym address applet b bdo big blockquote body button caption center cite code dd del dfn div dt em font ' +
  `form ${HEADINGS} i iframe ins kbd label legend li noframes noscript object p pre q s samp small span strike ` +
  'strong td th tt u var';

const AFTER_PREFORMATTED = 'dd dl dt fieldset form li table ul';
const AFTER_HEADING = 'fieldset form li p table';
const AFTER_CELL = 'tbody td tfoot th tr';

/** For an open element, the start tags that end it. */
export const ENDED_BY: ReadonlyMap<string, string> = new Map([
  ['a', 'a fieldset table td th'],
  ['address', 'dd dl dt form li ul'],
  ['b', 'center p td th'],
  ['big', 'p'],
  ['caption', 'col colgroup tbody tfoot thead tr'],
  ['colgroup', 'colgroup tbody tfoot thead tr'],
  ['dd', 'dt'],
  ['dir', 'dd dl dt form ul'],
  ['dl', 'form li'],
  ['dt', 'dd dl'],
  ['font', 'center td th'],
  ['form', 'form'],
  ['h1', AFTER_HEADING],
  ['h2', AFTER_HEADING],
  ['h3', AFTER_HEADING],
  ['h4', AFTER_HEADING],
  ['h5', AFTER_HEADING],
  ['h6', AFTER_HEADING],
  [
    'head',
    'a abbr acronym address b bdo big blockquote body br center cite code dd dfn dir div dl dt em fieldset font form ' +
      `frameset ${HEADINGS} hr i iframe img kbd li listing map menu ol p pre q s samp small span strike strong sub ` +
      'sup table tt u ul var xmp',
  ],
  ['i', 'center p td th'],
  ['legend', 'fieldset'],
  ['li', 'li'],
  ['listing', AFTER_PREFORMATTED],
  ['menu', 'dd dl dt form ul'],
  ['ol', 'form ul'],
  ['option', 'optgroup option'],
  [
    'p',
    `address blockquote body caption center col colgroup dd dir div dl dt fieldset form frameset ${HEADINGS} head ` +
      'hr li listing menu ol p pre table tbody td tfoot th title tr ul xmp',
  ],
  ['pre', AFTER_PREFORMATTED],
  ['s', 'p'],
  ['small', 'p'],
  ['span', 'td th'],
  ['strike', 'p'],
  ['tbody', 'tbody tfoot'],
  ['td', AFTER_CELL],
  ['tfoot', 'tbody'],
  ['th', AFTER_CELL],
  ['thead', 'tbody tfoot'],
  ['title', 'body frameset'],
  ['tr', 'tbody tfoot tr'],
  ['tt', 'p'],
  ['u', 'p td th'],
  ['ul', 'address form menu ol pre'],
  ['xmp', AFTER_PREFORMATTED],
]);

const RANKS = ['div', 'td th', 'tr', 'tbody tfoot thead', 'table', 'body head', 'html'];

/** An end tag is ignored if an element of a higher rank has been opened within its own. */
export function rankOf(name: string): number {
  return RANKS.findIndex((names) => isAmong(name, names));
}
