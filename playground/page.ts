/** Reaching the page. What Lisp or the user wrote goes into it as text, never as markup. */

export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`The page has no ${type.name} called "${id}"`);
  return found;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

export type ShowStatus = (state: 'busy' | 'done' | 'failed', text: string) => void;

export function statusLine(id: string): ShowStatus {
  const line = byId(id, HTMLElement);
  return (state, text) => {
    line.dataset.state = state;
    line.textContent = text;
  };
}

export function timeSince(start: number): string {
  const elapsed = performance.now() - start;
  return elapsed < 1000 ? `${Math.ceil(elapsed)} ms` : `${(elapsed / 1000).toFixed(1)} s`;
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
