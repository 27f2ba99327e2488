// Runs a JSON array of statements from standard input, with the extension given as the argument.
// Prints each one's rows, or its error, as JSON.
const fs = require('node:fs');
const Database = require('better-sqlite3');

const db = new Database(':memory:');
db.loadExtension(process.argv[2]);
db.defaultSafeIntegers();

function run(sql) {
  try {
    const statement = db.prepare(sql);
    if (statement.reader)
      return statement.raw().all().map((row) => row.map(String).join('|'));
    statement.run();
    return [];
  } catch (error) {
    return `${error.code}: ${error.message}`;
  }
}

console.log(JSON.stringify(JSON.parse(fs.readFileSync(0, 'utf8')).map(run)));
