// The guard: asks rat_guard about each statement before it runs, and remembers the answers, which
// docs/hosts.md explains.
'use strict';

/** About the bytes that remembered statements may hold. One bulk insert can be a megabyte. */
const MAX_REMEMBERED = 4 << 20;
/** Asking whether a schema has changed costs as much as a few short queries. */
const POLL_INTERVAL_MS = 0.5;

const QUESTION = 'SELECT rat_guard(?, ?, ?)';
/** The connection forbids the question itself. Any other error is the statement's. */
const CANNOT_ASK = /not authorized|no such function: rat_guard|too big|too long|too many /;
const IGNORED = 'off change -\nan authorizer ignores rat_guard';

/** SQLite's own code would misread a stored number. The statement has not run. */
class InexactError extends Error {
  name = 'InexactError';
}

/**
 * What the guard needs of a driver.
 * @typedef {object} Host
 * @property {(sql: string, parameters: (string | null)[]) => string | null | undefined} value
 *   goes past the guard
 * @property {() => boolean | undefined} isInTransaction undefined if the driver does not tell
 */

class Guard {
  /** @type {Map<string, Map<string, string>>} by statement and types, the stamp or 'always' */
  #passed = new Map();
  #size = 0;
  #stamp = '';
  #nextPoll = 0;
  /** @type {string | undefined} a statement that has passed until the next question */
  #latest;
  /** Whether a rollback would change a schema. */
  #mayBeUndone = false;
  #hasWarned = false;
  #host;

  /** @param {Host} host */
  constructor(host) {
    this.#host = host;
  }

  /**
   * Throws if the statement would misread a number. Runs none of it.
   * @param {string} sql
   * @param {string} types as rat_check takes them
   */
  check(sql, types) {
    const stamp = this.#passed.get(sql)?.get(types);
    if (this.#mayBeUndone && !this.#host.isInTransaction())
      [this.#nextPoll, this.#mayBeUndone] = [0, false];
    if (stamp === 'always') return;
    const hasPassed = stamp === this.#stamp || sql === this.#latest;
    if (!hasPassed || performance.now() > this.#nextPoll) this.#ask(sql, types, stamp);
  }

  /** Has the next statement asked about. This is for a rollback that the guard was not shown. */
  expire() {
    this.#nextPoll = 0;
  }

  beforeDeserialize() {
    this.#answer([null, '', null]);
    this.expire();
  }

  /** @param {(string | null)[]} parameters */
  #answer(parameters) {
    try {
      return this.#host.value(QUESTION, parameters) ?? IGNORED;
    } catch (error) {
      if (CANNOT_ASK.test(String(error))) return `off change -\n${error}`;
      throw error;
    }
  }

  /**
   * @param {string} sql
   * @param {string} types
   * @param {string | undefined} oldStamp
   */
  #ask(sql, types, oldStamp) {
    const { verdict, keep, stamp, report } = parse(this.#answer([sql, types, oldStamp ?? null]));
    this.#latest = keep === 'next' ? sql : undefined;
    if (stamp !== '-')
      [this.#stamp, this.#nextPoll] = [stamp, performance.now() + POLL_INTERVAL_MS];
    if (keep === 'change') [this.#nextPoll, this.#mayBeUndone] = [0, true];
    if (verdict === 'off') {
      if (!this.#hasWarned) console.warn(`sqlite-algt: ${report}; the guard is off`);
      this.#hasWarned = true;
    } else if (verdict !== 'pass') {
      throw new InexactError(report);
    }
    if (keep !== 'always' && keep !== 'stamp') return;
    if (!oldStamp) this.#size += 300 + sql.length + types.length;
    if (this.#size > MAX_REMEMBERED) [this.#passed, this.#size] = [new Map(), 0];
    const stamps = this.#passed.get(sql) ?? new Map();
    this.#passed.set(sql, stamps.set(types, keep === 'stamp' ? stamp : keep));
  }
}

/** @param {string} answer */
function parse(answer) {
  const end = answer.indexOf('\n');
  const [verdict, keep, stamp] = answer.slice(0, end).split(' ');
  return { verdict, keep, stamp, report: answer.slice(end + 1) };
}

/**
 * SQLite's name for the type that a value is bound as, or '' for no such value.
 * @param {unknown} value
 */
function typeOf(value) {
  if (typeof value === 'number') return 'real';
  if (typeof value === 'string') return 'text';
  if (typeof value === 'bigint' || typeof value === 'boolean') return 'integer';
  if (value === null || value === undefined) return 'null';
  return ArrayBuffer.isView(value) || value instanceof ArrayBuffer ? 'blob' : '';
}

/**
 * The types of a call's parameters: values, arrays of them, or an object that names them. Beside
 * named ones, the others' numbers are not known.
 * @param {readonly any[]} parameters
 * @returns {string}
 */
function describe(parameters) {
  let types = '';
  for (const value of parameters) {
    const type = Array.isArray(value) ? value.map(typeOf).join() : typeOf(value);
    if (!type && !Array.isArray(value))
      return Object.keys(value)
        .filter((name) => !/[,=]/.test(name))
        .map((name) => `${name.replace(/^[:@$]/, '')}=${typeOf(value[name])}`)
        .join();
    types = types && type ? `${types},${type}` : types || type;
  }
  return types;
}

module.exports = { Guard, InexactError, describe, typeOf };
