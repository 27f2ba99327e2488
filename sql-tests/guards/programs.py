"""Seeded programs in which no statement misreads a number, for runner.py and runner.mjs.

A program has a `setup` script for each of the files main and far, the name that its authorizer is
to `deny`, whether the driver begins transactions by itself (`implicit`), and its `steps`:

    ["run", sql, parameters]    ["script", sql]    ["many", sql, rows]
    ["open", sql]   reads one row of a query, and leaves it open until ["close"]
    ["rival", file, sql]   runs a script on a second connection to that file
"""

import random

SCHEMA = """
    PRAGMA page_size = 1024; PRAGMA synchronous = OFF; PRAGMA journal_mode = {};
    BEGIN;
    CREATE TABLE account(id INTEGER PRIMARY KEY, balance RATIONAL BLOB, name TEXT, pin TEXT);
    CREATE INDEX by_balance ON account(balance);
    CREATE TABLE entry(account REFERENCES account, amount, photo BLOB, note);
    CREATE VIEW rich AS SELECT id, balance FROM account WHERE balance > x'a101';
    CREATE TRIGGER log AFTER UPDATE OF balance ON account BEGIN
      INSERT INTO entry(account, amount) VALUES (new.id, new.balance);
    END;
    INSERT INTO account VALUES (1, x'a101', 'a', '1'), (2, x'a0', 'b', '2'), (3, x'a0', 'c', '3');
    INSERT INTO entry VALUES (1, x'a101', x'89504e47', NULL);
    COMMIT"""

# SQLite needs every file to load the schemas. A guard may have done that earlier than the program
# would, and then spares it a wait. So a program loads them before anything that depends on when.
LOAD_SCHEMAS = ["run", "EXPLAIN QUERY PLAN SELECT 1 FROM main.account, far.account WHERE 0", []]

QUERIES = [
    "SELECT rat_text(rat_sum(balance)) FROM {db}.account WHERE id < {n} + 9",
    "SELECT id, hex(balance) FROM {db}.rich ORDER BY id",
    "SELECT count(*), sum(length(photo || 'x')) FROM {db}.entry WHERE amount > rat({n})",
    "SELECT count(*) FROM {db}.entry WHERE note > {n}",
    "WITH w AS (SELECT 'DELETE FROM account') SELECT count(*) FROM w, {db}.account -- update entry",
    "SELECT {n} AS rate", "SELECT rat_text(rat_add(1, {n}))", "SELECT pin FROM {db}.account",
    "SELECT count(*) FROM farey(3) WHERE value > rat(0)", "SELECT count(*) FROM scratch",
    "SELECT count(*) FROM {db}.extra", "SELECT missing FROM account", "SELEC {n}"]
WRITES = [
    "UPDATE {db}.account SET balance = rat_add(balance, {n}) WHERE id = 1",
    "UPDATE {db}.account SET name = 'n{n}' WHERE balance < rat(5) AND id > 0",
    "UPDATE {db}.entry SET note = hex(photo || {n}) WHERE amount > rat(0)",
    "INSERT INTO {db}.entry(account, amount) VALUES (2, rat({n}))",
    "INSERT INTO {db}.entry(account, amount) VALUES (9{n}, rat(1))",
    "REPLACE INTO {db}.account(id, balance) VALUES (9{n}, rat({n}))",
    "INSERT OR ROLLBACK INTO {db}.account(id) VALUES ({n})",
    "INSERT INTO far.entry(account, amount) SELECT 1, balance FROM main.account WHERE id = 1",
    "DELETE FROM {db}.account WHERE id = 3 AND balance = rat(0)",
    "UPDATE {db}.account SET name = CASE typeof(balance) WHEN 'real' THEN balance + 1 END",
    "INSERT INTO scratch VALUES (rat({n}))", "INSERT INTO {db}.extra(x) VALUES (rat({n}))"]
