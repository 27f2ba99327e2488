// As much of the sqlite3 shell as the tests use, on SQLite's WebAssembly package. It runs in Node, in
// a page and in a worker. One command is new: `.spare BYTES` takes all memory but that, and `.spare`
// alone gives it back.

/** That build has no generate_series. */
const withoutSeries = (sql) =>
  sql.replace(
    /generate_series\((-?\d+), (-?\d+)(?:, (\d+))?\)/g,
    (_, first, last, step = 1) =>
      `(WITH RECURSIVE s(value) AS (SELECT ${first} UNION ALL ` +
      `SELECT value + ${step} FROM s WHERE value + ${step} <= ${last}) SELECT value FROM s)`,
  );

class Shell {
  lines = [];
  nullValue = '';
  separator = '|';
  hasHeaders = false;
  isCsv = false;
  hoard = [];

  constructor({ capi, wasm, oo1 }, database) {
    Object.assign(this, { capi, wasm, db: new oo1.DB(), plain: new oo1.DB() });
    if (database.length > 0) {
      const [bytes, size] = [wasm.allocFromTypedArray(database), database.length];
      const flags = capi.SQLITE_DESERIALIZE_FREEONCLOSE | capi.SQLITE_DESERIALIZE_RESIZEABLE;
      this.db.checkRc(capi.sqlite3_deserialize(this.db, 'main', bytes, size, size, flags));
    }
    this.db.createFunction('ieee754', (_, mantissa, exponent) => Number(mantissa) * 2 ** exponent);
  }

  /** A REAL has the 15 digits of the shells that wrote the expected output. */
  cell(statement, i) {
    const { capi } = this;
    const type = capi.sqlite3_column_type(statement, i);
    if (type === capi.SQLITE_NULL) return this.nullValue;
    const text =
      type === capi.SQLITE_FLOAT
        ? this.plain.selectValue("SELECT printf('%!.15g', ?)", [statement.get(i)])
        : capi.sqlite3_column_text(statement, i);
    return this.isCsv && /[", ]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  }

  execute(sql) {
    let wantsHeader = this.hasHeaders;
    const callback = (statement) => {
      if (wantsHeader) this.lines.push(statement.getColumnNames().join(this.separator));
      wantsHeader = false;
      if (sql.startsWith('EXPLAIN QUERY PLAN'))
        return void this.lines.push('QUERY PLAN', `\`--${statement.get(3)}`);
      const cells = Array.from({ length: statement.columnCount }, (_, i) =>
        this.cell(statement, i),
      );
      this.lines.push(cells.join(this.separator));
    };
    try {
      this.db.exec({ sql: withoutSeries(sql), rowMode: 'stmt', callback });
    } catch (error) {
      if (!error.resultCode) throw error;
      this.lines.push(
        `Error: ${error.message.replace(/^SQLITE_\w+: sqlite3 result code \d+: /, '')}`,
      );
    }
  }

  spare(size) {
    const { malloc, free } = this.wasm.exports;
    this.hoard.splice(0).forEach((block) => free(block));
    if (size === undefined) return;
    const spared = malloc(Number(size));
    for (let step = 2 ** 30; step >= 16; step /= 2)
      for (let block; (block = malloc(step));) this.hoard.push(block);
    free(spared);
  }

  command(line) {
    const [name, ...words] = [...line.matchAll(/"([^"]*)"|'([^']*)'|\S+/g)].map(
      (word) => word[1] ?? word[2] ?? word[0],
    );
    if (name === '.print') this.lines.push(words.join(' '));
    else if (name === '.nullvalue') this.nullValue = words[0];
    else if (name === '.separator') this.separator = words[0];
    else if (name === '.headers') this.hasHeaders = words[0] === 'on';
    else if (name === '.spare') this.spare(words[0]);
    else if (name === '.mode' && ['csv', 'list'].includes(words[0])) {
      this.isCsv = words[0] === 'csv';
      this.separator = this.isCsv ? ',' : '|';
    } else if (name !== '.load') throw new Error(`shell.mjs does not know ${line}`);
  }

  run(script) {
    let sql = '';
    for (const line of script.split('\n')) {
      if (!sql && line.startsWith('.')) {
        this.command(line);
        continue;
      }
      for (const part of `${line}\n`.split(/(?<=;)/)) {
        sql = `${sql}${part}`.replace(/^(\s|--.*\n|\/\*.*?\*\/)+/, '');
        if (!part.endsWith(';') || !this.capi.sqlite3_complete(sql)) continue;
        this.execute(sql);
        sql = '';
      }
    }
    if (sql) this.execute(sql);
  }
}

/** Returns what the script prints and, if it was given a database in base 64, what that has become. */
export function runShell(sqlite3, { script, database }) {
  sqlite3.config.warn = () => {};
  const shell = new Shell(
    sqlite3,
    Uint8Array.from(atob(database ?? ''), (byte) => byte.charCodeAt(0)),
  );
  try {
    shell.run(script);
    const bytes = database === undefined ? [] : sqlite3.capi.sqlite3_js_db_export(shell.db);
    return {
      output: shell.lines.map((line) => `${line}\n`).join(''),
      database: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')),
    };
  } finally {
    shell.spare();
    shell.db.close();
    shell.plain.close();
  }
}
