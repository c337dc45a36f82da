/** The variables that steer redisplay. */
import { defvar } from '../../eval/defvar.ts';
import { CharTable } from '../../object/char-table.ts';
import { makeHashTable } from '../../object/hash-table.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { list, putProperty } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';

const BOOLEAN = { type: 'boolean' } as const;
const INTEGER = { type: 'integer' } as const;
const LOCAL = { local: 'when-set' } as const;

export const inhibitRedisplay = defvar('inhibit-redisplay', nil);
defvar('standard-display-table', nil);
export const truncatePartialWidthWindows = defvar('truncate-partial-width-windows', 50);

const UNSET = `glyph-table tab-bar-position mode-line-compact global-mode-string overlay-arrow-position
  line-number-display-limit mouse-autoselect-window tool-bar-style blink-cursor-alist menu-bar-update-hook
  menu-updating-frame debug-on-message resize-mini-windows x-pre-popup-menu-hook`;
const SET = `nobreak-char-display auto-resize-tab-bars auto-resize-tool-bars make-cursor-line-fully-visible
  auto-hscroll-mode display-line-numbers-current-absolute`;
const FALSE = `inverse-video visible-bell no-redraw-on-reenter mouse-prefer-closest-glyph nobreak-char-ascii-display
  word-wrap-by-category highlight-nonselected-windows multiple-frames unibyte-display-via-language-environment
  message-truncate-lines inhibit-menubar-update inhibit-eval-during-redisplay inhibit-free-realized-faces
  inhibit-bidi-mirroring bidi-inhibit-bpa display-raw-bytes-as-hex mouse-fine-grained-tracking
  tab-bar--dragging-in-progress redisplay-skip-fontification-on-input composition-break-at-point`;
const TRUE = `redisplay-dont-pause scroll-minibuffer-conservatively auto-raise-tab-bar-buttons auto-raise-tool-bar-buttons
  display-hourglass redisplay--inhibit-bidi redisplay-skip-initial-frame redisplay-adhoc-scroll-in-resize-mini-windows`;
const UNSET_LOCAL = `show-trailing-whitespace fontification-functions wrap-prefix line-prefix display-line-numbers
  display-line-numbers-width display-fill-column-indicator-character`;
const FALSE_LOCAL = 'make-window-start-visible display-line-numbers-widen display-fill-column-indicator';

const SPACE = /\s+/;
for (const name of UNSET.split(SPACE)) defvar(name, nil);
for (const name of SET.split(SPACE)) defvar(name, t);
for (const name of FALSE.split(SPACE)) defvar(name, nil, BOOLEAN);
for (const name of TRUE.split(SPACE)) defvar(name, t, BOOLEAN);
for (const name of UNSET_LOCAL.split(SPACE)) defvar(name, nil, LOCAL);
for (const name of FALSE_LOCAL.split(SPACE)) defvar(name, nil, { ...BOOLEAN, ...LOCAL });

defvar('baud-rate', 0, INTEGER);
defvar('scroll-step', 0, INTEGER);
defvar('scroll-conservatively', 0, INTEGER);
defvar('line-number-display-limit-width', 200, INTEGER);
defvar('tab-bar-button-relief', 1, INTEGER);
defvar('tool-bar-button-relief', 1, INTEGER);
defvar('tool-bar-max-label-size', 14, INTEGER);
defvar('hscroll-margin', 5, INTEGER);
defvar('display-line-numbers-offset', 0, { ...INTEGER, ...LOCAL });
defvar('display-line-numbers-major-tick', 0, INTEGER);
defvar('display-line-numbers-minor-tick', 0, INTEGER);
defvar('overline-margin', 2, INTEGER);
defvar('underline-minimum-offset', 1, INTEGER);
defvar('max-redisplay-ticks', 0, INTEGER);

defvar('x-show-tooltip-timeout', 5);
defvar('hscroll-step', 0);
defvar('hourglass-delay', 1);
defvar('tab-bar-button-margin', 1);
defvar('tool-bar-button-margin', 4);
defvar('tab-bar-border', intern('internal-border-width'));
defvar('tool-bar-border', intern('internal-border-width'));
defvar('void-text-area-pointer', intern('arrow'));
defvar('pre-redisplay-function', intern('ignore'));
defvar('display-fill-column-indicator-column', t, LOCAL);
defvar('display-pixels-per-inch', () => new LispFloat(72));
defvar('max-mini-window-height', () => new LispFloat(0.25));
defvar('overlay-arrow-string', () => makeString('=>'));
defvar('overlay-arrow-variable-list', () => list(intern('overlay-arrow-position')));
defvar('redisplay--all-windows-cause', () => makeHashTable());
defvar('redisplay--mode-lines-cause', () => makeHashTable());

function titleFormat(): Value {
  const withHost = list(makeString(''), makeString('%b - GNU Emacs at '), intern('system-name'));
  return list(intern('multiple-frames'), makeString('%b'), withHost);
}

defvar('frame-title-format', titleFormat);
defvar('icon-title-format', titleFormat);

const glyphless = defvar('glyphless-char-display', () => {
  const table = new CharTable(intern('glyphless-char-display'), nil, 1);
  table.setExtra(0, intern('empty-box'));
  return table;
});

onBoot(() => putProperty(glyphless.symbol, intern('char-table-extra-slots'), 1));
