/** Chromium, Vite and a plain static server, all on this machine alone. */
import fs from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { chromium } from 'playwright-core';

export const root = path.join(import.meta.dirname, '../../..');

export const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

export function temporaryFolder() {
  return fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'eland-browser-')));
}

export function launchChromium() {
  const onPath = process.env.PATH!.split(path.delimiter).map((folder) => path.join(folder, 'chromium'));
  const executablePath = process.env.CHROMIUM ?? onPath.find((file) => fs.existsSync(file));
  if (executablePath === undefined) throw new Error('Install "chromium", or set CHROMIUM to its file');
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ];
  return chromium.launch({ executablePath, args });
}

/** Serves `folder` as it is, with no compression and no caching, and notes what it was asked for. */
export async function serveFolder(folder, headers = {}) {
  const site = {
    url: '',
    requests: [],
    /** Files that match get the front page, as missing ones do on many servers. */
    missing: /$^/,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
  const server = http.createServer((request, response) => {
    const name = new URL(request.url!, site.url).pathname;
    let file = path.join(folder, name);
    if (site.missing.test(name) || !fs.statSync(file, { throwIfNoEntry: false })?.isFile()) {
      file = path.join(folder, 'index.html');
    }
    const body = fs.readFileSync(file);
    site.requests.push({ name, size: body.length });
    const type = TYPES[path.extname(file)] ?? 'application/octet-stream';
    response.writeHead(200, { 'Content-Type': type, 'Cache-Control': 'no-store', ...headers }).end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  site.url = `http://127.0.0.1:${server.address().port}/`;
  return site;
}