DEFINITIONS = [
    "CREATE TEMP TABLE scratch(x RATIONAL BLOB)", "CREATE INDEX by_x ON scratch(rat_neg(x))",
    "DROP TABLE scratch", "CREATE TABLE {db}.extra(x CHECK (x > rat(-1)))", "DROP TABLE {db}.extra",
    "ALTER TABLE {db}.extra ADD y{n} RATIONAL", "ALTER TABLE scratch ADD y{n}",
    "CREATE TEMP VIEW v{n} AS SELECT rat_sum(amount) FROM {db}.entry",
    "CREATE TEMP TRIGGER t{n} AFTER DELETE ON main.account BEGIN SELECT rat_neg(old.balance); END",
    "CREATE INDEX {db}.i{n} ON entry(amount) WHERE amount > x'a0'"]
CONTROLS = ["BEGIN", "BEGIN", "BEGIN", "BEGIN IMMEDIATE", "SAVEPOINT s", "SAVEPOINT s", "RELEASE s",
            "ROLLBACK TO s", "ROLLBACK", "COMMIT", "COMMIT", "COMMIT"]
RIVALS = ["UPDATE account SET name = name || 'r'", "UPDATE account SET name = name || 'r'",
          "BEGIN IMMEDIATE; UPDATE account SET pin = pin || 'r'", "BEGIN EXCLUSIVE",
          "CREATE TABLE rival{n}(x)", "COMMIT", "COMMIT", "COMMIT"]


def program(steps, journal="delete", deny="nothing", implicit=False):
    opening = ["PRAGMA busy_timeout = 3", "ATTACH '{folder}/far' AS far",
               "PRAGMA foreign_keys = ON", "PRAGMA main.synchronous = OFF",
               "PRAGMA far.synchronous = OFF"]
    return {"setup": SCHEMA.format(journal), "deny": deny, "implicit": implicit,
            "steps": [run(step) if isinstance(step, str) else step for step in opening + steps]}


def run(sql, *parameters):
    return ["run", sql, list(parameters)]


def random_steps(rng):
    def filled(templates):
        return rng.choice(templates).format(db=rng.choice(["main", "main", "far"]),
                                            n=rng.randint(1, 3))

    transfer = "UPDATE account SET balance = rat_sub(balance, ?) WHERE id = ?"
    return rng.choices([
        lambda: [filled(QUERIES)],
        lambda: [filled(WRITES)],
        lambda: [filled(CONTROLS)],
        lambda: [filled(DEFINITIONS)],
        lambda: [LOAD_SCHEMAS, ["rival", rng.choice(["main", "far"]), filled(RIVALS)]],
        lambda: [run(transfer, rng.choice([1, "0.5"]), 2)],
        lambda: [["many", transfer, [[1, 1], ["-1", 2]]]],
        lambda: [["script", f"{filled(CONTROLS)}; {filled(WRITES)}; {filled(DEFINITIONS)}"]],
        lambda: [["open", filled(["SELECT id FROM {db}.account ORDER BY id"])],
                 filled(QUERIES), filled(WRITES), ["close"]],
        # To load a schema turns this setting off, so stale ones are loaded before it.
        lambda: ["SELECT 1 FROM main.account", "SELECT 1 FROM far.account", LOAD_SCHEMAS,
                 "PRAGMA defer_foreign_keys = ON"],
    ], weights=[5, 7, 7, 3, 4, 1, 1, 1, 1, 1])[0]()


def random_program(seed):
    rng = random.Random(seed)
    steps = [step for _ in range(40) for step in random_steps(rng)]
    return program(steps + ["COMMIT"], rng.choice(["delete", "wal"]),
                   deny=rng.choice(["nothing", "nothing", "pin", "pin", "table_xinfo"]),
                   implicit=rng.random() < 0.4)


DEBIT = "UPDATE account SET balance = rat_sub(balance, 1) WHERE id = 1"
CREDIT = "UPDATE account SET balance = rat_add(balance, 1) WHERE id = 2"

