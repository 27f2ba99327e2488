// What the guard adds to a point query through a Node driver: node guard_cost.js DRIVER EXTENSION
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { guard } = require('../../ext/node');
const open = require('../hosts/npm/open.js');

const QUERY = 'SELECT name, price FROM item WHERE id = ?';
const [ROUNDS, CALLS] = [15, 5000];
const [driver, extension] = process.argv.slice(2);

function microseconds(work) {
  const start = process.cpuUsage();
  for (let call = 0; call < CALLS; call++) work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / CALLS;
}

function compare(label, file, workOn, target) {
  const works = [false, true].map((isGuarded) => {
    const db = open[driver](file);
    db.loadExtension(extension);
    if (isGuarded) guard(db);
    db.exec(`CREATE TABLE IF NOT EXISTS item(id INTEGER PRIMARY KEY, name, price RATIONAL BLOB);
             REPLACE INTO item SELECT n, 'item ' || n, value FROM rat_series(0, 99, '0.01')`);
    return workOn(db);
  });
  const rounds = Array.from({ length: ROUNDS }, () => works.map(microseconds));
  const [plain, checked] = works.map((_, i) => Math.min(...rounds.map((round) => round[i])));
  const times = `bare: ${plain.toFixed(2)} us; guarded: ${checked.toFixed(2)} us`;
  const ratio = `${(checked / plain).toFixed(2)}x the time (at most ${target})`;
  console.log(`| ${driver}, ${label} | ${times} | ${ratio} |`);
}

let serial = 0;
const fresh = (db) => () => db.prepare(`${QUERY} -- ${serial++}`).get(7);
const seen = (db) => {
  const statement = db.prepare(QUERY);
  return () => statement.get(7);
};

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'guard-'));
for (const [place, file] of [
  ['in memory', ':memory:'],
  ['in a file', path.join(folder, 'shop.db')],
]) {
  compare(`a statement already seen, ${place}`, file, seen, 2);
  compare(`a new statement, ${place}`, file, fresh, 11);
}
fs.rmSync(folder, { recursive: true });
