// Joins the page's controls to two workers: one for queries, and one for looking inside numbers.

import { SQLite, sql } from '@codemirror/lang-sql';
import { Prec } from '@codemirror/state';
import { keymap } from '@codemirror/view';
import { EditorView, minimalSetup } from 'codemirror';
import { Client, Stopped } from './client.js';
import { byId, element } from './dom.js';
import { EXAMPLES } from './examples.js';
import { resultTable } from './results.js';
import { drawNumber } from './views.js';

/** @import { Outcome } from './types.js' */

const LIST_TABLES = `-- What is in the file, and where its schema misreads a stored number.
SELECT place, message FROM rat_check;
SELECT type, name, sql FROM sqlite_schema;`;

const [queries, numbers] = [new Client(), new Client()];
let fileName = 'playground.db';

const editor = new EditorView({
  parent: byId('editor'),
  extensions: [
    minimalSetup,
    sql({ dialect: SQLite }),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ 'aria-label': 'SQL. Press Ctrl+Enter to run it.' }),
    Prec.highest(keymap.of([{ key: 'Mod-Enter', run: () => Boolean(run()) }])),
  ],
});

/** @type {(text: string, isError?: boolean) => void} */
function say(text, isError = false) {
  byId('status').textContent = text;
  byId('status').className = isError ? 'error' : '';
}

/**
 * Gives the answer, or nothing after saying why. A new request takes the place of a running one.
 * @type {typeof queries.ask}
 */
async function query(name, argument) {
  if (queries.isBusy) queries.stop();
  say('Running…');
  byId('stop').disabled = false;
  try {
    const answer = await queries.ask(name, argument);
    say('');
    return answer ?? true;
  } catch (error) {
    if (!(error instanceof Stopped)) say(/** @type {Error} */ (error).message, true);
  } finally {
    byId('stop').disabled = !queries.isBusy;
  }
}

async function run() {
  for (const id of ['findings', 'results']) byId(id).replaceChildren();
  const start = performance.now();
  /** @type {Outcome | undefined} */
  const outcome = await query('run', editor.state.doc.toString());
  if (!outcome) return;
  const { results, findings, error, file } = outcome;
  if (file) queries.file = file;
  say(error ?? `Done in ${Math.ceil(performance.now() - start)} ms`, Boolean(error));
  byId('findings').append(...findings.map((finding) => element('li', {}, finding)));
  byId('results').append(...results.map((result) => resultTable(result, nextPage, pick)));
}

/** After an error or a stop, the rest of the result is gone. */
async function nextPage() {
  const page = queries.isBusy ? undefined : await query('nextPage');
  if (!page && !queries.isBusy) byId('results').querySelector('.bar')?.remove();
  return page;
}

/** @param {string} script */
function runScript(script) {
  editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: script } });
  return run();
}

/** @param {string | Uint8Array} chosen */
async function show(chosen) {
  if (numbers.isBusy) numbers.stop();
  const panel = byId('number');
  panel.ariaBusy = 'true';
  try {
    panel.replaceChildren(...drawNumber(await numbers.ask('facts', chosen), pick));
  } catch (error) {
    if (error instanceof Stopped) return;
    const { message } = /** @type {Error} */ (error);
    panel.replaceChildren(element('p', { class: 'error', role: 'alert' }, message));
  }
  panel.ariaBusy = 'false';
}

/** @param {string | Uint8Array} chosen in a result or a tree */
async function pick(chosen) {
  byId('typed').value = '';
  await show(chosen);
  byId('number').querySelector('h2')?.focus();
}

async function openFile() {
  const [file] = byId('file').files;
  if (!file) return;
  byId('file').value = '';
  const bytes = await file.arrayBuffer().then(
    (/** @type {ArrayBuffer} */ buffer) => new Uint8Array(buffer),
    () => undefined,
  );
  if (!bytes || !(await query('open', bytes))) {
    const cause = bytes ? byId('status').textContent : 'it cannot be read';
    return say(`${file.name} was not opened: ${cause}.`, true);
  }
  [queries.file, fileName] = [bytes, file.name];
  await runScript(LIST_TABLES);
}

function saveFile() {
  const href = URL.createObjectURL(new Blob([queries.file]));
  /** @type {HTMLElement} */ (element('a', { href, download: fileName })).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  say(`Saved ${fileName}, with what has been committed.`);
}

byId('run').onclick = run;
byId('stop').onclick = () => {
  queries.stop();
  byId('run').focus();
  say('Stopped. The file is as it was before this run.');
};
byId('open').onclick = () => byId('file').click();
byId('file').onchange = openFile;
byId('save').onclick = saveFile;
byId('choose').onsubmit = (/** @type {Event} */ event) => {
  event.preventDefault();
  show(byId('typed').value);
};
for (const [title, script] of Object.entries(EXAMPLES))
  byId('examples').append(element('button', { click: () => runScript(script) }, title));

runScript(Object.values(EXAMPLES)[0]);
show(byId('typed').value);
