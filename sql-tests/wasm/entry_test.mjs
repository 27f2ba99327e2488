// sqlite-algt/wasm as a program sees it: node entry_test.mjs SQLITE_PACKAGE
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import * as forNode from 'sqlite-algt';
import * as algt from 'sqlite-algt/wasm';

const { InexactError, decodeDecimal, encode, guard, load } = algt;
const { default: init } = await import(process.argv[2]);
const BINARY = pathToFileURL(createRequire(import.meta.url).resolve('sqlite-algt/algt.wasm'));

const sqlite3 = await init();
const openedEarly = new sqlite3.oo1.DB();
await load(sqlite3);

const half = ({ oo1 }) => new oo1.DB().selectValue("SELECT rat_text('0.5')");

function shop() {
  const db = guard(new sqlite3.oo1.DB());
  db.exec(`CREATE TABLE line(price RATIONAL BLOB);
           INSERT INTO line VALUES (rat('19.99')), (rat('0.01'))`);
  return db;
}

const total = (db) => decodeDecimal(db.selectValue('SELECT rat_sum(price) FROM line'));

test('the conversions are those of the other entry, without Buffer', () => {
  const db = new sqlite3.oo1.DB();
  for (const value of ['-19.99', '2/3', 3n ** 200n, 0]) {
    const blob = db.selectValue('SELECT rat(?)', [String(value)]);
    assert.deepEqual(encode(value), blob);
    assert.deepEqual(forNode.encode(value), Buffer.from(blob));
    assert.deepEqual(algt.decode(blob), forNode.decode(blob));
  }
  assert.equal(algt.decodeBigInt(runInNewContext(`new Uint8Array([${encode(-7)}])`)), -7n);
});

test('loading again takes no more room, and undoes a reset', async () => {
  const slots = sqlite3.wasm.functionTable().length;
  sqlite3.capi.sqlite3_reset_auto_extension();
  await Promise.all([load(sqlite3), load(sqlite3)]);
  assert.equal(sqlite3.wasm.functionTable().length, slots);
  assert.equal(half(sqlite3), '1/2');
});

test('each copy of SQLite may load it, from an address or from bytes', async () => {
  for (const source of [BINARY, BINARY.href, readFileSync(BINARY)]) {
    const other = await init();
    await load(other, source);
    assert.deepEqual([half(other), half(sqlite3)], ['1/2', '1/2']);
  }
});

test('a wrong source is named, and the right one works afterwards', async () => {
  const other = await init();
  await assert.rejects(load(other, new URL('none', BINARY)), /cannot read algt.wasm from file:/);
  await assert.rejects(load(other, Buffer.from('<html>')), /cannot read algt.wasm from the bytes/);
  await assert.rejects(load(other, Buffer.from('\0asm\x01\0\0\0')), /is not algt.wasm/);
  await load(other);
  assert.equal(half(other), '1/2');
});

test('what is no SQLite is refused', async () => {
  for (const wrong of [undefined, init, init(), openedEarly])
    await assert.rejects(load(wrong), /^TypeError: load: needs the result of `await init\(\)`/);
});

test('a routine that SQLite lacks is named', async () => {
  const exports = { ...sqlite3.wasm.exports, sqlite3_value_dup: undefined };
  await assert.rejects(
    load({ ...sqlite3, wasm: { ...sqlite3.wasm, exports } }),
    /^Error: load: this build of SQLite 3.\d+.\d+ lacks sqlite3_value_dup \(/,
  );
});

test('the guard needs a database that has the extension', () => {
  for (const wrong of [undefined, {}, sqlite3, openedEarly])
    assert.throws(() => guard(wrong), /^TypeError: guard: needs an oo1.DB/);
});

test('the guard stops each way to run a statement', () => {
  const db = shop();
  const wipe = 'UPDATE line SET price = price + 1';
  for (const attempt of [
    () => db.exec(wipe),
    () => db.exec({ sql: [wipe] }),
    () => db.exec(`SELECT 1; ${wipe}`, { rowMode: 'array' }),
    () => db.prepare(wipe).step(),
    () => db.prepare(wipe).stepFinalize(),
    () => db.prepare(wipe).stepReset(),
    () => db.selectValue('SELECT sum(price) FROM line'),
    () => db.selectObjects('SELECT * FROM line WHERE price > 5'),
    () => db.selectArray('SELECT price * 2 FROM line'),
    () => db.transaction(() => db.exec(`DELETE FROM line WHERE price < rat(1); ${wipe}`)),
  ])
    assert.throws(attempt, InexactError, String(attempt));
  assert.equal(total(db), '20');
});

test('a refused script leaves no statement open', () => {
  const db = shop();
  const refuse = () => assert.throws(() => db.exec('SELECT -price FROM line'), InexactError);
  refuse();
  const before = db.openStatementCount();
  for (let i = 0; i < 100; i++) refuse();
  assert.equal(db.openStatementCount(), before);
});

test('the guard goes by the types that are bound', () => {
  const db = shop();
  const count = (mark) => `SELECT count(*) FROM line WHERE price > ${mark}`;
  const stepped = (bind) => {
    const statement = bind(db.prepare(count(':least')));
    try {
      return statement.step() && statement.get(0);
    } finally {
      statement.finalize();
    }
  };
  for (const run of [
    (least) => db.selectValue(count('?'), [least]),
    (least) => db.selectValue(count('$least'), { $least: least }),
    (least) => db.exec(count('?'), { bind: [least], returnValue: 'resultRows' })[0][0],
    (least) => db.exec({ sql: count('?'), bind: least, returnValue: 'resultRows' })[0][0],
    (least) => db.exec(count(':x'), { bind: { ':x': least }, returnValue: 'resultRows' })[0][0],
    (least) => stepped((statement) => statement.bind(least)),
    (least) => stepped((statement) => statement.bind(1, least)),
    (least) => stepped((statement) => statement.bind(':least', least)),
    (least) => stepped((statement) => statement.bind(5).clearBindings().bind([least])),
  ]) {
    assert.equal(run(encode(5)), 1, String(run));
    for (const plain of [5, '5', 5n]) assert.throws(() => run(plain), InexactError, String(run));
  }
});

test('the guard follows a script, and keeps what exec returns', () => {
  const db = shop();
  const script = 'CREATE TABLE t(x RATIONAL BLOB); INSERT INTO t VALUES (rat(1));';
  assert.throws(() => db.exec(`${script} DELETE FROM t WHERE x > 5`), InexactError);
  assert.equal(db.selectValue('SELECT count(*) FROM t'), 1);
  assert.equal(db.exec('SELECT 1'), db);
  assert.equal(db.exec('SELECT 1; SELECT 2', { returnValue: 'saveSql' }).length, 2);
  assert.throws(() => db.exec('SELECT nothing_ FROM t'), sqlite3.SQLite3Error);
});

test('a comment lets one statement pass', () => {
  assert.equal(shop().selectValue('SELECT /* inexact */ count(*) FROM line WHERE price > 5'), 2);
});
