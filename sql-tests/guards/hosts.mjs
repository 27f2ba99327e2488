// The JavaScript drivers, each behind the few methods that runner.mjs needs.
import fs from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

function* each(rows) {
  yield* rows;
}

function nodeHost(connect) {
  const algt = require('sqlite-algt');
  return {
    variables: process.env,
    newPrefix: () => `${fs.mkdtempSync('run')}/`,
    remove: (prefix) => fs.rmSync(prefix, { recursive: true }),
    open(path, { isSubject, guarded } = {}) {
      const db = connect(path);
      algt.load(db);
      db.exec('PRAGMA busy_timeout = 0');
      const prepare = db.prepare.bind(db);
      if (isSubject) db.loadExtension(process.env.LD_PRELOAD);
      if (guarded) algt.guard(db);
      const all = (sql, statement, parameters) =>
        /^\s*(SELECT|WITH|EXPLAIN|PRAGMA [^=]*$)/.test(sql)
          ? statement.all(...parameters).map(Object.values)
          : void statement.run(...parameters);
      return {
        run: (sql, parameters = []) => all(sql, db.prepare(sql), parameters),
        unguarded: (sql) => all(sql, prepare(sql), []),
        script: (sql) => void db.exec(sql),
        iterate: (sql) => each(db.prepare(sql).iterate()),
        isInTransaction: () => db.inTransaction ?? db.isTransaction,
        close: () => db.close(),
      };
    },
  };
}

/**
 * This does what faults.c does, as far as it can be done from JavaScript: only the extension's own
 * allocations can be made to fail, and no connection waits. This build has no shared memory, so its
 * files stay in rollback mode.
 */
async function wasmHost(name) {
  const algt = await import('sqlite-algt/wasm');
  const sqlite3 = await (await import(name)).default();
  const { capi, oo1, wasm } = sqlite3;
  sqlite3.config.warn = () => {}; // of each statement that fails
  const variables = {};
  const strikes = (countdown) =>
    countdown in variables && --variables[countdown] === 0 && delete variables[countdown];
  const allocate = (size) => (strikes('ALGT_MEMORY') ? 0 : wasm.exports.sqlite3_malloc64(size));
  const exports = { ...wasm.exports, sqlite3_malloc64: allocate };
  await algt.load({ ...sqlite3, wasm: { ...wasm, exports } });

  function addFaults(db) {
    capi.sqlite3_progress_handler(db, 1, () => Number(strikes('ALGT_CANCEL')), 0);
    const authorize = (_, action, first, second) => {
      if (strikes('ALGT_CANCEL')) capi.sqlite3_interrupt(db);
      const name = { [capi.SQLITE_PRAGMA]: first, [capi.SQLITE_READ]: second }[action];
      return name && name === variables.ALGT_DENY ? capi.SQLITE_DENY : capi.SQLITE_OK;
    };
    capi.sqlite3_set_authorizer(db, authorize, 0);
  }

  let serial = 0;
  return {
    variables,
    newPrefix: () => `/tmp/${serial++}-`,
    remove() {},
    open(path, { isSubject, guarded } = {}) {
      const db = new oo1.DB(path, 'c', 'unix');
      const exec = db.exec.bind(db);
      if (isSubject) addFaults(db);
      if (guarded) algt.guard(db);
      const rows = { rowMode: 'array', returnValue: 'resultRows' };
      return {
        run: (sql, bind = []) =>
          db.exec(sql.replace('timeout = 3', 'timeout = 0'), { ...rows, bind }),
        unguarded: (sql) => exec(sql, { ...rows }),
        script: (sql) => void db.exec(sql),
        *iterate(sql) {
          const statement = db.prepare(sql);
          try {
            while (statement.step()) yield statement.get([]);
          } finally {
            statement.finalize();
          }
        },
        isInTransaction: () => !capi.sqlite3_get_autocommit(db),
        close: () => db.close(),
      };
    },
  };
}

export const hosts = {
  'better-sqlite3': () => nodeHost((path) => new (require('better-sqlite3'))(path)),
  libsql: () => nodeHost((path) => new (require('libsql'))(path)),
  'node:sqlite': () =>
    nodeHost((path) => new (require('node:sqlite').DatabaseSync)(path, { allowExtension: true })),
  oo1: () => wasmHost('@sqlite.org/sqlite-wasm'),
  'older oo1': () => wasmHost('older-sqlite'),
};
