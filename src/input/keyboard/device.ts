/**
 * The keyboard of a real terminal. Waiting for it is when the screen is brought up to date, keys are
 * echoed and buffers are auto-saved. While Lisp is busy, the poll takes in what is typed, for C-g.
 */
import { clearMessage } from '../../display/redisplay/echo-area.ts';
import { redisplay } from '../../display/redisplay/frame.ts';
import { echoed } from '../../display/redisplay/mini-window.ts';
import { callSafely, numericSetting } from '../../display/safely.ts';
import { selectedFrame, selectedWindow } from '../../display/screen.ts';
import type { Tty } from '../../display/terminal/device.ts';
import { recordUnwind, withBinding, withUnwinding } from '../../eval/bindings.ts';
import { machine } from '../../eval/frames.ts';
import { inhibitQuit, quitFlag, throwOnInput } from '../../eval/poll.ts';
import { host } from '../../host/host.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { idleSince, stopIdling } from '../../system/timers.ts';
import { dispatchCount, wait } from '../../system/wait.ts';
import { runHookSafely } from '../command/hooks.ts';
import { invoke, valueOf } from '../invoke.ts';
import { KeyDecoder } from './decoder.ts';
import { echoDelay, echoKeys, keyEcho } from './echo.ts';
import { commandKeys } from './records.ts';
import type { InputModes, Terminal } from './terminal.ts';
import { lastEventFrame, unreadCommandEvents } from './variables.ts';

/** The least `auto-save-interval` that counts. */
const LEAST_AUTO_SAVE_INTERVAL = 20;

function autoSaveDelay(): number {
  const seconds = valueOf('auto-save-timeout');
  const delay = seconds instanceof LispFloat ? seconds.value : typeof seconds === 'number' ? seconds : 0;
  // A large buffer takes longer to save, and so waits for a longer pause.
  const factor = Math.max(1, Math.log2(selectedWindow().buffer.text.length) / 2 - 6);
  return delay > 0 ? 1000 * delay * factor : Infinity;
}

export class Keyboard implements Terminal {
  readonly modes: InputModes = { usesInterrupts: false, usesFlowControl: false, meta: 0, quitChar: 7 };
  readonly isDevice = true;
  private readonly tty: Tty;
  private readonly decoder = new KeyDecoder();
  private chunks: Uint8Array[] = [];
  /** Characters that are decoded, of which `taken` have been read. */
  private chars: number[] = [];
  private taken = 0;
  /** The depth of Lisp's stack in the innermost wait for a key. Any deeper, a timer or a filter is running. */
  private waitingDepth = -1;
  private eventsSinceAutoSave = 0;

  constructor(tty: Tty) {
    this.tty = tty;
  }

  /** Takes in what has been typed. It runs no Lisp, so any poll may call it. */
  receive(): void {
    const bytes = this.tty.isOpen ? this.tty.device.read() : undefined;
    if (bytes === undefined) return;
    const isBusy = machine.top !== this.waitingDepth;
    const quitIndex = isBusy ? bytes.lastIndexOf(this.modes.quitChar) : -1;
    if (quitIndex >= 0) {
      this.chunks = [];
      this.taken = this.chars.length;
      quitFlag.value = t;
    } else if (throwOnInput.isSet && !quitFlag.isSet) {
      quitFlag.value = throwOnInput.value;
    }
    if (quitIndex + 1 < bytes.length) this.chunks.push(bytes.subarray(quitIndex + 1));
    if (quitFlag.isSet) machine.fuel = 0;
  }

  hasInput(): boolean {
    this.receive();
    return this.taken < this.chars.length || this.chunks.length > 0;
  }

  discardInput(): void {
    this.receive();
    this.chunks = [];
    this.taken = this.chars.length;
  }

  idleTime(): Value {
    if (idleSince === undefined) return nil;
    return invoke('time-convert', new LispFloat((host.clock.monotonic() - idleSince) / 1000), intern('list'));
  }

  suspend(): void {
    const { tty } = this;
    if (tty.device.suspend === undefined) error('This terminal cannot be suspended');
    tty.close();
    tty.device.suspend();
    tty.open();
  }

  nextEvent(seconds: number): Value | undefined {
    const event = this.takeEvent() ?? this.awaitEvent(seconds);
    if (event === undefined) return undefined;
    stopIdling();
    this.eventsSinceAutoSave++;
    lastEventFrame.value = selectedFrame();
    if (echoed.message !== null) runHookSafely(intern('echo-area-clear-hook'));
    clearMessage();
    return event;
  }

  /** A quit that nothing has acted on counts as the key that asked for it. */
  private takeEvent(): number | undefined {
    if (quitFlag.value === t) {
      quitFlag.value = nil;
      return this.modes.quitChar;
    }
    while (this.taken === this.chars.length) {
      const chunk = this.chunks.shift();
      if (chunk === undefined) return undefined;
      this.chars = this.decoder.decode(chunk, this.modes.meta);
      this.taken = 0;
    }
    return this.chars[this.taken++];
  }

  private autoSave(): void {
    this.eventsSinceAutoSave = 0;
    callSafely(intern('do-auto-save'), valueOf('auto-save-no-message'));
  }

  /** What is to be done once the user has paused for so many milliseconds. */
  private chores(seconds: number): { delay: number; run: () => void }[] {
    if (seconds !== Infinity) return [];
    const interval = numericSetting('auto-save-interval');
    const isDue = interval > 0 && this.eventsSinceAutoSave > Math.max(interval, LEAST_AUTO_SAVE_INTERVAL);
    const maySave = this.eventsSinceAutoSave > 0 && keyEcho.isReading && commandKeys.events.length === 0;
    return [
      { delay: echoDelay(), run: echoKeys },
      { delay: maySave ? (isDue ? 0 : autoSaveDelay()) : Infinity, run: this.autoSave.bind(this) },
    ];
  }

  private awaitEvent(seconds: number): number | undefined {
    const { tty } = this;
    const started = host.clock.monotonic();
    let chores = this.chores(seconds);
    let drawnAt = seconds > 0 ? -1 : dispatchCount;
    let size = tty.device.size();
    const isReady = (): boolean => quitFlag.value === t || this.hasInput() || unreadCommandEvents.isSet;
    const until = (): boolean => {
      if (isReady()) return true;
      const waited = host.clock.monotonic() - started;
      const due = chores.filter(({ delay }) => delay <= waited);
      chores = chores.filter(({ delay }) => delay > waited);
      for (const { run } of due) run();
      const { columns, lines } = tty.device.size();
      if (due.length > 0 || drawnAt !== dispatchCount || columns !== size.columns || lines !== size.lines) {
        drawnAt = dispatchCount;
        size = { columns, lines };
        redisplay();
      }
      return isReady();
    };
    return withUnwinding(() => {
      const { waitingDepth } = this;
      this.waitingDepth = machine.top;
      recordUnwind(() => (this.waitingDepth = waitingDepth));
      // Timers wait until the last key has shown its effect.
      if (!until()) withBinding(inhibitQuit.symbol, nil, () => wait({ seconds, forInput: true, until }));
      return this.takeEvent();
    });
  }
}
