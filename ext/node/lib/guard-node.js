// Puts the guard on a connection of better-sqlite3, libsql or node:sqlite.
'use strict';

const { COMMENT, QUOTED, Guard, describe } = require('./guard.js');
const { load } = require('./loader.js');

const TOKEN = new RegExp(String.raw`${QUOTED}|(${COMMENT})|[\w$\x80-\uffff]+|\S`, 'g');
const TRIGGER = /^(?:EXPLAIN (?:QUERY PLAN )?)?CREATE (?:TEMP(?:ORARY)? )?TRIGGER /i;

/** @type {WeakSet<object>} */
const guarded = new WeakSet();

/**
 * A script's statements. A semicolon ends one, but in a trigger only after `; END`.
 * @param {string} script
 */
function* statements(script) {
  let start = 0;
  /** @type {string[]} */
  let tokens = [];
  for (const { 0: token, 1: comment, index } of script.matchAll(TOKEN)) {
    if (comment) continue;
    const isEnd =
      token === ';' &&
      (!TRIGGER.test(tokens.slice(0, 7).join(' ')) || /^;END$/i.test(tokens.slice(-2).join('')));
    tokens.push(token);
    if (!isEnd) continue;
    if (tokens.length > 1) yield script.slice(start, index + 1);
    [start, tokens] = [index + 1, []];
  }
  if (tokens.length > 0) yield script.slice(start);
}

/**
 * @param {any} statement
 * @param {string} sql
 * @param {InstanceType<typeof Guard>} guard
 */
function guardStatement(statement, sql, guard) {
  /** @type {string | undefined} what better-sqlite3's `bind` has fixed */
  let boundTypes;
  for (const name of ['run', 'get', 'all', 'iterate', 'bind']) {
    const method = statement[name];
    if (!method) continue;
    statement[name] = (/** @type {unknown[]} */ ...parameters) => {
      if (name !== 'bind') guard.check(sql, boundTypes ?? describe(parameters));
      const result = method.apply(statement, parameters);
      if (name === 'bind') boundTypes = describe(parameters);
      return result;
    };
  }
  return statement;
}

/**
 * @param {any} db a connection that has the extension
 */
function guardConnection(db) {
  if (guarded.has(db)) return db;
  const [prepare, exec] = [db.prepare.bind(db), db.exec.bind(db)];
  const own = new Map();
  const guard = new Guard({
    rows(sql, parameters = []) {
      if (sql.includes('database_list')) own.clear();
      if (!own.has(sql)) own.set(sql, prepare(sql));
      return own
        .get(sql)
        .all(...parameters)
        .map(Object.values);
    },
    run: exec,
    isInTransaction: () => db.inTransaction ?? db.isTransaction,
  });
  db.prepare = (/** @type {string} */ sql, /** @type {unknown[]} */ ...options) =>
    guardStatement(prepare(sql, ...options), sql, guard);
  // One by one, since each statement may need what those before it create.
  db.exec = (/** @type {string} */ script) => {
    const result = exec(typeof script === 'string' ? '' : script);
    for (const sql of statements(script)) {
      guard.check(sql, '');
      exec(sql);
    }
    return result;
  };
  const deserialize = db.deserialize?.bind(db);
  // The new schema may have the same version. Loading again makes the checker forget.
  if (deserialize)
    db.deserialize = (/** @type {unknown[]} */ ...given) => {
      load(db);
      own.clear();
      guard.forget();
      return deserialize(...given);
    };
  guarded.add(db);
  return db;
}

module.exports = { guardConnection };