# Each would go differently if the guard kept a lock, waited for one, or lost a setting.
DELICATE_CASES = {
    "deferred foreign keys": program([
        "PRAGMA defer_foreign_keys = ON", "BEGIN", "INSERT INTO entry(account) VALUES (9)",
        "INSERT INTO account(id) VALUES (9)", "COMMIT"]),
    "another file is locked": program([LOAD_SCHEMAS, ["rival", "far", "BEGIN EXCLUSIVE"], DEBIT]),
    "a definition while the schemas cannot be loaded": program([
        "BEGIN", "CREATE TEMP TABLE t(x)", ["rival", "far", "BEGIN EXCLUSIVE"], "ROLLBACK",
        "CREATE TABLE u(x)"]),
    "its own file is locked": program([LOAD_SCHEMAS, ["rival", "main", "BEGIN EXCLUSIVE"], DEBIT]),
    "an index on a temporary table": program([
        "CREATE TEMP TABLE t(x)", "BEGIN", "CREATE INDEX by_x ON t(x)"]),
    "a query of no table": program([
        "BEGIN", "SELECT 5 AS rate", ["rival", "main", "UPDATE account SET name = 'r'"], DEBIT,
        "COMMIT"], "wal"),
    "a file attached in the transaction": program([
        "DETACH far", "BEGIN", "ATTACH '{folder}/far' AS far", ["rival", "far", "BEGIN IMMEDIATE"],
        DEBIT.replace("account", "far.account"), ["rival", "far", "COMMIT"],
        DEBIT.replace("account", "far.account"), "COMMIT"], "wal"),
    "locks that are kept for good": program([
        LOAD_SCHEMAS, "PRAGMA locking_mode = EXCLUSIVE", "BEGIN", DEBIT, "COMMIT"])}

# The guard must refuse the last step of each.
WRONG_CASES = {
    "the first write, to a declared column": ["BEGIN", "UPDATE account SET balance = balance + 1"],
    "the first write, to an untyped column": ["BEGIN", "UPDATE entry SET amount = amount + 1"],
    "the first write to a second file": ["BEGIN", DEBIT, "DELETE FROM far.entry WHERE amount + 1"],
    "while another connection writes": [
        "BEGIN", ["rival", "main", "BEGIN IMMEDIATE"], "UPDATE entry SET amount = amount + 1"],
    "a file attached in the transaction": [
        "DETACH far", "BEGIN", "ATTACH '{folder}/far' AS far",
        "UPDATE far.account SET balance = balance + 1"],
    "after a rollback and BEGIN IMMEDIATE": [
        "BEGIN IMMEDIATE", "DROP TABLE entry", "CREATE TABLE entry(amount REAL)",
        "SELECT amount + 1 FROM entry", "ROLLBACK", "BEGIN IMMEDIATE",
        "SELECT amount + 1 FROM entry"],
    **{f"after {undo}": ["SAVEPOINT s", "DROP TABLE entry", "CREATE TABLE entry(amount REAL)",
                         "SELECT amount + 1 FROM entry", undo, "SELECT amount + 1 FROM entry"]
       for undo in ["ROLLBACK TO s", "ROLLBACK", "INSERT OR ROLLBACK INTO account(id) VALUES (1)"]}}

# A fault strikes in the second step from the end. The last one keeps whatever is left.
FAULT_CASES = {
    "the second half of a transfer": ["BEGIN", DEBIT, CREDIT, "COMMIT"],
    "the first write of a transaction": [run("SELECT 1 FROM rich"), "BEGIN", DEBIT, "COMMIT"],
    "a query after a write": ["BEGIN", DEBIT, "SELECT count(*) FROM entry WHERE amount > rat(0)",
                              "COMMIT"],
    "a definition after a write": ["BEGIN", DEBIT, "CREATE TABLE t(x RATIONAL CHECK (x > rat(0)))",
                                   "COMMIT"],
    "the beginning": ["BEGIN", ["script", f"{DEBIT}; ROLLBACK"]]}
