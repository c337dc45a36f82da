/** The outermost level of an interactive run: taking the terminal over, and the command loop. */
import { setUpInitialFaces } from '../display/frame/initial.ts';
import { setFrameParameter } from '../display/frame/parameters.ts';
import { followTerminalSize } from '../display/frame/size.ts';
import { terminalEchoArea } from '../display/redisplay/echo-area.ts';
import { setInputView } from '../display/redisplay/frame.ts';
import { callSafely, setting } from '../display/safely.ts';
import { selectedFrame } from '../display/screen.ts';
import { setTty, Tty } from '../display/terminal/device.ts';
import { catching, exposingForeign, handling } from '../eval/handlers.ts';
import { evaluate } from '../eval/interpreter.ts';
import { noninteractive } from '../eval/mode.ts';
import { onPoll } from '../eval/poll.ts';
import { setValue } from '../eval/variables.ts';
import { host } from '../host/host.ts';
import type { TerminalDevice } from '../host/terminal.ts';
import { anyFailure, commandLoop, reportError } from '../input/command/loop.ts';
import { Keyboard } from '../input/keyboard/device.ts';
import { defineFunctionKeys } from '../input/keyboard/function-keys.ts';
import { setTerminal } from '../input/keyboard/terminal.ts';
import { barLabels, watchMenuBar } from '../input/menu/bar.ts';
import type { Cons } from '../object/cons.ts';
import { onExit } from '../object/lifecycle.ts';
import { list } from '../object/list.ts';
import { intern } from '../object/obarray.ts';
import { LispString, makeString } from '../object/string.ts';
import { t } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { setInputSource } from '../system/events.ts';
import { setEchoArea } from '../system/message/message.ts';
import { endingSignal } from '../system/wait.ts';
import { topLevel } from './top-level.ts';

/** The list of auto-save files stays after a signal, for `recover-session`. */
function saveBeforeLeaving(): void {
  callSafely(intern('do-auto-save'), t);
  const sessionList = setting('auto-save-list-file-name');
  if (endingSignal === 0 && sessionList instanceof LispString) callSafely(intern('delete-file'), sessionList);
}

function attach(device: TerminalDevice): Tty {
  const frame = selectedFrame();
  const tty = new Tty(device, frame.terminal);
  const keyboard = new Keyboard(tty);
  noninteractive.value = nil;
  frame.terminal.becomeTty();
  setTty(tty);
  setTerminal(keyboard);
  setEchoArea(terminalEchoArea);
  setInputView({ barLabels, hasInput: () => keyboard.hasInput() });
  setInputSource(device);
  watchMenuBar();
  onPoll(() => {
    keyboard.receive();
  });
  onExit(() => {
    saveBeforeLeaving();
    tty.close();
  });
  defineFunctionKeys();
  setValue(intern('tty-erase-char'), 127);
  setValue(intern('baud-rate'), 38_400);
  setFrameParameter(frame, intern('tty-type'), makeString(device.type));
  setFrameParameter(frame, intern('tty'), makeString(frame.terminal.name));
  followTerminalSize(device.size());
  setUpInitialFaces();
  return tty;
}

/** Runs the command line and then the user's commands, on the host's terminal, until `kill-emacs`. */
export function runEditor(): never {
  if (host.terminal === undefined) throw new Error('The host has no terminal');
  const tty = attach(host.terminal);
  const failures = anyFailure();
  const start = (): Value => exposingForeign(() => evaluate(topLevel.value, list(t)));
  const report = (failure: Cons): Value => {
    reportError(failure);
    return nil;
  };
  const run = (): Value => {
    handling(failures, start, report);
    for (;;) commandLoop(failures);
  };
  tty.open();
  // An error in reporting an error starts the top level anew.
  for (;;) catching(intern('top-level'), () => handling(t, run, () => nil));
}
