/** What differs between a system on one machine and one on several. */
import { LocalStore } from '../memory/local-store.ts';
import type { Store } from '../memory/store.ts';
import type { Station, StationEvents } from './station.ts';

export interface AgentEvents extends StationEvents {
  /** The agent is gone, and its components with it. */
  onLost(reason: string): void;
}

export interface Transport {
  readonly store: Store;
  /** The station of the agent that claims `host`, if one does. Without this, every component runs here. */
  readonly reach?: (host: string, events: AgentEvents) => Promise<Station | undefined>;
  close(): Promise<void>;
}

export const localTransport = (): Transport => ({ store: new LocalStore(), close: () => Promise.resolve() });
