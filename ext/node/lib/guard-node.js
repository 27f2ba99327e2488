// Puts the guard on a connection of better-sqlite3, libsql or node:sqlite.
'use strict';

const { Guard, describe } = require('./guard.js');

/** Something quoted, a comment, a word, or one other character. */
const TOKEN =
  /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|(--[^\n]*|\/\*[^]*?(?:\*\/|$))|[\w$\x80-\uffff]+|\S/g;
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
 * better-sqlite3's `transaction` begins and rolls back by statements that go past `prepare`.
 * @param {any} original what it returned: a function, with one more for each way to begin
 * @param {InstanceType<typeof Guard>} guard
 */
function guardTransaction(original, guard) {
  const ways = ['default', 'deferred', 'immediate', 'exclusive'];
  const properties = Object.getOwnPropertyDescriptors(original);
  for (const way of ways) {
    properties[way].value = function (/** @type {unknown[]} */ ...given) {
      if (!original.database.inTransaction) guard.check('BEGIN', '');
      try {
        return original[way].apply(this, given);
      } catch (error) {
        guard.expire();
        throw error;
      }
    };
  }
  for (const way of ways) Object.defineProperties(properties[way].value, properties);
  return properties.default.value;
}

/**
 * @param {any} db a connection that has the extension
 */
function guardConnection(db) {
  if (guarded.has(db)) return db;
  const [prepare, exec] = [db.prepare.bind(db), db.exec.bind(db)];
  const guard = new Guard({
    value: (sql, parameters) => Object.values(prepare(sql).all(...parameters)[0] ?? {})[0],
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
  const [transaction, deserialize] = [db.transaction?.bind(db), db.deserialize?.bind(db)];
  if (transaction)
    db.transaction = (/** @type {unknown} */ body) => guardTransaction(transaction(body), guard);
  if (deserialize)
    db.deserialize = (/** @type {unknown[]} */ ...given) => {
      guard.beforeDeserialize();
      return deserialize(...given);
    };
  guarded.add(db);
  return db;
}

module.exports = { guardConnection };
