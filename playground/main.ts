/** Switches between the views. Each is loaded, and starts an Emacs of its own, when it is first shown. */
import { byId } from './page.ts';

const VIEWS: Record<string, () => Promise<{ show(): void }>> = {
  lisp: () => import('./lisp/view.ts'),
  org: () => import('./org/view.ts'),
  emacs: () => import('./terminal/view.ts'),
};

async function route(): Promise<void> {
  const wanted = location.hash.slice(1);
  const current = Object.hasOwn(VIEWS, wanted) ? wanted : 'lisp';
  for (const name of Object.keys(VIEWS)) byId(`${name}-view`, HTMLElement).hidden = name !== current;
  for (const link of document.querySelectorAll('nav a')) {
    link.ariaCurrent = link.getAttribute('href') === `#${current}` ? 'page' : null;
  }
  (await VIEWS[current]()).show();
}

addEventListener('hashchange', () => void route());
void route();
