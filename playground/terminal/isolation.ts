/** Cross-origin isolation on a host that sends no headers for it: public/isolate.js adds them. */

const RELOADED = 'reloaded-for-isolation';

/** Says whether the page is isolated. If a reload may get it there, the page reloads instead, once. */
export async function ensureIsolation(): Promise<boolean> {
  const hasTried = history.state === RELOADED;
  history.replaceState(null, '');
  if (crossOriginIsolated || hasTried) return crossOriginIsolated;
  try {
    await navigator.serviceWorker.register('./isolate.js');
    await navigator.serviceWorker.ready;
  } catch {
    return false;
  }
  history.replaceState(RELOADED, '');
  location.reload();
  return new Promise(() => undefined);
}
