// Holds SQLite and the extension, off the page's thread. Each message is a request, with one reply.

import init from '@sqlite.org/sqlite-wasm';
import { load } from 'sqlite-algt/wasm';
import { Database } from './database.js';
import { messageOf } from './display.js';
import { factsOf } from './facts.js';

const ready = init().then(async (sqlite3) => {
  await load(sqlite3);
  return sqlite3;
});

/** @type {Database} */
let database;

/** @type {Record<string, (argument: any, sqlite3: unknown) => unknown>} */
const requests = {
  open(file, sqlite3) {
    const opened = new Database(sqlite3, file);
    database?.db.close();
    database = opened;
  },
  run: (script) => database.run(script),
  nextPage: () => database.nextPage(),
  facts: (chosen) => factsOf(database.db, chosen),
};

onmessage = async ({ data: [name, argument] }) => {
  try {
    postMessage({ value: requests[name](argument, await ready) });
  } catch (error) {
    postMessage({ error: messageOf(error) });
  }
};
