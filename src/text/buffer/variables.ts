/** The variables that describe a buffer, and the hooks and options about buffers. */
import { defvar, type Variable, type VariableOptions } from '../../eval/defvar.ts';
import { Cons, cons } from '../../object/cons.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { getProperty, list, listToArray, memq, putProperty } from '../../object/list.ts';
import { isInteger, isNumber, LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { error, wrongType } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { asSymbol, type LispSymbol, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';

type Check = VariableOptions['check'];

function nilOr(predicate: string, test: (value: Value) => boolean): Check {
  return (value) => {
    if (value !== nil && !test(value)) wrongType(predicate, value);
  };
}

const anInteger = nilOr('integerp', isInteger);
const aNumber = nilOr('numberp', isNumber);
const aString = nilOr('stringp', (value) => value instanceof LispString);
const aSymbol = nilOr('symbolp', (value) => asSymbol(value) !== undefined);

const aFraction: Check = (value) => {
  const number = value instanceof LispFloat ? value.value : value;
  if (number === nil || (typeof number === 'number' && number >= 0 && number <= 1)) return;
  error('Value should be from 0.0 to 1.0', value);
};

/** Admits the members of the `choice` property of the symbol `name`. */
function aChoiceOf(name: string): Check {
  return (value) => {
    const choices = getProperty(intern(name), intern('choice'));
    if (value === nil || !(choices instanceof Cons) || memq(value, choices) !== nil) return;
    const names = listToArray(choices).map((choice) => asSymbol(choice)?.name);
    error(`One of ${names.slice(0, -1).join(', ')} or ${names.at(-1) ?? ''} should be specified`, value);
  };
}

/** The variables that `buffer-local-variables` lists before all others, with their rank in reverse. */
export const intrinsicVariables = new Map<LispSymbol, Variable>();

function intrinsic(name: string, initial: Value | (() => Value), options: VariableOptions): Variable {
  const variable = defvar(name, initial, options);
  intrinsicVariables.set(variable.symbol, variable);
  return variable;
}

/** A variable that is local to every buffer. */
function always(name: string, initial: Value, check?: Check): Variable {
  return intrinsic(name, initial, { local: 'always', check });
}

/** A variable that becomes local when it is set. */
function whenSet(name: string, initial: Value | (() => Value), check?: Check): Variable {
  return intrinsic(name, initial, { local: 'when-set', check });
}

export const fundamentalMode = intern('fundamental-mode');

export const bufferFileName = always('buffer-file-name', nil, aString);
export const defaultDirectory = always('default-directory', nil, aString);
export const bufferBackedUp = always('buffer-backed-up', nil);
export const bufferSavedSize = always('buffer-saved-size', 0, anInteger);
export const bufferAutoSaveFileName = always('buffer-auto-save-file-name', nil, aString);
export const bufferReadOnly = always('buffer-read-only', nil);
export const majorMode = always('major-mode', fundamentalMode, aSymbol);
export const localMinorModes = always('local-minor-modes', nil);
export const modeName = always('mode-name', nil);
export const modeLineFormat = whenSet('mode-line-format', () => makeString('%-'));
export const headerLineFormat = whenSet('header-line-format', nil);
export const tabLineFormat = whenSet('tab-line-format', nil);
export const localAbbrevTable = whenSet('local-abbrev-table', nil);
export const abbrevMode = whenSet('abbrev-mode', nil);
export const tabWidth = whenSet('tab-width', 8, anInteger);
export const fillColumn = whenSet('fill-column', 70, anInteger);
export const leftMargin = whenSet('left-margin', 0, anInteger);
export const autoFillFunction = whenSet('auto-fill-function', nil);
export const truncateLines = whenSet('truncate-lines', nil);
export const wordWrap = whenSet('word-wrap', nil);
export const ctlArrow = whenSet('ctl-arrow', t);
export const bidiDisplayReordering = whenSet('bidi-display-reordering', t);
export const bidiParagraphDirection = whenSet('bidi-paragraph-direction', nil);
export const bidiParagraphSeparateRe = whenSet('bidi-paragraph-separate-re', nil);
export const bidiParagraphStartRe = whenSet('bidi-paragraph-start-re', nil);
export const selectiveDisplay = whenSet('selective-display', nil);
export const selectiveDisplayEllipses = whenSet('selective-display-ellipses', t);
export const overwriteMode = whenSet('overwrite-mode', nil, aChoiceOf('overwrite-mode'));
export const bufferDisplayTable = whenSet('buffer-display-table', nil);
export const markActive = always('mark-active', nil);
/** Mirrors the buffer's `multibyte`. */
export const enableMultibyteCharacters = intrinsic('enable-multibyte-characters', t, {
  local: 'always',
  constant: true,
});
export const bufferFileCodingSystem = whenSet('buffer-file-coding-system', nil);
export const bufferFileFormat = always('buffer-file-format', nil);
export const bufferAutoSaveFileFormat = always('buffer-auto-save-file-format', t);
export const cacheLongScans = whenSet('cache-long-scans', t);
export const pointBeforeScroll = always('point-before-scroll', nil);
export const bufferFileTruename = always('buffer-file-truename', nil, aString);
export const bufferInvisibilitySpec = always('buffer-invisibility-spec', t);
export const bufferDisplayCount = always('buffer-display-count', 0, anInteger);
export const leftMarginWidth = whenSet('left-margin-width', 0, anInteger);
export const rightMarginWidth = whenSet('right-margin-width', 0, anInteger);
export const leftFringeWidth = whenSet('left-fringe-width', nil, anInteger);
export const rightFringeWidth = whenSet('right-fringe-width', nil, anInteger);
export const fringesOutsideMargins = whenSet('fringes-outside-margins', nil);
export const scrollBarWidth = whenSet('scroll-bar-width', nil, anInteger);
export const scrollBarHeight = whenSet('scroll-bar-height', nil, anInteger);
export const verticalScrollBar = whenSet('vertical-scroll-bar', t, aChoiceOf('vertical-scroll-bar'));
export const horizontalScrollBar = whenSet('horizontal-scroll-bar', t);
export const indicateEmptyLines = whenSet('indicate-empty-lines', nil);
export const indicateBufferBoundaries = whenSet('indicate-buffer-boundaries', nil);
export const fringeIndicatorAlist = whenSet('fringe-indicator-alist', nil);
export const fringeCursorAlist = whenSet('fringe-cursor-alist', nil);
export const bufferDisplayTime = always('buffer-display-time', nil);
export const scrollUpAggressively = whenSet('scroll-up-aggressively', nil, aFraction);
export const scrollDownAggressively = whenSet('scroll-down-aggressively', nil, aFraction);
export const cursorType = whenSet('cursor-type', t);
export const lineSpacing = whenSet('line-spacing', nil, aNumber);
export const textConversionStyle = whenSet('text-conversion-style', nil);
export const cursorInNonSelectedWindows = whenSet('cursor-in-non-selected-windows', t);
export const bufferUndoList = always('buffer-undo-list', nil);

export const caseFoldSearch = defvar('case-fold-search', t, { local: 'when-set' });
export const transientMarkMode = defvar('transient-mark-mode', nil);
export const inhibitReadOnly = defvar('inhibit-read-only', nil);

export const beforeChangeFunctions = defvar('before-change-functions', nil);
export const afterChangeFunctions = defvar('after-change-functions', nil);
export const firstChangeHook = defvar('first-change-hook', nil);
export const inhibitModificationHooks = defvar('inhibit-modification-hooks', nil, { type: 'boolean' });
export const combineAfterChangeCalls = defvar('combine-after-change-calls', nil);

export const killBufferQueryFunctions = defvar('kill-buffer-query-functions', nil);
export const changeMajorModeHook = defvar('change-major-mode-hook', nil);
defvar('buffer-list-update-hook', nil);
export const cloneIndirectBufferHook = defvar('clone-indirect-buffer-hook', nil);
export const killBufferDeleteAutoSaveFiles = defvar('kill-buffer-delete-auto-save-files', nil, { type: 'boolean' });
export const deleteAutoSaveFiles = defvar('delete-auto-save-files', t, { type: 'boolean' });

export const longLineThreshold = defvar('long-line-threshold', 50_000);
defvar('long-line-optimizations-region-size', 500_000, { type: 'integer' });
defvar('long-line-optimizations-bol-search-limit', 128, { type: 'integer' });
defvar('large-hscroll-threshold', 10_000, { type: 'integer' });

export const permanentLocal = intern('permanent-local');

onBoot(() => {
  const overwriteModes = list(nil, intern('overwrite-mode-textual'), intern('overwrite-mode-binary'));
  putProperty(overwriteMode.symbol, intern('choice'), overwriteModes);
  putProperty(verticalScrollBar.symbol, intern('choice'), list(nil, t, intern('left'), intern('right')));
  putProperty(intern('fraction'), intern('range'), cons(new LispFloat(0), new LispFloat(1)));
  putProperty(intern('kill-buffer-hook'), permanentLocal, t);
});
