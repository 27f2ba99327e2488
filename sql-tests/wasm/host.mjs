// node host.mjs HOST answers each line of JSON with another, as runShell() does on that host.
import { createInterface } from 'node:readline';
import { load } from 'sqlite-algt/wasm';
import { runShell } from './shell.mjs';

async function inNode(name) {
  const sqlite3 = await (await import(name)).default();
  await load(sqlite3);
  return { run: (request) => runShell(sqlite3, request) };
}

async function inChromium(run) {
  const { launch, serve } = await import('./chromium.mjs');
  const browser = await launch();
  const page = await browser.newPage();
  await page.goto(`${await serve('.')}blank.html`);
  return { run: (request) => page.evaluate(run, request), close: () => browser.close() };
}

const HOSTS = {
  node: () => inNode('@sqlite.org/sqlite-wasm'),
  older: () => inNode('older-sqlite'),
  page: () => inChromium(async (request) => (await import('./in_browser.mjs')).run(request)),
  worker: () =>
    inChromium(
      (request) =>
        new Promise((resolve, reject) => {
          const worker = (window.worker ??= new Worker('in_browser.mjs', { type: 'module' }));
          worker.onmessage = ({ data }) => resolve(data);
          worker.onerror = ({ message }) => reject(new Error(message));
          worker.postMessage(request);
        }),
    ),
};

const host = await HOSTS[process.argv[2]]();
await host.run({ script: '' });
console.log('ready');
for await (const line of createInterface({ input: process.stdin })) {
  try {
    console.log(JSON.stringify(await host.run(JSON.parse(line))));
  } catch (error) {
    console.log(JSON.stringify({ error: error.stack }));
  }
}
await host.close?.();
