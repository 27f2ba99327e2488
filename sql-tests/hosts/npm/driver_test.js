// node driver_test.js DRIVER OTHER_DRIVER
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const {
  load,
  getLoadablePath,
  encode,
  decode,
  decodeBigInt,
  decodeDecimal,
} = require('sqlite-algt');
const open = require('./open.js');

const [driver, otherDriver] = process.argv.slice(2);
const db = open[driver]();
load(db);

const column = (sql, connection = db) =>
  connection
    .prepare(sql)
    .all()
    .map((row) => Object.values(row)[0]);

test('stored values sort, compare and add up by value', () => {
  db.exec('CREATE TABLE t(id, x BLOB); CREATE INDEX t_x ON t(x)');
  for (const [id, x] of ['19.99', -3, 2n ** 200n, { num: 1n, den: 8n }, '0.1'].entries())
    db.prepare('INSERT INTO t VALUES (?, ?)').run(id, encode(x));
  assert.deepEqual(column('SELECT x FROM t ORDER BY x').map(decodeDecimal), [
    '-3',
    '0.1',
    '0.125',
    '19.99',
    String(2n ** 200n),
  ]);
  const { total } = db
    .prepare('SELECT rat_sum(x) total FROM t WHERE x BETWEEN ? AND ?')
    .get(encode(0), encode(20));
  assert.deepEqual(decode(total), { num: 4043n, den: 200n });
  assert.deepEqual(column('SELECT max(x) FROM t').map(decodeBigInt), [2n ** 200n]);
});

test("the extension's errors reach the caller", () => {
  assert.throws(() => column('SELECT rat_div(1, 0)'), /rat_div: division by zero/);
});

test('SQL is not left able to load extensions', () => {
  assert.throws(() => column("SELECT load_extension('none')"), /not authorized/);
});

test('any connection may load it, again too', () => {
  const second = open[driver]();
  load(second);
  load(second);
  assert.deepEqual(column("SELECT rat_text('0.5')", second), ['1/2']);
});

test('it loads while another connection has the file locked', () => {
  const file = path.join(fs.mkdtempSync('locked'), 'data.db');
  const [writer, reader] = [open[driver](file), open[driver](file)];
  load(writer);
  writer.exec("BEGIN EXCLUSIVE; CREATE TABLE t AS SELECT '0.5' x; CREATE INDEX t_x ON t(rat(x))");
  load(reader);
  writer.exec('COMMIT');
  assert.deepEqual(column("SELECT x FROM t WHERE rat(x) = rat('1/2')", reader), ['0.5']);
});

test('a second driver is refused, and the remedy works', () => {
  const other = open[otherDriver]();
  assert.throws(() => load(other), /algt: another copy of SQLite/);
  const copy = path.resolve(fs.mkdtempSync('copy'), 'algt.so');
  fs.copyFileSync(getLoadablePath(), copy);
  other.loadExtension(copy);
  for (const connection of [db, other])
    assert.deepEqual(column('SELECT rat_text(rat_sum(value)) FROM farey(3)', connection), ['5/2']);
});

test('what is no connection is refused', () => {
  for (const wrong of [undefined, null, 'data.db', {}])
    assert.throws(() => load(wrong), /^TypeError: load: needs a connection/);
});

if (driver === 'node:sqlite') {
  test('the option that is missing is named', () => {
    assert.throws(() => load(open[driver](':memory:', {})), /allowExtension: true/);
  });
}
