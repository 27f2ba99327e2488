// sqlite-algt/wasm. `make wasm` joins it with its imports into one ES module, beside algt.wasm.
import { guardOo1 } from './guard-oo1.js';
import { link } from './link.mjs';

export { InexactError } from './guard.js';
export { decode, decodeBigInt, decodeDecimal, encode } from './values.js';

/** @typedef {Parameters<typeof import('sqlite-algt/wasm').load>[1]} Source */

/** @type {WeakMap<object, Promise<number>>} for each SQLite, its pointer to our entry point */
const entryPoints = new WeakMap();
/** @type {WeakMap<object, object>} the SQLite that each `oo1.DB.prototype` belongs to */
const owners = new WeakMap();

/** @type {(address: string) => Promise<BufferSource>} */
async function read(address) {
  // Node's fetch reads no files. The name is a variable so that bundlers leave it alone.
  if (address.startsWith('file:') && globalThis.process?.versions?.node) {
    const name = 'node:fs/promises';
    const { readFile } = await import(/* @vite-ignore */ /* webpackIgnore: true */ name);
    return readFile(new URL(address));
  }
  const response = await fetch(address);
  if (!response.ok) throw new Error(`HTTP status ${response.status}`);
  return response.arrayBuffer();
}

/** @param {Source} source */
async function compile(source = new URL('./algt.wasm', import.meta.url)) {
  const address = typeof source === 'string' ? source : 'href' in source && source.href;
  try {
    return await WebAssembly.compile(
      address ? await read(address) : /** @type {BufferSource} */ (source),
    );
  } catch (cause) {
    throw new Error(
      `load: cannot read algt.wasm from ${address || 'the bytes given'} ` +
        `(pass its address as the second argument): ${cause}`,
      { cause },
    );
  }
}

/**
 * @param {any} sqlite3
 * @param {Source} [source]
 */
export async function load(sqlite3, source) {
  if (!sqlite3?.capi || !sqlite3.wasm)
    throw new TypeError('load: needs the result of `await init()`, from @sqlite.org/sqlite-wasm');
  if (!entryPoints.has(sqlite3)) {
    const linked = compile(source).then((module) => link(module, sqlite3));
    entryPoints.set(sqlite3, linked);
    linked.catch(() => entryPoints.delete(sqlite3));
  }
  const entryPoint = await entryPoints.get(sqlite3);
  if (sqlite3.wasm.exports.sqlite3_auto_extension(entryPoint) !== 0)
    throw new RangeError('load: out of memory');
  if (sqlite3.oo1) owners.set(sqlite3.oo1.DB.prototype, sqlite3);
}

/** @type {(object: any) => object | undefined} */
const ownerOf = (object) =>
  object && (owners.get(object) ?? ownerOf(Object.getPrototypeOf(object)));

/** @param {any} db */
export function guard(db) {
  const sqlite3 = ownerOf(db);
  const advice = 'guard: needs an oo1.DB that was opened after `await load(sqlite3)`';
  if (!sqlite3) throw new TypeError(advice);
  try {
    db.exec('SELECT algt_version()');
  } catch (cause) {
    if (String(cause).includes('no such function')) throw new TypeError(advice, { cause });
  }
  return guardOo1(db, sqlite3);
}
