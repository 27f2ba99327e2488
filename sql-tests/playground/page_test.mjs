// The playground in Chromium: node page_test.mjs PAGE_FOLDER SCREENSHOT_FOLDER
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, test } from 'node:test';
import { launch, serve } from './chromium.mjs';

const [folder, screenshots] = process.argv.slice(2);
const scratch = mkdtempSync(path.join(tmpdir(), 'playground-'));
const address = await serve(folder);
const browser = await launch('', { viewport: { width: 1280, height: 860 } });
const page = await browser.newPage();
page.setDefaultTimeout(30_000);
const [requests, crashes] = [[], []];
browser.on('request', (request) => requests.push(request.url()));
page.on('pageerror', (error) => crashes.push(error.message));
await page.goto(address);

after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

const press = (name) => page.getByRole('button', { name, exact: true }).last().click();
const texts = (selector) => page.locator(selector).allTextContents();
const shoot = (name) => page.screenshot({ path: `${screenshots}/${name}.png`, fullPage: true });
const sqlite3 = (file, sql) => execFileSync('sqlite3', [file, sql], { encoding: 'utf8' });

/** Waits for both workers, and gives the status line. */
async function settled() {
  await page.waitForSelector('#stop:disabled');
  await page.waitForSelector('#number[aria-busy=false]');
  return page.textContent('#status');
}

async function rows() {
  await settled();
  const cells = (all) => all.map((row) => [...row.cells].map((cell) => cell.textContent).join('|'));
  return page.locator('tbody tr').evaluateAll(cells);
}

async function start(sql) {
  await page.focus('.cm-content');
  await page.keyboard.press('Control+A');
  await page.keyboard.insertText(sql);
  await page.keyboard.press('Control+Enter');
}

const run = (sql) => start(sql).then(rows);

async function look(text) {
  await page.fill('#typed', text);
  await page.keyboard.press('Enter');
  await settled();
}

async function open(file) {
  await page.evaluate(() => (document.getElementById('status').textContent = ''));
  await page.setInputFiles('#file', file);
  await page.waitForSelector('#status:text-matches("Done|not opened")');
  return settled();
}

test('it opens on an answer and a number', async () => {
  const [product, ...shares] = await rows();
  assert.equal(product, `0.10|3|${0.1 * 3}|0.3`);
  assert.deepEqual(shares.slice(-3), ['1|33.34', '2|33.33', '3|33.33']);
  assert.equal(await page.textContent('h2'), '22/7');
  await shoot('first');
});

test('the examples give the right numbers', async () => {
  await press('A formula');
  assert.equal((await rows()).at(-1), '10|1628.89462677744140625|1628.89|1648.72');
  await press('A tower');
  const [prime, product, tower] = await rows();
  assert.equal(prime, '2^136279841-1|15|9486871551');
  assert.match(product, /^2\^\(2\^101\)-1\|/);
  assert.match(tower, /\|9621748736$/);
  assert.deepEqual(await texts('#findings li'), []);
  await page.locator('td .stored').nth(2).click();
  await settled();
  assert.equal(await page.textContent('h2'), '2^(2^101)-1');
  await shoot('tower');
});

test("the checker's findings stand beside the query, and stop a harmful write", async () => {
  await press('A mistake');
  assert.deepEqual(await rows(), ['0|20']);
  assert.match((await texts('#findings li')).join(), /price.*rat_sum/);
  await look('355/113');
  await shoot('caught');
  await run('UPDATE item SET price = price + 1');
  assert.match(await settled(), /not run/);
  assert.deepEqual(await run('SELECT price FROM item'), ['19.99', '0.01']);
});

test('an endless result is paged', async () => {
  await press('Every fraction');
  assert.deepEqual((await rows()).slice(0, 4), ['0|1|1', '1|1/2|0.5', '2|2|2', '3|1/3|1/3']);
  await press('Next');
  assert.match((await rows()).join(), /^20\|8\/5\|1.6,.*,39\|[^,]*$/);
  await press('Previous');
  assert.equal((await rows())[0], '0|1|1');
});

