// What a TypeScript user writes. It is checked as an ES module and, copied, as CommonJS.
import { DatabaseSync } from 'node:sqlite';
import BetterSqlite3 from 'better-sqlite3';
import Libsql from 'libsql';
import * as algt from 'sqlite-algt';

algt.load(new DatabaseSync(':memory:', { allowExtension: true }));
algt.load(new BetterSqlite3(':memory:'));
algt.load(new Libsql(':memory:'));
algt.guard(new BetterSqlite3(':memory:')).pragma('user_version');
export const refusal: Error = new algt.InexactError();

export const value: algt.Rational = algt.decode(algt.encode({ num: 1, den: 3n }));
export const integer: bigint = algt.decodeBigInt(algt.encode(value));
export const texts: string[] = [algt.decodeDecimal(Buffer.from([0xa0])), algt.getLoadablePath()];

// @ts-expect-error: a path is no connection
algt.load('data.db');
// @ts-expect-error: text is no BLOB
algt.decode('1/3');
