// node guard_test.js DRIVER
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { setTimeout } = require('node:timers/promises');
const { guard, InexactError, encode, decodeDecimal } = require('sqlite-algt');
const open = require('./open.js');

const [driver] = process.argv.slice(2);

function shop(file) {
  const db = guard(open[driver](file));
  db.exec(`CREATE TABLE item(id INTEGER PRIMARY KEY, price RATIONAL BLOB);
           INSERT INTO item(price) VALUES (rat('19.99')), (rat('0.01'))`);
  return db;
}

const column = (rows) => [...rows].map((row) => Object.values(row)[0]);

function assertRefused(db, action) {
  assert.throws(action, (error) => error instanceof InexactError && /price/.test(error.message));
  const prices = column(db.prepare('SELECT price FROM item ORDER BY id').all());
  assert.deepEqual(prices.map(decodeDecimal), ['19.99', '0.01']);
}

test('every way to run a statement is guarded', () => {
  const db = guard(shop());
  const wrong = '/* a */ -- b\n update item set price = price + 1 returning id';
  for (const method of ['run', 'get', 'all', 'iterate'])
    assertRefused(db, () => db.prepare(wrong)[method]());
  assertRefused(db, () => db.exec(wrong));
  if (db.transaction)
    assertRefused(
      db,
      db.transaction(() => db.prepare(wrong).run()),
    );
});

test('each type of parameter is checked', () => {
  const db = shop();
  const query = (first, second) =>
    db.prepare(`SELECT id FROM item WHERE id > ${first} AND price > ${second}`);
  const ways = [
    [query('?', '?'), (x) => [0, x]],
    [query(':id', '$low'), (x) => [{ low: x, id: 0 }]],
  ];
  if (driver !== 'node:sqlite') ways.push([query('?', '?'), (x) => [[0, x]]]);
  for (const [statement, bind] of ways) {
    assert.deepEqual(column(statement.all(...bind(encode(5)))), [1]);
    assert.deepEqual(column(statement.all(...bind(null))), []);
    for (const plain of [5, 5.5, 5n, '5']) assertRefused(db, () => statement.all(...bind(plain)));
  }
  if (driver === 'better-sqlite3') {
    assert.deepEqual(query('?', '?').pluck().bind(0, encode(5)).all(), [1]);
    assertRefused(db, () => query('?', '?').bind(0, 5).all());
    const unbound = query('?', '?');
    assert.throws(() => unbound.bind(0, 5, 'one too many'), RangeError);
    assert.deepEqual(column(unbound.all(0, encode(5))), [1]);
  }
});

test('a script runs as it would unguarded', () => {
  const script = `
    CREATE TABLE "a;log"(note); -- a comment; with a semicolon
    CREATE TEMP TRIGGER t AFTER INSERT ON [a;log] WHEN new.note = 'it''s;' BEGIN
      INSERT INTO \`a;log\` SELECT CASE WHEN 1 THEN 'end;' END; SELECT 1; /* ; */ END;;
    BEGIN; INSERT INTO "a;log" VALUES ('undone'); ROLLBACK;
    INSERT INTO "a;log" VALUES ('it''s;') /* an open; comment`;
  const db = shop();
  db.exec(script);
  assert.deepEqual(column(db.prepare('SELECT * FROM "a;log"').all()), ["it's;", 'end;']);
});

test('a script is checked against what it creates', () => {
  const db = shop();
  const script = `CREATE VIEW v AS SELECT id, price FROM item;
                  DELETE FROM item WHERE id IN (SELECT id FROM v WHERE price > 5)`;
  assertRefused(db, () => db.exec(script));
});

test('a changed schema is checked again', async () => {
  const file = path.join(fs.mkdtempSync('schema'), 'shop.db');
  const db = shop(file);
  for (const changer of [db, open[driver](file)]) {
    const redefine = async (name) => {
      changer.exec(`DROP VIEW IF EXISTS v; CREATE VIEW v AS SELECT ${name} AS x FROM item`);
      await setTimeout(2);
    };
    await redefine('id');
    const total = db.prepare('SELECT sum(x) FROM v');
    assert.deepEqual(column(total.all()), [3]);
    await redefine('price');
    assertRefused(db, () => total.all());
  }
});

