// Values and errors as short text.

/** @import { Stored } from './types.js' */

const MAX_PRINTED_BYTES = 20_000;
const MAX_LENGTH = 120;
const MAX_HEX_BYTES = 24;

/** @param {Uint8Array} bytes */
export function hex(bytes) {
  const pairs = Array.from(bytes.subarray(0, MAX_HEX_BYTES), (byte) =>
    byte.toString(16).padStart(2, '0').toUpperCase(),
  );
  return pairs.join(' ') + (bytes.length > MAX_HEX_BYTES ? ' …' : '');
}

/**
 * A BLOB as the number that it holds, if it holds one.
 * @param {any} db
 * @param {Uint8Array} bytes
 * @param {boolean} asDecimal where its digits end soon enough
 * @returns {Stored | undefined}
 */
export function stored(db, bytes, asDecimal = false) {
  /** @param {string} expression */
  const attempt = (expression) => {
    try {
      return db.selectValue(`SELECT ${expression}`, [bytes]);
    } catch {
      return undefined; // over one of the extension's limits
    }
  };
  if (attempt('rat_try(?1) IS NOT NULL') !== 1) return undefined;
  let text = bytes.length <= MAX_PRINTED_BYTES && attempt('rat_text(?1)');
  if (!text) return { text: `a number of ${bytes.length.toLocaleString('en')} bytes`, bytes };
  if (asDecimal && /^[-\d]+\/\d+$/.test(text))
    text = attempt('iif(rat_round(?1, 100) = ?1, rat_decimal(?1), NULL)') ?? text;
  if (text.length > MAX_LENGTH)
    text = `${text.slice(0, 40)}…${text.slice(-20)} (${text.length.toLocaleString('en')} long)`;
  return { text, bytes };
}

/**
 * SQLite's own message, without the codes that its JavaScript puts before it.
 * @param {any} error
 */
export const messageOf = (error) => String(error.message).replace(/^SQLITE_\w+: [^:]*\d: /, '');
