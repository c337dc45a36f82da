/** A station runs the components of one system that belong to one host: in this process, or through an agent. */
import path from 'node:path';
import type { Launcher } from '../component/channel.ts';
import { launchChild } from '../component/child.ts';
import { findClass, isBuiltIn } from '../component/classes.ts';
import { Instance } from '../component/instance.ts';
import { launchLisp } from '../component/lisp.ts';
import type { Surroundings } from '../component/services.ts';
import { launchThread } from '../component/thread.ts';
import { CastError, describeError } from '../errors.ts';
import type { ComponentDescription } from '../language/system.ts';
import type { Memories } from '../memory/memories.ts';

export const STEPS = ['launch', 'configure', 'start', 'run', 'stop'] as const;
export type Step = (typeof STEPS)[number];

export interface StationEvents {
  print(component: string, text: string): void;
  /** A component has ended unasked; `failure` is undefined if it merely finished. */
  onEnd(component: string, failure: string | undefined): void;
  shutdown(status: number): void;
}

export interface Station {
  /** Why each of the components that cannot be launched cannot. */
  check(ids: readonly string[]): Promise<string[]>;
  /** If a step other than `stop` fails, the component's end is reported too. */
  perform(id: string, step: Step): Promise<void>;
  /** Stops whatever still runs. */
  close(): Promise<void>;
}

export interface Installation {
  /** Absolute folders, and jar files. */
  readonly searchPath: readonly string[];
  /** The folder of Eland's built files. */
  readonly dist: string;
}

export class LocalStation implements Station {
  private readonly components: ReadonlyMap<string, ComponentDescription>;
  private readonly installation: Installation;
  private readonly events: StationEvents;
  private readonly surroundings: Surroundings;
  private readonly instances = new Map<string, Instance>();
  private isClosed = false;

  /** `components` are all those of the system. */
  constructor(
    components: readonly ComponentDescription[],
    memories: Memories,
    installation: Installation,
    events: StationEvents,
  ) {
    this.components = new Map(components.map((component) => [component.id, component]));
    this.installation = installation;
    this.events = events;
    const managers = components.filter(({ role }) => role === 'TM');
    this.surroundings = {
      memories,
      managers: new Map(managers.map((manager) => [manager.subarchitecture ?? '', manager])),
      print: (component, text) => events.print(component, text),
      shutdown: (status) => events.shutdown(status),
    };
  }

  check(ids: readonly string[]): Promise<string[]> {
    const problems = ids.flatMap((id) => {
      const component = this.describe(id);
      try {
        if (!isBuiltIn(component)) this.launcher(component);
        return [];
      } catch (thrown) {
        return [`${id}: cannot use the ${component.language} class ${component.class}: ${describeError(thrown)}`];
      }
    });
    return Promise.resolve(problems);
  }

  async perform(id: string, step: Step): Promise<void> {
    const instance = this.instances.get(id);
    if (step === 'launch') this.launch(id);
    else if (step === 'stop') await instance?.halt();
    else if (instance === undefined) throw new CastError('failed', 'it has ended');
    else await instance[step]();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const id of this.components.keys()) await this.perform(id, 'stop');
  }

  private describe(id: string): ComponentDescription {
    const component = this.components.get(id);
    if (component === undefined) throw new CastError('invalid', `there is no component ${id}`);
    return component;
  }

  private launcher(component: ComponentDescription): Launcher {
    const { searchPath, dist } = this.installation;
    const found = findClass(component, searchPath);
    if (found.kind === 'program') return (events) => launchChild(found, events);
    if (found.kind === 'module') return (events) => launchThread(path.join(dist, 'cast-thread.cjs'), found, events);
    return (events) => launchLisp(path.join(dist, '..', 'lisp'), found, events);
  }

  private launch(id: string): void {
    if (this.isClosed) throw new CastError('stopped', 'its host is stopping');
    const component = this.describe(id);
    const onEnd = (failure: string | undefined): void => this.events.onEnd(id, failure);
    try {
      this.instances.set(id, new Instance(component, this.launcher(component), this.surroundings, onEnd));
    } catch (thrown) {
      onEnd(describeError(thrown));
      throw thrown;
    }
  }
}
