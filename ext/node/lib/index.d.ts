/** A connection of better-sqlite3, libsql or node:sqlite. */
export interface Connection {
  loadExtension(path: string): unknown;
  prepare(sql: string): { all(...parameters: never[]): unknown[] };
}

/** The number num / den. */
export interface Rational {
  num: bigint;
  den: bigint;
}

/** A BLOB as a driver returns it. A Buffer is a Uint8Array. */
export type Bytes = Uint8Array | ArrayBuffer;

/**
 * Adds the functions, tables and collation to a connection. node:sqlite must have opened it with
 * `{allowExtension: true}`.
 */
export function load(db: Connection): void;

/**
 * Loads the extension if the connection lacks it, and returns the connection. From then on, a
 * statement in which SQLite would misread a stored number throws an `InexactError`.
 */
export function guard<Database extends Connection>(db: Database): Database;

/** SQLite's own code would misread a stored number. The statement has not run. */
export class InexactError extends Error {}

/** The absolute path of the extension's binary for this machine. Throws if none is installed. */
export function getLoadablePath(): string;

/**
 * The BLOB that `rat()` gives for a number, as a Buffer, or from `sqlite-algt/wasm` as a plain
 * Uint8Array. A string is a decimal, `'-19.99'` or `'1e-3'`, or a fraction, `'2/3'`. A JavaScript
 * number must be a safe integer.
 *
 * @throws {SyntaxError} for any other string.
 * @throws {RangeError} for any other number, a zero denominator, or a value that is too large.
 */
export function encode(
  value:
    bigint | number | string | { readonly num: bigint | number; readonly den: bigint | number },
): Uint8Array;

/**
 * The value of a BLOB, in lowest terms and with a positive denominator.
 *
 * @throws {SyntaxError} if the bytes are not a stored number.
 * @throws {RangeError} if the value is too large to write out.
 */
export function decode(blob: Bytes): Rational;

/** As `decode`, for an integer. Any other value is a RangeError. */
export function decodeBigInt(blob: Bytes): bigint;

/**
 * As `decode`, giving every digit, with no exponent and no needless zero: `'-19.9'`. A value whose
 * digits never end is a RangeError.
 */
export function decodeDecimal(blob: Bytes): string;
