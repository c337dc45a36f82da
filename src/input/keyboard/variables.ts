/** The variables about reading events and keys. */
import { defvar } from '../../eval/defvar.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { cons } from '../../object/cons.ts';
import { list, listFrom, putProperty } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { makeSparseKeymap, setKeymapParent } from '../keymap/keymap.ts';

const INTEGER = { type: 'integer' } as const;
const BOOLEAN = { type: 'boolean' } as const;

function symbols(names: string): Value {
  return listFrom(names.split(' ').map(intern));
}

export const unreadCommandEvents = defvar('unread-command-events', nil);
export const unreadPostInputMethodEvents = defvar('unread-post-input-method-events', nil);
export const unreadInputMethodEvents = defvar('unread-input-method-events', nil);
export const lastCommandEvent = defvar('last-command-event', nil);
export const lastNonmenuEvent = defvar('last-nonmenu-event', nil);
export const lastInputEvent = defvar('last-input-event', nil);
export const lastEventFrame = defvar('last-event-frame', nil);
export const numInputKeys = defvar('num-input-keys', 0, INTEGER);
export const numNonmacroInputEvents = defvar('num-nonmacro-input-events', 0, INTEGER);
export const helpChar = defvar('help-char', 8);
export const helpEventList = defvar('help-event-list', nil);
export const helpForm = defvar('help-form', nil);
export const prefixHelpCommand = defvar('prefix-help-command', nil);
export const keyboardTranslateTable = defvar('keyboard-translate-table', nil);
export const inputMethodFunction = defvar('input-method-function', intern('list'));
export const inhibitRecordChar = defvar('inhibit--record-char', nil, BOOLEAN);
export const inhibitInteraction = defvar('inhibit-interaction', nil, BOOLEAN);
export const trackMouse = defvar('track-mouse', nil);
export const shiftTranslated = defvar('this-command-keys-shift-translated', nil);
export const translateUpperCaseKeyBindings = defvar('translate-upper-case-key-bindings', t, BOOLEAN);
export const currentKeyRemapSequence = defvar('current-key-remap-sequence', nil);

export const functionKeyMap = defvar('function-key-map', () => makeSparseKeymap());
export const localFunctionKeyMap = defvar('local-function-key-map', () => makeSparseKeymap());
export const inputDecodeMap = defvar('input-decode-map', () => makeSparseKeymap());
export const keyTranslationMap = defvar('key-translation-map', () => makeSparseKeymap());
export const specialEventMap = defvar('special-event-map', () => {
  const bindings = [
    ['sigusr2', 'ignore'],
    ['sigusr1', 'ignore'],
    ['move-frame', 'handle-move-frame'],
    ['focus-out', 'handle-focus-out'],
    ['focus-in', 'handle-focus-in'],
    ['config-changed-event', 'ignore'],
    ['file-notify', 'file-notify-handle-event'],
    ['save-session', 'handle-save-session'],
    ['make-frame-visible', 'ignore'],
    ['iconify-frame', 'ignore'],
    ['delete-frame', 'handle-delete-frame'],
  ];
  return cons(intern('keymap'), listFrom(bindings.map(([event, command]) => cons(intern(event), intern(command)))));
});

defvar('meta-prefix-char', 27);
defvar('overriding-local-map', nil);
defvar('overriding-terminal-local-map', nil);
defvar('overriding-local-map-menu-flag', nil);
defvar('last-event-device', nil);
defvar('auto-save-interval', 300, INTEGER);
defvar('auto-save-no-message', nil, BOOLEAN);
defvar('auto-save-timeout', 30);
defvar('echo-keystrokes', 1);
defvar('echo-keystrokes-help', t, BOOLEAN);
defvar('echo-area-clear-hook', nil, { special: false });
defvar('polling-period', () => new LispFloat(2));
defvar('double-click-time', 500);
defvar('double-click-fuzz', 3, INTEGER);
defvar('tty-erase-char', nil);
defvar('cannot-suspend', nil, BOOLEAN);
defvar('menu-prompting', t, BOOLEAN);
defvar('menu-prompt-more-char', 32);
defvar('menu-bar-final-items', nil);
defvar('extra-keyboard-modifiers', 0, INTEGER);
defvar('tab-bar-separator-image-expression', nil);
defvar('tool-bar-separator-image-expression', nil);
defvar('system-key-alist', nil);
defvar('input-method-previous-message', nil);
defvar('show-help-function', nil);
defvar('minibuffer-message-timeout', 2);
defvar('enable-disabled-menus-and-buttons', nil);
defvar('debug-on-event', intern('sigusr2'));
defvar('attempt-stack-overflow-recovery', t, BOOLEAN);
defvar('attempt-orderly-shutdown-on-fatal-signal', t, BOOLEAN);
defvar('while-no-input-ignore-events', () =>
  symbols(
    'file-notify select-window help-echo move-frame iconify-frame make-frame-visible focus-in focus-out config-changed-event selection-request',
  ),
);
defvar('input-pending-p-filter-events', t, BOOLEAN);
defvar('mwheel-coalesce-scroll-events', t, BOOLEAN);
defvar('display-monitors-changed-functions', nil);
defvar('record-all-keys', nil, BOOLEAN);
defvar('disable-inhibit-text-conversion', nil, BOOLEAN);

/** The events that are their own kind, or that have the kind given after a colon. */
const EVENT_KINDS =
  'mouse-movement scroll-bar-movement:mouse-movement switch-frame focus-in focus-out move-frame delete-frame ' +
  'iconify-frame make-frame-visible select-window:switch-frame touchscreen-begin:touchscreen touchscreen-end:touchscreen';

onBoot(() => {
  setKeymapParent(localFunctionKeyMap.value, functionKeyMap.value);
  for (const entry of EVENT_KINDS.split(' ')) {
    const [name, kind = name] = entry.split(':');
    putProperty(intern(name), intern('event-kind'), intern(kind));
    putProperty(intern(name), intern('event-symbol-elements'), list(intern(name)));
  }
});
