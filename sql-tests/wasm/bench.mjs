// node bench.mjs FOLDER [ROWS] measures the plug-in in that folder against its targets. Each time is
// the least CPU time of several runs, and the systems take turns.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import init from '@sqlite.org/sqlite-wasm';
import Big from 'big.js';
import Decimal from 'decimal.js';

const [folder, rows = 1_000_000] = process.argv.slice(2);

const { decodeDecimal, load } = await import(path.resolve(folder, 'index.mjs'));
const sqlite3 = await init();
await load(sqlite3);
const db = new sqlite3.oo1.DB();

// An order's lines: prices up to 100,000.00, and discounts and taxes in hundredths.
db.exec(`
  CREATE TABLE line AS
  WITH RECURSIVE random(n, x) AS (
    SELECT 1, 1 UNION ALL SELECT n + 1, x * 48271 % 2147483647 FROM random WHERE n < ${rows})
  SELECT printf('%d.%02d', x / 100 % 100000, x % 100) AS price,
    printf('0.%02d', x / 7 % 11) AS discount, printf('0.%02d', x / 13 % 9) AS tax FROM random;
  CREATE TABLE exact AS SELECT rat(price) price, rat(discount) discount, rat(tax) tax FROM line;
  CREATE TABLE floats AS SELECT price + 0.0 price, discount + 0.0 discount, tax + 0.0 tax FROM line`);

const formulaOver = (table) => () =>
  decodeDecimal(
    db.selectValue(`SELECT rat_sum('a * (1 - b) * (1 + c)', price, discount, tax) FROM ${table}`),
  );

/** The strings are in memory already: reading them from SQLite is not counted. */
const withLibrary = (Exact, strings) => () => {
  const one = new Exact(1);
  let total = new Exact(0);
  for (const [price, discount, tax] of strings)
    total = total.plus(new Exact(price).times(one.minus(discount)).times(one.plus(tax)));
  return total.toFixed();
};

const [times, answers] = [{}, {}];

function measure(runs, systems) {
  for (let run = 0; run < runs; run++) {
    for (const [name, system] of Object.entries(systems)) {
      const start = process.cpuUsage();
      answers[name] = system();
      const { user, system: kernel } = process.cpuUsage(start);
      times[name] = Math.min(times[name] ?? Infinity, (1000 * (user + kernel)) / rows);
    }
  }
}

measure(7, {
  REAL: () => db.selectValue('SELECT sum(price * (1 - discount) * (1 + tax)) FROM floats'),
  'algt, stored': formulaOver('exact'),
  'algt, from text': formulaOver('line'),
});
// These come last, or collecting their garbage would count against the others.
const strings = db.selectArrays('SELECT * FROM line');
measure(2, {
  'decimal.js': withLibrary(Decimal.clone({ precision: 40 }), strings),
  'big.js': withLibrary(Big, strings),
});

console.log(
  `The sum of a * (1 - b) * (1 + c) over ${rows} rows, in SQLite ${sqlite3.version.libVersion}`,
);
for (const name in times) {
  console.log(
    `  ${name.padEnd(16)} ${times[name].toFixed(0).padStart(5)} ns a row  ${answers[name]}`,
  );
  if (name !== 'REAL') assert.equal(answers[name], answers['big.js']);
}

const gzipped = (name) => gzipSync(readFileSync(path.join(folder, name)), { level: 9 }).length;
const ours = times['algt, stored'];
for (const [name, value, least, most] of [
  ['KB gzipped, with the JavaScript', (gzipped('algt.wasm') + gzipped('index.mjs')) / 1000, 0, 350],
  ["times REAL's time", ours / times.REAL, 0, 2],
  ['times as fast as decimal.js', times['decimal.js'] / ours, 4, Infinity],
  ['times as fast as big.js', times['big.js'] / ours, 4, Infinity],
]) {
  const isMet = least <= value && value <= most;
  const target = least ? `at least ${least}` : `at most ${most}`;
  console.log(`${isMet ? 'met   ' : 'MISSED'} ${value.toFixed(2).padStart(6)} ${name} (${target})`);
  if (!isMet) process.exitCode = 1;
}
