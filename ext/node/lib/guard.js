// The guard: asks rat_check about each statement before it runs, and remembers those that pass.
'use strict';

/** About the bytes that remembered statements may hold. One bulk insert can be a megabyte. */
const MAX_REMEMBERED = 4 << 20;
/** Asking whether others have changed the schema costs as much as a short query. */
const POLL_INTERVAL_MS = 0.5;

const FIRST_WORD = /^(?:[\s;]|--[^\n]*\n|\/\*[^]*?\*\/)*(\w*)/;
const CHECKED = /^(?:SELECT|VALUES|WITH|INSERT|REPLACE|UPDATE|DELETE|CREATE|ALTER)$/i;
/** The checker takes a read lock, which a query such as SELECT 1 would not. */
const MAY_MEET_A_NUMBER = /\b(?:FROM\b|INTO\b|SET\b|CREATE\b|ALTER\b|rat|algt|cw_)/i;
const SCHEMA_CHANGE = /^(?:CREATE|ALTER|DROP|ATTACH|DETACH)$/i;
/** Any of these but a lock may have rolled the transaction back. */
const STOPS_THE_STATEMENT =
  /\bdatabase.* is locked|\binterrupted$|out of memory|disk I\/O|disk is full/;

const QUOTED = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]/.source;
const COMMENT = /--[^\n]*|\/\*[^]*?(?:\*\/|$)/.source;
const NAME = String.raw`(?:(?:${QUOTED})+|[\w$\x80-\uffff]+)`;
const WRITTEN_TABLE = new RegExp(
  String.raw`${QUOTED}|${COMMENT}|\b(?:INTO|UPDATE(?:\s+OR\s+\w+)?|DELETE\s+FROM)\b` +
    String.raw`(?:\s|${COMMENT})*(${NAME}(?:\s*\.\s*${NAME})?)`,
  'gi',
);

/** SQLite's own code would misread a stored number. The statement has not run. */
class InexactError extends Error {
  name = 'InexactError';
}

/**
 * What the guard needs of a driver. `rows` and `run` go past the guard.
 * @typedef {object} Host
 * @property {(sql: string, parameters?: string[]) => any[][]} rows
 * @property {(sql: string) => unknown} run
 * @property {() => boolean | undefined} isInTransaction undefined if the driver does not tell
 */

class Guard {
  /** @type {Map<string, Set<string>>} for each statement, the types with which it has passed */
  #passed = new Map();
  /** @type {string[] | undefined} */
  #polls;
  #schemaVersions = '';
  #size = 0;
  #nextPoll = 0;
  #hasSteppedAside = false;
  #host;

  /** @param {Host} host */
  constructor(host) {
    this.#host = host;
  }