test('checking inside a transaction leaves it as it was', () => {
  const db = shop();
  db.exec('BEGIN; DELETE FROM item WHERE price > rat(5); ROLLBACK');
  assertRefused(db, () => db.exec('SELECT sum(price) FROM item'));
});

test('a refused write has taken no lock', () => {
  const file = path.join(fs.mkdtempSync('locks'), 'shop.db');
  const [db, other] = [shop(file), open[driver](file)];
  db.exec('BEGIN');
  assert.throws(() => db.exec('UPDATE item SET price = 1'), InexactError);
  other.exec('PRAGMA busy_timeout = 0; BEGIN EXCLUSIVE');
});

if (driver !== 'node:sqlite') {
  test('transaction() is guarded from its first write, and after it has undone a change', () => {
    const file = path.join(fs.mkdtempSync('transaction'), 'shop.db');
    shop(file).exec("CREATE TABLE old(price); INSERT INTO old VALUES (rat('1/3'))");
    const db = guard(open[driver](file));
    const raise = () => db.exec('UPDATE old SET price = price + 1');
    assertRefused(db, db.transaction(raise));
    const undone = db.transaction(() => {
      db.exec('DROP TABLE old; CREATE TABLE old(price REAL)');
      raise();
      throw new RangeError();
    });
    assert.throws(undone, RangeError);
    assertRefused(db, raise);
    assert.equal(db.transaction((a, b) => a + b).immediate(1, 2), 3);
  });
}

if (driver === 'node:sqlite') {
  test('a connection may give its rows as arrays', () => {
    const db = guard(open[driver](':memory:', { allowExtension: true, returnArrays: true }));
    assert.throws(() => db.exec('SELECT rat(1) + 1'), /rat_add/);
  });

  test('another database may be deserialized in its place', () => {
    const db = guard(open[driver]());
    const query = 'SELECT sum(price) FROM item';
    db.exec(`CREATE TABLE item(id INTEGER PRIMARY KEY, price REAL); ${query}`);
    db.deserialize(shop().serialize());
    assertRefused(db, () => db.exec(query));
  });
}

test('a comment lets a statement pass, and bad SQL gets its own error', () => {
  const db = shop();
  const wrong = db.prepare('SELECT id FROM item WHERE price > 5 /* inexact */');
  assert.deepEqual(column(wrong.all()), [1, 2]);
  assert.throws(() => db.exec('SELECT nothing FROM item'), /^(?!.*rat_check).*syntax error/);
});

test('on an unknown SQLite it warns once and steps aside', (t) => {
  const db = open[driver]();
  const prepare = db.prepare.bind(db);
  const answer = 'off never -\nrat_check: cannot read this SQLite (9.0.0)';
  db.prepare = (sql) => (sql.includes('rat_guard') ? { all: () => [{ answer }] } : prepare(sql));
  const warn = t.mock.method(console, 'warn', () => {});
  guard(db).exec('SELECT rat(1) + 1; SELECT rat(2) + 1');
  assert.equal(warn.mock.callCount(), 1);
});

if (driver === 'better-sqlite3') {
  test('Drizzle is stopped', () => {
    const { gt, sql, sum } = require('drizzle-orm');
    const { drizzle } = require('drizzle-orm/better-sqlite3');
    const { customType, integer, sqliteTable } = require('drizzle-orm/sqlite-core');
    const exact = customType({
      dataType: () => 'RATIONAL BLOB',
      toDriver: encode,
      fromDriver: decodeDecimal,
    });
    const item = sqliteTable('item', { id: integer('id'), price: exact('price') });
    const db = shop();
    const orm = drizzle(db);
    const dear = orm.select().from(item).where(gt(item.price, 5));
    assert.deepEqual(dear.all(), [{ id: 1, price: '19.99' }]);
    const total = orm.select({ total: sum(item.price) }).from(item);
    assertRefused(db, () => total.all());
    const raise = orm.update(item).set({ price: sql`${item.price} + 1` });
    assertRefused(db, () => raise.run());
  });
}