test("a number's bytes, path and tree are those of the manual and the paper", async () => {
  await look('22/7');
  assert.deepEqual(await texts('#bytes dt'), ['A1', '03', '00101', '0', '00']);
  assert.deepEqual(await texts('#path .node:not(.aside) text'), ['1', '1/7', '22/7']);
  assert.deepEqual(await texts('#path .path text'), ['left × 6', 'right × 3']);
  await look('-2^128-1');
  assert.deepEqual((await texts('#bytes dt')).slice(0, 2), ['8E', '5E 7F']);
  await look('1/65537');
  assert.equal((await texts('#bytes dt')).at(-1), '0000000');
  // 42 = 2^1 * (2 * 10 + 1), 10 = 2^1 * (2 * 2 + 1), 2 = 2^1 * 1 and 1 = 2^0 * 1.
  await look('6 * 7');
  assert.equal((await texts('#tree .node text')).join(' '), '42 1 10 0 0 1 2 0 0 1 0 0 0');
  await look('0');
  assert.deepEqual(await texts('#number .node text'), ['0']);
  await look('ten');
  assert.match(await page.textContent('#number .error'), /'ten'/);
});

test('giants and large trees are folded', async () => {
  for (const text of ['2^2^2^2^2^2^2^2^2^2', '3^1000000', '3^9000/7^5000', '1/2^(2^100)']) {
    await look(text);
    assert.equal(await page.locator('#number .view').count(), 3, text);
    assert.ok((await page.locator('#number .node').count()) < 50, text);
    assert.ok((await page.textContent('#number')).length < 10_000, text);
  }
  await look('2^1000-1');
  await page.locator('#tree .node.folded').click();
  await settled();
  // Each step to the right takes one bit away.
  assert.ok((await page.textContent('h2')).startsWith(String(2n ** 994n - 1n).slice(0, 40)));
});

test('a file is opened, survives a stopped query, and is saved', async () => {
  const file = path.join(scratch, 'own.db');
  sqlite3(file, "PRAGMA journal_mode = wal; CREATE TABLE t(x); INSERT INTO t VALUES (x'A113FE8C')");
  await open(file);
  assert.deepEqual(await rows(), ['table|t|CREATE TABLE t(x)']);
  await run("INSERT INTO t VALUES (rat('22/7'))");
  await start('DELETE FROM t; SELECT count(*) FROM calkin_wilf WHERE num * den = 0');
  await page.fill('#typed', '3/2');
  await page.keyboard.press('Enter');
  await page.waitForSelector('h2:text-is("1.5")');
  await press('Stop');
  assert.match(await settled(), /^Stopped/);

  const other = path.join(scratch, 'notes.txt');
  for (const content of ['short', 'These are notes, and no database.\n'.repeat(99)]) {
    writeFileSync(other, content);
    assert.equal(await open(other), 'notes.txt was not opened: file is not a database.');
  }
  assert.deepEqual(await run('SELECT x FROM t'), ['19.99', '22/7']);

  const [download] = await Promise.all([page.waitForEvent('download'), press('Save')]);
  assert.equal(download.suggestedFilename(), 'own.db');
  const saved = path.join(scratch, 'saved.db');
  await download.saveAs(saved);
  const query = 'PRAGMA integrity_check; PRAGMA journal_mode; SELECT hex(x) FROM t';
  assert.equal(sqlite3(saved, query), 'ok\nwal\nA113FE8C\nA10328\n');
});

test('data stays text', async () => {
  const markup = '<img src=x><b>bold</b>';
  const found = await run(`CREATE TEMP TABLE m("${markup}" RATIONAL BLOB);
    SELECT sum("${markup}"), '${markup}', x'00FF', NULL FROM m; SELECT rat('${markup}')`);
  assert.deepEqual(found, [`NULL|${markup}|00 FF|NULL`]);
  await look(markup);
  for (const place of ['th', '#findings li', '#status', '#number'])
    assert.ok((await texts(place)).join().includes(markup), place);
  assert.equal(await page.locator('main b, main img[src=x]').count(), 0);
});

test('it works by keyboard', async () => {
  const focused = () => page.evaluate(() => document.activeElement.textContent);
  async function tabTo(text) {
    for (let tabs = 0; tabs < 40 && !(await focused()).endsWith(text); tabs++)
      await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await settled();
  }
  await run("SELECT rat('3/7') AS x");
  await tabTo('3/7');
  assert.equal(await focused(), '3/7');
  await tabTo('1/2');
  assert.equal(await page.textContent('h2'), '0.5');
});

test("it fits a phone's width", async () => {
  await page.setViewportSize({ width: 360, height: 740 });
  await press('A tower');
  await look('2^(2^100)+1/3');
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  await look('19.99');
  await shoot('phone');
});

test('nothing was fetched from elsewhere, and nothing crashed', () => {
  assert.ok(requests.some((url) => url.endsWith('.wasm')));
  assert.deepEqual(
    requests.filter((url) => !url.replace('blob:', '').startsWith(address)),
    [],
  );
  assert.deepEqual(crashes, []);
});
