// Chromium, on a fresh Vite project that has installed our tarball: node browser_test.mjs LINE...
// The lines are what the manual's example must log.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { build, createServer } from 'vite';
import { launch, serve } from './chromium.mjs';

const VITE = { root: 'app', configFile: 'vite.config.mjs', logLevel: 'error' };
const example = process.argv.slice(2);

let browser = await launch('profile');
after(() => browser.close());

async function linesOf(page) {
  const failure = new Promise((_, reject) => page.once('pageerror', reject));
  await Promise.race([failure, page.getByText('worker:').waitFor({ timeout: 120_000 })]);
  return page.locator('p').allTextContents();
}

async function visit(address) {
  const page = await browser.newPage();
  await page.goto(address, { waitUntil: 'commit' });
  return page;
}

test('a build keeps its OPFS database across a reload and a restart', async () => {
  await build(VITE);
  const address = await serve('app/dist');
  const page = await visit(address);
  assert.deepEqual(await linesOf(page), [...example, 'worker: 0.1 ok']);
  await page.reload({ waitUntil: 'commit' });
  assert.deepEqual(await linesOf(page), [...example, 'worker: 0.2 ok']);
  await browser.close();
  browser = await launch('profile');
  assert.deepEqual(await linesOf(await visit(address)), [...example, 'worker: 0.3 ok']);
});

test('the development server works too', async (t) => {
  const server = await createServer({ ...VITE, server: { host: '127.0.0.1', port: 0 } });
  t.after(() => server.close());
  await server.listen();
  const page = await visit(server.resolvedUrls.local[0]);
  assert.deepEqual(await linesOf(page), [...example, 'worker: 0.1 ok']);
});

test('a release of SQLite that lacks what we need is refused, and still works', async () => {
  const page = await visit(`${await serve('.')}blank.html`);
  const [message, answer] = await page.evaluate(async () => {
    const { default: init } = await import('./node_modules/too-old-sqlite/index.mjs');
    const { load } = await import('./node_modules/sqlite-algt/build/wasm/index.mjs');
    const sqlite3 = await init();
    return [await load(sqlite3).catch(String), new sqlite3.oo1.DB().selectValue('SELECT 1')];
  });
  assert.match(message, /^Error: load: this build of SQLite 3.41.2 lacks sqlite3_/);
  assert.equal(answer, 1);
});
