/**
 * Sorting the host's events by channel. Receiving one runs no Lisp, so any primitive may collect
 * them. Only `wait.ts` has the listeners dispatch what they have received.
 */
import type { ChannelEvent, ChannelId } from '../host/channels.ts';
import { host } from '../host/host.ts';
import type { TerminalDevice } from '../host/terminal.ts';
import type { Value } from '../object/value.ts';

export interface Listener {
  receive(event: ChannelEvent): void;
  /** From when on `dispatch` has something to do, by the host's monotonic clock. */
  readonly dueTime: number;
  /** Runs Lisp for what was received, and says whether that included a process's output. */
  dispatch(): boolean;
}

/** So many events are taken at a time, lest a flood keep Lisp from ever running. */
const BATCH = 1024;

export const listeners = new Map<ChannelId, { listener: Listener; owner: Value }>();
/** The events of connections that a server has accepted, and Lisp has not yet. */
const early = new Map<ChannelId, ChannelEvent[]>();

export function listenOn(channel: ChannelId, listener: Listener, owner: Value = null): void {
  listeners.set(channel, { listener, owner });
  for (const event of early.get(channel) ?? []) listener.receive(event);
  early.delete(channel);
}

export function closeChannel(channel: ChannelId): void {
  listeners.delete(channel);
  early.delete(channel);
  host.channels?.close(channel);
}

function route(event: ChannelEvent): void {
  const listener = listeners.get(event.channel)?.listener;
  if (listener === undefined) early.get(event.channel)?.push(event);
  else listener.receive(event);
  if (event.kind !== 'accepted') return;
  if (listener === undefined) host.channels?.close(event.connection);
  else early.set(event.connection, []);
}

let inputSource: TerminalDevice | undefined;

/** Has typing on `device` cut every pause short. */
export function setInputSource(device: TerminalDevice): void {
  inputSource = device;
}

function pause(milliseconds: number): void {
  if (inputSource === undefined) host.clock.sleep(milliseconds);
  else inputSource.wait(milliseconds);
}

/** Takes the events that have come, after waiting up to `milliseconds` for the first. */
export function collectEvents(milliseconds: number): void {
  const { channels } = host;
  if (channels === undefined || listeners.size === 0) {
    if (milliseconds > 0) pause(milliseconds);
    return;
  }
  if (milliseconds > 0) host.stdio.flush();
  for (let count = 0; count < BATCH; count++) {
    const event = channels.next(count === 0 ? milliseconds : 0);
    if (event === undefined) return;
    route(event);
  }
}
