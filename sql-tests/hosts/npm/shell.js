// node shell.js DRIVER runs a statement per line of standard input, and prints as sqlite3 does.
const fs = require('node:fs');
const { load } = require('sqlite-algt');

const db = require('./open.js')[process.argv[2]]();
load(db);
for (const line of fs.readFileSync(0, 'utf8').split('\n')) {
  if (!line.startsWith('SELECT')) db.exec(line);
  else for (const row of db.prepare(line).all()) console.log(Object.values(row).join('|'));
}
