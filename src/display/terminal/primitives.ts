/** Terminal primitives, as they answer for the initial terminal, which is no tty. */
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { runHook } from '../../eval/hooks.ts';
import { host } from '../../host/host.ts';
import { checkString, checkSymbol } from '../../object/check.ts';
import { listFrom } from '../../object/list.ts';
import { error, wrongType } from '../../object/signal.ts';
import { makeString } from '../../object/string.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { alistCopy, alistGet, alistPut } from '../alist.ts';
import { LispFrame } from '../frame/frame.ts';
import { liveFrame, screen, selectedFrame } from '../screen.ts';
import { Terminal } from './terminal.ts';

const deleteTerminalFunctions = defvar('delete-terminal-functions', nil);
defvar('ring-bell-function', nil);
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
  return previous;
});

defun('delete-terminal', { min: 0, max: 2 }, (designator, force) => {
  const terminal = asTerminal(designator);
  if (terminal === undefined) return nil;
  if (force === nil) return error('Attempt to delete the sole active display terminal');
  runHook(deleteTerminalFunctions.symbol, terminal);
  return error('Attempt to delete the only frame');
});

const ANSWERS_WITHOUT_TTY = {
  'controlling-tty-p': nil,
  'tty-display-color-cells': 0,
  'tty-display-color-p': nil,
  'tty-no-underline': nil,
  'tty-top-frame': nil,
  'tty-type': nil,
};

for (const [name, answer] of Object.entries(ANSWERS_WITHOUT_TTY)) {
  defun(name, { min: 0, max: 1 }, (terminal) => {
    liveTerminal(terminal);
    return answer;
  });
}

function refuse(terminal: Value, message: string): never {
  liveTerminal(terminal);
  return error(message);
}

const CANNOT_SUSPEND = 'Attempt to suspend a non-text terminal device';

defun('suspend-tty', { min: 0, max: 1 }, (tty) => refuse(tty, CANNOT_SUSPEND));
defun('resume-tty', { min: 0, max: 1 }, (tty) => refuse(tty, 'Attempt to resume a non-text terminal device'));
defun('tty--output-buffer-size', { min: 0, max: 1 }, (tty) => refuse(tty, 'Not a tty terminal'));

defun('tty--set-output-buffer-size', { min: 1, max: 2 }, (size, tty) =>
  typeof size === 'number' && size >= 0 ? refuse(tty, CANNOT_SUSPEND) : error('Invalid output buffer size'),
);

defun('open-termscript', { min: 1, max: 1, interactive: 'FOpen termscript file: ' }, () =>
  error('Current frame is not on a tty device'),
);

defun('send-string-to-terminal', { min: 1, max: 2 }, (text, terminal) => {
  const string = checkString(text);
  liveTerminal(terminal);
  host.stdio.write('stdout', string.multibyte ? string.text : Uint8Array.from(string.elements()));
  host.stdio.flush();
  return nil;
});

export const ding = defun('ding', { min: 0, max: 1 }, () => {
  host.stdio.write('stdout', '\x07');
  return nil;
});
