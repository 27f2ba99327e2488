// Puts the guard on an oo1.DB of SQLite's WebAssembly build, whose other methods all go through
// `prepare` or `exec`.
'use strict';

const { Guard, describe, typeOf } = require('./guard.js');

/** @type {WeakSet<object>} */
const guarded = new WeakSet();

/**
 * Parameters are bound one by one or together, by number or by name.
 * @param {any} statement
 * @param {InstanceType<typeof Guard>} guard
 * @param {any} capi
 */
function guardStatement(statement, guard, capi) {
  const { bind, bindAsBlob, clearBindings, step } = statement;
  const sql = capi.sqlite3_sql(statement.pointer);
  /** @type {string[]} */
  let types = [];
  /** @type {(key: string | number, type: string) => void} */
  const record = (key, type) => {
    types[(typeof key === 'number' ? key : statement.getParamIndex(key)) - 1] = type;
  };
  statement.bind = (/** @type {any[]} */ ...given) => {
    bind.apply(statement, given);
    const [key, value] = given.length === 1 ? [1, given[0]] : given;
    if (Array.isArray(value)) value.forEach((item, i) => record(i + 1, typeOf(item)));
    else if (!typeOf(value)) for (const name in value) record(name, typeOf(value[name]));
    else if (value !== undefined || given.length > 1) record(key, typeOf(value));
    return statement;
  };
  statement.bindAsBlob = (/** @type {any[]} */ ...given) => {
    bindAsBlob.apply(statement, given);
    record(given.length === 1 ? 1 : given[0], 'blob');
    return statement;
  };
  statement.clearBindings = () => {
    types = [];
    return clearBindings.call(statement);
  };
  statement.step = () => {
    if (statement.pointer && !statement.isBusy()) guard.check(sql, types.join());
    return step.call(statement);
  };
  return statement;
}

/**
 * @param {any} db
 * @param {any} sqlite3 the module that opened it
 */
function guardOo1(db, { capi, oo1 }) {
  if (guarded.has(db)) return db;
  const [prepare, exec] = [db.prepare.bind(db), db.exec.bind(db)];
  const guard = new Guard({
    value: (sql, bind) => exec({ sql, bind, rowMode: 0, returnValue: 'resultRows' })[0],
    isInTransaction: () => !capi.sqlite3_get_autocommit(db.pointer),
  });
  db.prepare = (/** @type {unknown} */ sql) => guardStatement(prepare(sql), guard, capi);
  // `exec` adds each statement of a script to the array `saveSql` just before it runs it.
  db.exec = (/** @type {any} */ first, /** @type {any} */ second) => {
    const given = first?.sql === undefined ? { ...second, sql: first } : first;
    const saved = given.saveSql ?? [];
    const { step } = oo1.Stmt.prototype;
    const push = (/** @type {string} */ sql) => {
      try {
        guard.check(sql, describe([given.bind]));
        saved.push(sql);
      } catch (error) {
        // `exec` finalizes the statement only after an error that comes later than this call.
        oo1.Stmt.prototype.step = () => {
          throw error;
        };
      }
    };
    try {
      const result = exec({ ...given, saveSql: Object.assign([], { push }) });
      return given.returnValue === 'saveSql' ? saved : result;
    } finally {
      oo1.Stmt.prototype.step = step;
    }
  };
  guarded.add(db);
  return db;
}

module.exports = { guardOo1 };