  /**
   * Throws if the statement would misread a number. Runs none of it.
   * @param {string} sql
   * @param {string} types as rat_check takes them
   */
  check(sql, types) {
    if (performance.now() > this.#nextPoll) this.#noticeSchemaChanges(sql);
    if (this.#passed.get(sql)?.has(types)) return;
    const word = firstWord(sql);
    const isChecked =
      CHECKED.test(word) && MAY_MEET_A_NUMBER.test(sql) && !sql.includes('/* inexact */');
    const hasPassed = !isChecked || this.#hasSteppedAside || this.#ask(sql, types, word);
    if (SCHEMA_CHANGE.test(word)) {
      this.forget();
    } else if (hasPassed) {
      this.#size += 200 + sql.length + types.length;
      if (this.#size > MAX_REMEMBERED) [this.#passed, this.#size] = [new Map(), 0];
      this.#passed.set(sql, (this.#passed.get(sql) ?? new Set()).add(types));
    }
  }

  /** For when the schema is about to change. */
  forget() {
    this.#passed.clear();
    this.#polls = undefined;
    this.#schemaVersions = '';
  }

  /** @param {string} sql */
  #noticeSchemaChanges(sql) {
    // This reads the file. A transaction would keep the read lock (see #lockForWriting), and some
    // PRAGMAs, such as busy_timeout and locking_mode, must come before the first read.
    if (this.#host.isInTransaction() || firstWord(sql) === 'PRAGMA') return;
    let versions = '';
    try {
      this.#polls ??= this.#host
        .rows('PRAGMA database_list')
        .filter(([, name]) => name !== 'temp')
        .map(([, name]) => `PRAGMA "${name.replaceAll('"', '""')}".schema_version`);
      versions = this.#polls.map((poll) => this.#host.rows(poll)[0][0]).join();
    } catch {
      this.#polls = undefined;
    }
    if (versions !== this.#schemaVersions) this.#passed.clear();
    this.#schemaVersions = versions;
    this.#nextPoll = performance.now() + POLL_INTERVAL_MS;
  }

  /**
   * Returns false for SQL that cannot be checked, which is left to give its own error.
   * @param {string} sql
   * @param {string} types
   * @param {string} word
   */
  #ask(sql, types, word) {
    let report;
    try {
      if (this.#host.isInTransaction()) this.#lockForWriting(sql, word);
      [[report]] = this.#host.rows('SELECT rat_check(?, ?)', [sql, types]);
    } catch (error) {
      if (STOPS_THE_STATEMENT.test(String(error))) throw error;
      this.#hasSteppedAside = String(error).includes('rat_check: cannot read this SQLite');
      if (this.#hasSteppedAside) console.warn(`sqlite-algt: ${error}; the guard is off`);
      return false;
    }
    if (report) throw new InexactError(report);
    return true;
  }

  /**
   * Takes the write lock that a statement is about to take, before the checker reads. A transaction
   * that has read does not wait for other writers: it fails at once.
   * @param {string} sql
   * @param {string} word
   */
  #lockForWriting(sql, word) {
    for (const attempt of waysToLock(sql, word)) {
      try {
        this.#host.run(attempt);
        return;
      } catch (error) {
        if (STOPS_THE_STATEMENT.test(String(error))) throw error;
      }
    }
  }
}

/** @param {string} sql */
function firstWord(sql) {
  return FIRST_WORD.exec(sql)?.[1].toUpperCase() ?? '';
}

/**
 * Deleting no rows locks just the table's own database, but resets changes(). Where that will not
 * do, BEGIN IMMEDIATE locks them all, and only then objects to the nesting.
 * @param {string} sql
 * @param {string} word
 */
function waysToLock(sql, word) {
  if (word === 'SELECT' || word === 'VALUES') return [];
  if (SCHEMA_CHANGE.test(word)) return /\bCREATE\s+TEMP/i.test(sql) ? [] : ['BEGIN IMMEDIATE'];
  for (const [, table] of sql.matchAll(WRITTEN_TABLE)) {
    if (table && /\bchanges\s*\(/i.test(sql)) return ['BEGIN IMMEDIATE'];
    if (table) return [`DELETE FROM ${table} WHERE 0`, 'BEGIN IMMEDIATE'];
  }
  return [];
}

/**
 * SQLite's name for the type that a value is bound as, or '' for no such value.
 * @param {unknown} value
 */
function typeOf(value) {
  if (typeof value === 'number') return 'real';
  if (typeof value === 'string') return 'text';
  if (typeof value === 'bigint' || typeof value === 'boolean') return 'integer';
  if (value === null || value === undefined) return 'null';
  return ArrayBuffer.isView(value) || value instanceof ArrayBuffer ? 'blob' : '';
}

/**
 * The types of a call's parameters: values, arrays of them, or an object that names them. Beside
 * named ones, the others' numbers are not known.
 * @param {readonly any[]} parameters
 * @returns {string}
 */
function describe(parameters) {
  let types = '';
  for (const value of parameters) {
    const type = Array.isArray(value) ? value.map(typeOf).join() : typeOf(value);
    if (!type && !Array.isArray(value))
      return Object.keys(value)
        .filter((name) => !/[,=]/.test(name))
        .map((name) => `${name.replace(/^[:@$]/, '')}=${typeOf(value[name])}`)
        .join();
    types = types && type ? `${types},${type}` : types || type;
  }
  return types;
}

module.exports = { COMMENT, QUOTED, Guard, InexactError, describe, typeOf };
