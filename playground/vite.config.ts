import path from 'node:path';
import { defineConfig } from 'vite';

/** The Emacs view waits for keys in shared memory, which only a cross-origin isolated page has. */
const headers = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

export default defineConfig({
  base: './',
  // The Emacs view is built from the source, which leaves these modules to the package's own build.
  resolve: { alias: { './built': path.join(import.meta.dirname, '../dist/browser') } },
  optimizeDeps: { entries: ['index.html', 'terminal/worker.ts'] },
  server: { headers },
  preview: { headers },
  build: { chunkSizeWarningLimit: 2000, reportCompressedSize: false },
});
