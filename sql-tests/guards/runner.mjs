// node runner.mjs HOST does what runner.py does, on one of the drivers of hosts.mjs.
import { createInterface } from 'node:readline';
import { hosts } from './hosts.mjs';

const FILES = ['main', 'far'];
const host = await hosts[process.argv[2]]();
const { variables } = host;

function attempt(action) {
  try {
    return action() ?? null;
  } catch (error) {
    return `error: ${error.message}`;
  }
}

const locks = (probe) => [
  ...['BEGIN IMMEDIATE', 'ROLLBACK', 'BEGIN EXCLUSIVE', 'ROLLBACK'].map((sql) =>
    attempt(() => probe.script(sql)),
  ),
  attempt(() => probe.run('PRAGMA wal_checkpoint(TRUNCATE)')[0][0]),
];

const bytes = (value) =>
  value?.byteLength === undefined ? value : Buffer.from(value).toString('hex');

const contents = (db) =>
  db
    .run('SELECT type, name, sql FROM sqlite_master ORDER BY name')
    .map(([type, name, sql]) => [
      sql,
      type === 'table' && db.run(`SELECT * FROM ${name}`).map((row) => row.map(bytes)),
    ]);

/**
 * libsql neither resets a statement that has failed nor closes a file, until they are collected.
 * While such a statement is open, its connection commits nothing and gives no lock back.
 */
async function collect() {
  globalThis.gc?.();
  await new Promise(setImmediate);
}

async function runProgram(prefix, { program, guarded, fault }) {
  const [rivals, probes] = [1, 2].map(() => FILES.map((name) => host.open(prefix + name)));
  for (const rival of rivals) rival.script(program.setup);
  const db = host.open(`${prefix}main`, { isSubject: true, guarded });
  variables.ALGT_DENY = program.deny;
  let rows = [];
  const actions = {
    run: (sql, parameters) => db.run(sql.replace('{folder}/', prefix), parameters),
    script: db.script,
    many: (sql, given) => given.forEach((parameters) => db.run(sql, parameters)),
    open: (sql) => (rows = db.iterate(sql)).next().done,
    close: () => [...rows].length,
    rival: (name, sql) => rivals[FILES.indexOf(name)].script(sql),
  };
  let hasStruck = false;
  const observed = [];
  for (const [index, [kind, ...given]] of program.steps.entries()) {
    performance.now = () => 1 + index * 0.2;
    variables.ALGT_WAITED = 0;
    const isFaulty = fault?.[0] === index;
    if (isFaulty) variables[fault[1]] = fault[2];
    const result = attempt(() => actions[kind](...given));
    if (isFaulty) {
      hasStruck = !(fault[1] in variables);
      delete variables[fault[1]];
    }
    if (/locked|interrupt|memory/.test(result)) await collect();
    observed.push({
      result,
      waited: Number(variables.ALGT_WAITED),
      'in transaction': db.isInTransaction(),
      locks: probes.map(locks),
      settings: ['PRAGMA defer_foreign_keys', 'PRAGMA busy_timeout', 'SELECT total_changes()'].map(
        (sql) => attempt(() => db.unguarded(sql)),
      ),
    });
  }
  for (const connection of [db, ...rivals]) {
    attempt(() => connection.script('ROLLBACK'));
    connection.close();
  }
  observed.push(attempt(() => probes.map(contents)));
  for (const probe of probes) probe.close();
  return { observed, has_struck: hasStruck };
}

console.warn = () => {}; // that an authorizer stops the guard
for await (const line of createInterface({ input: process.stdin })) {
  const prefix = host.newPrefix();
  console.log(JSON.stringify(await runProgram(prefix, JSON.parse(line))));
  host.remove(prefix);
  await collect();
}
