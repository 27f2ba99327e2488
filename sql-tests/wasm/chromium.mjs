// Real Chromium, and a server on loopback for it to visit. Scripts that import this run in a folder
// whose node_modules has packages.txt's packages.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { chromium } from 'playwright-core';

const TYPES = {
  '.css': 'text/css',
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.wasm': 'application/wasm',
};

function findChromium() {
  const found = process.env.PATH.split(path.delimiter)
    .map((folder) => path.join(folder, 'chromium'))
    .find(existsSync);
  if (!found) throw new Error('these tests need chromium on the PATH');
  return found;
}

/** A browser context whose storage lasts as long as the folder `profile`, or is private if that is ''. */
export const launch = (profile = '', options = {}) =>
  chromium.launchPersistentContext(profile, {
    executablePath: findChromium(),
    args: ['--disable-gpu', '--disable-quic'],
    ...options,
  });

/** Serves a folder until the process ends, and returns its address. */
export async function serve(folder) {
  const server = createServer((request, response) => {
    const name = new URL(request.url, 'http://host').pathname.replace(/\/$/, '/index.html');
    const file = path.join(folder, name);
    if (!existsSync(file) || !statSync(file).isFile()) return response.writeHead(404).end();
    response.writeHead(200, { 'Content-Type': TYPES[path.extname(file)] ?? 'text/plain' });
    response.end(readFileSync(file));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve).unref());
  server.on('connection', (socket) => socket.unref());
  return `http://127.0.0.1:${server.address().port}/`;
}
