// The database that a worker holds: opening a file, running a script, and paging its last result.

import { hex, messageOf, stored } from './display.js';

/** @import { Cell, Outcome, Page } from './types.js' */

const GUARD = "SELECT rat_guard(?, '', NULL)";
const PAGE_ROWS = 20;
const MAX_CELL_LENGTH = 500;
/** Two bytes of the header, which are 2 in write-ahead logging. Memory has no such mode. */
const JOURNAL_MODE = 18;

export class Database {
  /** @type {Generator<any[]> | undefined} the rest of the last result */
  #rows;
  /** @type {IteratorResult<any[]> | undefined} */
  #ahead;
  #hasChanged = false;
  #journalMode;

  /**
   * Throws if the bytes are no database.
   * @param {any} sqlite3
   * @param {Uint8Array} file
   */
  constructor({ capi, oo1, wasm }, file) {
    this.capi = capi;
    this.db = new oo1.DB();
    if (file.length === 0) return;
    this.#journalMode = file.slice(JOURNAL_MODE, JOURNAL_MODE + 2);
    const memory = wasm.allocFromTypedArray(file.fill(1, JOURNAL_MODE, JOURNAL_MODE + 2));
    const flags = capi.SQLITE_DESERIALIZE_FREEONCLOSE | capi.SQLITE_DESERIALIZE_RESIZEABLE;
    try {
      capi.sqlite3_deserialize(this.db, 'main', memory, file.length, file.length, flags);
      this.db.exec('SELECT count(*) FROM sqlite_schema');
    } catch (error) {
      this.db.close();
      throw error;
    }
  }

  /**
   * Stops at the first error. A write that the checker faults is an error, since it would do harm.
   * @param {string} script
   */
  run(script) {
    /** @type {Outcome} */
    const outcome = { results: [], findings: [] };
    try {
      for (const sql of this.#statements(script)) this.#runStatement(sql, outcome);
    } catch (error) {
      outcome.error = messageOf(error);
    }
    if (this.#hasChanged && this.capi.sqlite3_get_autocommit(this.db)) {
      outcome.file = this.capi.sqlite3_js_db_export(this.db);
      if (this.#journalMode) outcome.file?.set(this.#journalMode, JOURNAL_MODE);
      this.#hasChanged = false;
    }
    return outcome;
  }

  /** @returns {Page} */
  nextPage() {
    const rows = [];
    while (this.#ahead?.done === false && rows.length < PAGE_ROWS) {
      rows.push(this.#ahead.value.map((value) => this.#cell(value)));
      this.#ahead = this.#rows?.next();
    }
    return { rows, hasMore: this.#ahead?.done === false };
  }

  /** @param {string} script */
  *#statements(script) {
    const isBlank = /^(?:[\s;]|--.*(?:\n|$)|\/\*[^]*?(?:\*\/|$))*/;
    let sql = '';
    for (const piece of script.split(/(?<=;)/)) {
      sql += piece;
      if (!this.capi.sqlite3_complete(sql)) continue;
      if (sql.replace(isBlank, '')) yield sql;
      sql = '';
    }
    if (sql.replace(isBlank, '')) yield sql;
  }

  /**
   * @param {string} sql
   * @param {Outcome} outcome
   */
  #runStatement(sql, { results, findings }) {
    this.#rows?.return(undefined);
    for (const result of results) result.isOpen = false;
    const [head, ...found] = this.db.selectValue(GUARD, [sql]).split('\n');
    findings.push(...found.filter(Boolean));
    if (head.startsWith('write'))
      throw new Error('That statement was not run. To run it anyway, put /* inexact */ in it.');
    const statement = this.db.prepare(sql);
    const isWrite = !this.capi.sqlite3_stmt_readonly(statement);
    this.#hasChanged ||= isWrite;
    const columns = statement.columnCount > 0 ? statement.getColumnNames() : [];
    // A write must end, and so commit, before anyone looks at its rows.
    this.#rows = isWrite ? each([...rowsOf(statement)]) : rowsOf(statement);
    this.#ahead = this.#rows.next();
    const page = this.nextPage();
    if (columns.length > 0) results.push({ columns, ...page, isOpen: true });
  }

  /**
   * @param {unknown} value
   * @returns {Cell}
   */
  #cell(value) {
    if (value === null) return { text: 'NULL', kind: 'null' };
    if (value instanceof Uint8Array)
      return stored(this.db, value, true) ?? { text: hex(value), kind: 'blob' };
    if (typeof value !== 'string') return { text: String(value), kind: 'number' };
    const isLong = value.length > MAX_CELL_LENGTH;
    return { text: isLong ? `${value.slice(0, MAX_CELL_LENGTH)}…` : value, kind: 'text' };
  }
}

/** @param {any} statement */
function* rowsOf(statement) {
  try {
    while (statement.step()) yield statement.get([]);
  } finally {
    statement.finalize();
  }
}

/** @param {any[][]} rows */
function* each(rows) {
  yield* rows;
}
