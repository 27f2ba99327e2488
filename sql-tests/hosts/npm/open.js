// Opens a database with each driver that the package supports.
module.exports = {
  'better-sqlite3': (file = ':memory:') => new (require('better-sqlite3'))(file),
  libsql: (file = ':memory:') => new (require('libsql'))(file),
  'node:sqlite': (file = ':memory:', options = { allowExtension: true }) =>
    new (require('node:sqlite').DatabaseSync)(file, options),
};
