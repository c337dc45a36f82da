/** Messages: each goes to the log, and to the echo area. */
import { formatMessage } from '../../data/string/format.ts';
import type { Sink } from '../../data/streams.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { noninteractive } from '../../eval/mode.ts';
import { LispString, makeString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { standardOutputSink, writeConsoleMessage } from './console.ts';
import { logMessage } from './log.ts';

const inhibitMessage = defvar('inhibit-message', nil, { type: 'boolean' });
defvar('cursor-in-echo-area', nil, { type: 'boolean' });
defvar('set-message-function', nil);
defvar('clear-message-function', nil);

/** Where messages show, and where the stream t prints. */
export interface EchoArea {
  readonly sink: Sink;
  /** With `null`, clears the message. */
  show(message: LispString | null): void;
  current(): LispString | null;
}

export let echoArea: EchoArea = {
  sink: standardOutputSink,
  show(message) {
    writeConsoleMessage(`${message?.text ?? ''}\n`);
  },
  current: () => null,
};

/** For a front end that has a screen. */
export function setEchoArea(implementation: EchoArea): void {
  echoArea = implementation;
}

/** Shows `message` without logging it. */
export function echo(message: LispString | null): void {
  if (!inhibitMessage.isSet) echoArea.show(message);
}

/** Logs and shows `text` as it is. */
export function showMessage(text: string | LispString): void {
  const string = typeof text === 'string' ? makeString(text) : text;
  logMessage(string);
  echo(string);
}

export const message = defun('message', { min: 1, max: 'many' }, (args): Value => {
  const [control] = args;
  if (control === nil || (control instanceof LispString && control.length === 0)) {
    echo(null);
    return control;
  }
  const text = formatMessage(args);
  showMessage(text);
  return text;
});

// A text terminal has no dialog boxes, and batch mode has no menu to stand in for one.
defun('message-box', { min: 1, max: 'many' }, (args) =>
  noninteractive.isSet && args[0] !== nil ? formatMessage(args) : message(args),
);
defun('message-or-box', { min: 1, max: 'many' }, message);

defun('current-message', { min: 0, max: 0 }, () => echoArea.current());
