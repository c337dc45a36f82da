/** The terminal as a source of events, and its input modes. Batch mode has one on which nobody types. */
import { defun } from '../../eval/define.ts';
import { list } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { wait } from '../../system/wait.ts';
import { invoke } from '../invoke.ts';
import { unreadCommandEvents } from './variables.ts';

export interface InputModes {
  usesInterrupts: boolean;
  usesFlowControl: boolean;
  /** What the eighth bit means, as `set-input-meta-mode` takes it. */
  meta: Value;
  quitChar: number;
}

export interface Terminal {
  readonly modes: InputModes;
  /** Whether this is a real device, whose modes can change. */
  readonly isDevice: boolean;
  /** Runs timers and process filters for up to `seconds`, until there is an event to give or one is unread. */
  nextEvent(seconds: number): Value | undefined;
  hasInput(): boolean;
  discardInput(): void;
  /** How long it has been waiting for the user, as a Lisp time, or nil if it is not. */
  idleTime(): Value;
  /** Stops the process until its shell resumes it. */
  suspend(): void;
}

export let terminal: Terminal = {
  modes: { usesInterrupts: true, usesFlowControl: false, meta: t, quitChar: 7 },
  isDevice: false,
  nextEvent(seconds) {
    wait({ seconds, forInput: true, until: () => unreadCommandEvents.isSet });
    return undefined;
  },
  hasInput: () => false,
  discardInput() {
    // There is none.
  },
  idleTime: () => nil,
  suspend: () => error('There is no terminal to suspend'),
};

/** For a front end that has a keyboard. */
export function setTerminal(implementation: Terminal): void {
  terminal = implementation;
}

const setInterruptMode = defun('set-input-interrupt-mode', { min: 1, max: 1 }, (interrupt) => {
  terminal.modes.usesInterrupts = interrupt !== nil;
  return nil;
});

const setFlowControl = defun('set-output-flow-control', { min: 1, max: 2 }, (flow) => {
  if (terminal.isDevice) terminal.modes.usesFlowControl = flow !== nil;
  return nil;
});

const setMetaMode = defun('set-input-meta-mode', { min: 1, max: 2 }, (meta) => {
  if (terminal.isDevice) terminal.modes.meta = meta === nil || meta === t || meta === intern('encoded') ? meta : 0;
  return nil;
});

const setQuitChar = defun('set-quit-char', { min: 1, max: 1 }, (quit) => {
  if (!terminal.isDevice) return nil;
  if (typeof quit !== 'number' || quit < 0 || quit > 0x100) return error('QUIT must be an ASCII character');
  terminal.modes.quitChar = quit;
  return nil;
});

defun('set-input-mode', { min: 3, max: 4 }, (interrupt, flow, meta, quit) => {
  setInterruptMode(interrupt);
  setFlowControl(flow);
  setMetaMode(meta);
  return quit === nil ? nil : setQuitChar(quit);
});

defun('current-input-mode', { min: 0, max: 0 }, () => {
  const { usesInterrupts, usesFlowControl, meta, quitChar } = terminal.modes;
  return list(truth(usesInterrupts), truth(usesFlowControl), meta, quitChar);
});

defun('current-idle-time', { min: 0, max: 0 }, () => terminal.idleTime());

defun('suspend-emacs', { min: 0, max: 1, interactive: '' }, () => {
  invoke('run-hooks', intern('suspend-hook'));
  terminal.suspend();
  invoke('run-hooks', intern('suspend-resume-hook'));
  return nil;
});
