export type { Bytes, Rational } from './index.js';
export { InexactError, decode, decodeBigInt, decodeDecimal, encode } from './index.js';

/** What the default export of `@sqlite.org/sqlite-wasm` resolves to. */
export interface Sqlite3 {
  capi: object;
  wasm: object;
}

/** An `sqlite3.oo1.DB`, or one of its subclasses for OPFS. */
export interface Database {
  exec(sql: never): unknown;
  prepare(sql: never): unknown;
}

/**
 * Adds the functions, tables and collation to every database that is opened afterwards. It rejects
 * if this build of SQLite lacks something that the extension needs.
 *
 * @param source the address or the bytes of `algt.wasm`, if it is not beside this module.
 */
export function load(
  sqlite3: Sqlite3,
  source?: string | { readonly href: string } | ArrayBuffer | Uint8Array,
): Promise<void>;

/**
 * Returns the database, which must have been opened after `load`. From then on, a statement in
 * which SQLite would misread a stored number throws an `InexactError`.
 */
export function guard<Db extends Database>(db: Db): Db;
