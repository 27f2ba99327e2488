// An empty database in each driver that the package supports.
module.exports = {
  'better-sqlite3': () => new (require('better-sqlite3'))(':memory:'),
  libsql: () => new (require('libsql'))(':memory:'),
  'node:sqlite': (options = { allowExtension: true }) =>
    new (require('node:sqlite').DatabaseSync)(':memory:', options),
};
