/** What a CAST file describes. */

export const LANGUAGES = ['LISP', 'JS', 'CPP', 'JAVA', 'PYTHON'] as const;
export type Language = (typeof LANGUAGES)[number];

/** In the order of the life cycle. `COMPONENT` is a component outside every subarchitecture. */
export const ROLES = ['COMPONENT', 'WM', 'TM', 'MG', 'UM'] as const;
export type Role = (typeof ROLES)[number];

export const LOCAL_HOST = 'localhost';

export const isLocalHost = (host: string): boolean => [LOCAL_HOST, '127.0.0.1', '::1'].includes(host);

export interface ComponentDescription {
  readonly id: string;
  readonly subarchitecture: string | null;
  readonly role: Role;
  readonly language: Language;
  readonly class: string;
  /** A label that an agent claims. It is never looked up or dialled. */
  readonly host: string;
  /** Keys keep their dashes, and a key without a value has `"true"`. */
  readonly args: Readonly<Record<string, string>>;
}

export interface SystemDescription {
  /** In the order of the life cycle. */
  readonly components: readonly ComponentDescription[];
}
