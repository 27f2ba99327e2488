// What a TypeScript user writes.
import init from '@sqlite.org/sqlite-wasm';
import { InexactError, type Rational, decode, encode, guard, load } from 'sqlite-algt/wasm';

const sqlite3 = await init();
await load(sqlite3);
await load(sqlite3, new URL('algt.wasm', import.meta.url));
const db = guard(new sqlite3.oo1.DB());
db.exec({ sql: 'SELECT ?', bind: [encode('1/3')] });

export const value: Rational = decode(db.selectValue('SELECT rat(1)') as Uint8Array);
export const refusal: Error = new InexactError();

// @ts-expect-error: it needs the module, not a database
await load(db);
// @ts-expect-error: and the guard needs the database
guard(sqlite3);
