/** Terminal primitives. In batch mode the one terminal is no tty. */
import { call0 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { runHook } from '../../eval/hooks.ts';
import { bytesToHostText } from '../../host/bytes.ts';
import { host } from '../../host/host.ts';
import { checkString, checkSymbol } from '../../object/check.ts';
import { listFrom } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error, signal, wrongType } from '../../object/signal.ts';
import { makeString } from '../../object/string.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { reporting } from '../../system/file/errors.ts';
import { expandAsFile, plainPath } from '../../system/file/expand.ts';
import { alistCopy, alistGet, alistPut } from '../alist.ts';
import { noteFaceChange } from '../face/style.ts';
import { LispFrame } from '../frame/frame.ts';
import { setting } from '../safely.ts';
import { liveFrame, screen, selectedFrame } from '../screen.ts';
import { tty, type Tty } from './device.ts';
import { BELL, reverseScreen } from './escapes.ts';
import { Terminal } from './terminal.ts';

const deleteTerminalFunctions = defvar('delete-terminal-functions', nil);
const ringBellFunction = defvar('ring-bell-function', nil);
defvar('system-uses-terminfo', t, { type: 'boolean' });
defvar('suspend-tty-functions', nil);
defvar('resume-tty-functions', nil);
defvar('visible-cursor', t, { type: 'boolean' });
defvar('tty-menu-calls-mouse-position-function', nil, { type: 'boolean' });

function asTerminal(value: Value): Terminal | undefined {
  const holder = value ?? selectedFrame();
  if (holder instanceof LispFrame) return holder.terminal;
  return holder instanceof Terminal ? holder : undefined;
}

/** A terminal, that of a frame, or for nil that of the selected frame. */
export function liveTerminal(value: Value): Terminal {
  return asTerminal(value) ?? wrongType('terminal-live-p', value);
}

defun('frame-terminal', { min: 0, max: 1 }, (frame) => liveFrame(frame).terminal);
defun('terminal-list', { min: 0, max: 0 }, () => listFrom([...new Set(screen.value.frames.map((f) => f.terminal))]));
defun('terminal-live-p', { min: 1, max: 1 }, (object) => truth(asTerminal(object) !== undefined));
defun('terminal-name', { min: 0, max: 1 }, (terminal) => makeString(liveTerminal(terminal).name));
defun('terminal-parameters', { min: 0, max: 1 }, (terminal) => alistCopy(liveTerminal(terminal).parameters));

defun('terminal-parameter', { min: 2, max: 2 }, (terminal, parameter) => {
  checkSymbol(parameter);
  return alistGet(liveTerminal(terminal).parameters, parameter);
});

defun('set-terminal-parameter', { min: 3, max: 3 }, (designator, parameter, value) => {
  const terminal = liveTerminal(designator);
  const previous = alistGet(terminal.parameters, parameter);
  terminal.parameters = alistPut(terminal.parameters, parameter, value);
  tty?.planExit();
  return previous;
});

defun('delete-terminal', { min: 0, max: 2 }, (designator, force) => {
  const terminal = asTerminal(designator);
  if (terminal === undefined) return nil;
  if (force === nil) return error('Attempt to delete the sole active display terminal');
  runHook(deleteTerminalFunctions.symbol, terminal);
  return error('Attempt to delete the only frame');
});

function ttyOf(terminal: Value): Tty | null {
  liveTerminal(terminal);
  return tty;
}

defun('controlling-tty-p', { min: 0, max: 1 }, (terminal) => truth(ttyOf(terminal) !== null));
defun('tty-display-color-cells', { min: 0, max: 1 }, (terminal) => ttyOf(terminal)?.colors ?? 0);
defun('tty-display-color-p', { min: 0, max: 1 }, (terminal) => truth((ttyOf(terminal)?.colors ?? 0) > 0));
defun('tty-top-frame', { min: 0, max: 1 }, (terminal) => ttyOf(terminal) && selectedFrame());

defun('tty-type', { min: 0, max: 1 }, (terminal) => {
  const target = ttyOf(terminal);
  return target && makeString(target.device.type);
});

defun('tty-no-underline', { min: 0, max: 1 }, (terminal) => {
  const target = ttyOf(terminal);
  if (target !== null) target.allowsUnderline = false;
  noteFaceChange();
  return nil;
});

const CANNOT_SUSPEND = 'Attempt to suspend a non-text terminal device';

defun('suspend-tty', { min: 0, max: 1 }, (terminal) => {
  const target = ttyOf(terminal) ?? error(CANNOT_SUSPEND);
  if (target.isOpen) runHook(intern('suspend-tty-functions'), target.terminal);
  target.close();
  return nil;
});

defun('resume-tty', { min: 0, max: 1 }, (terminal) => {
  const target = ttyOf(terminal) ?? error('Attempt to resume a non-text terminal device');
  if (target.isOpen) return nil;
  target.open();
  runHook(intern('resume-tty-functions'), target.terminal);
  return nil;
});

/** Each redisplay goes out in one piece, whatever size Lisp asks for. */
let outputBufferSize = 0;

defun('tty--output-buffer-size', { min: 0, max: 1 }, (terminal) =>
  ttyOf(terminal) === null ? error('Not a tty terminal') : outputBufferSize,
);

defun('tty--set-output-buffer-size', { min: 1, max: 2 }, (size, terminal) => {
  if (typeof size !== 'number' || size < 0) return error('Invalid output buffer size');
  if (ttyOf(terminal) === null) error(CANNOT_SUSPEND);
  outputBufferSize = size;
  return nil;
});

defun('open-termscript', { min: 1, max: 1, interactive: 'FOpen termscript file: ' }, (file) => {
  const target = tty ?? error('Current frame is not on a tty device');
  target.script?.close();
  target.script = null;
  if (file === nil) return nil;
  const name = expandAsFile(file);
  target.script = reporting('Opening termscript', [name], () => host.files.open(plainPath(name), 'replace'));
  return nil;
});

defun('send-string-to-terminal', { min: 1, max: 2 }, (text, terminal) => {
  const string = checkString(text);
  const target = ttyOf(terminal);
  const data = string.multibyte ? string.text : bytesToHostText(Uint8Array.from(string.elements()));
  if (target === null) {
    host.stdio.write('stdout', data);
    host.stdio.flush();
  } else {
    if (!target.isOpen) error('Terminal is currently suspended');
    target.write(data);
  }
  return nil;
});

/** How long a visible bell shows. */
const FLASH_MILLISECONDS = 100;

function ringBell(target: Tty): void {
  const ringer = ringBellFunction.value;
  if (ringer !== nil) {
    // A function that fails stays unset, lest reporting its error ring again.
    ringBellFunction.value = nil;
    call0(ringer);
    ringBellFunction.value = ringer;
  } else if (setting('visible-bell') === nil) {
    target.write(BELL);
  } else {
    target.write(reverseScreen(true));
    host.clock.sleep(FLASH_MILLISECONDS);
    target.write(reverseScreen(false));
  }
}

defun('ding', { min: 0, max: 1 }, (keepsMacro) => {
  if (tty === null) host.stdio.write('stdout', BELL);
  else if (keepsMacro === nil && setting('executing-kbd-macro') !== nil)
    signal('user-error', 'Keyboard macro terminated by a command ringing the bell');
  else ringBell(tty);
  return nil;
});
