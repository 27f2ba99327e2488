// The shell in a page or a worker, with no bundler and nothing of Node's.
import init from './node_modules/@sqlite.org/sqlite-wasm/dist/index.mjs';
import { load } from './node_modules/sqlite-algt/build/wasm/index.mjs';
import { runShell } from './shell.mjs';

const ready = init().then(async (sqlite3) => {
  await load(sqlite3);
  return sqlite3;
});

export const run = async (request) => runShell(await ready, request);

if (!globalThis.document)
  onmessage = ({ data }) =>
    run(data).then(postMessage, (error) => postMessage({ error: error.stack }));
