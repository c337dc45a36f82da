// A service worker that adds the headers of cross-origin isolation to the playground's pages and workers.
// It stores nothing.

globalThis.addEventListener('install', () => globalThis.skipWaiting());

async function fetchIsolated(request) {
  const response = await fetch(request);
  if (!response.ok) return response;
  const headers = new Headers(response.headers);
  headers.set('Cross-Origin-Opener-Policy', 'same-origin');
  headers.set('Cross-Origin-Embedder-Policy', 'require-corp');
  return new Response(response.body, { status: response.status, headers });
}

globalThis.addEventListener('fetch', (event) => {
  if (['document', 'worker'].includes(event.request.destination)) event.respondWith(fetchIsolated(event.request));
});
