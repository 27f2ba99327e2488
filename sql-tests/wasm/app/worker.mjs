// Each visit adds a tenth to a database in OPFS, which has an index on one of our functions.
import init from '@sqlite.org/sqlite-wasm';
import { decodeDecimal, encode, guard, load } from 'sqlite-algt/wasm';

async function visit() {
  const sqlite3 = await init();
  await load(sqlite3);
  const pool = await sqlite3.installOpfsSAHPoolVfs({});
  const db = guard(new pool.OpfsSAHPoolDb('/ledger.db'));
  db.exec(`CREATE TABLE IF NOT EXISTS entry(amount RATIONAL BLOB);
           CREATE INDEX IF NOT EXISTS by_square ON entry(rat_mul(amount, amount))`);
  db.exec('INSERT INTO entry VALUES (?)', { bind: [encode('0.1')] });
  const total = db.selectValue(`SELECT rat_sum(amount) FROM entry INDEXED BY by_square
                                WHERE rat_mul(amount, amount) = rat('0.01')`);
  const health = db.selectValue('PRAGMA integrity_check');
  db.close();
  pool.pauseVfs();
  return `${decodeDecimal(total)} ${health}`;
}

visit().then(postMessage, (error) => postMessage(String(error)));
