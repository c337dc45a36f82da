/** The subjects and streams that systems use. Users' names are escaped, so none is a wildcard or a separator. */
import type { Address } from '../types.ts';

export const escapeName = (name: string): string =>
  name.replace(/[^A-Za-z0-9_-]/g, (unit) => `=${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

export const streamName = (system: string): string => `ELAND_CAST_${escapeName(system)}`;

export const logPrefix = (system: string): string => `eland.cast.log.${escapeName(system)}`;

export const entrySubject = (prefix: string, { subarchitecture, id }: Address): string =>
  `${prefix}.entry.${escapeName(subarchitecture)}.${escapeName(id)}`;

/** Whoever runs the system answers here. */
export const systemSubject = (system: string): string => `eland.cast.system.${escapeName(system)}`;

/** The agent that claims the host answers here. */
export const hostSubject = (host: string): string => `eland.cast.host.${escapeName(host)}`;

export const LINK_PREFIX = 'eland.cast.link';
