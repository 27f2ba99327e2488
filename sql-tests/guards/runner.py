"""Runs programs on Python's sqlite3: a line of JSON in, and one with what it observed out.

A request has a `program` (programs.py), whether it is `guarded`, and perhaps a `fault`: the index
of a step, and the variable of faults.c with its count. runner.mjs is the same for JavaScript.
"""

import ctypes
import json
import os
import sqlite3
import sys
import tempfile
import warnings

import sqlite_algt
from sqlite_algt import _guard

FILES = "main", "far"
getenv = ctypes.CDLL(None).getenv
getenv.restype = ctypes.c_char_p


def attempt(action):
    try:
        return action()
    except sqlite3.Error as error:
        return f"error: {error}"
    except MemoryError:
        return "error: out of memory"


def plain_connection(path):
    db = sqlite3.connect(path, timeout=0, isolation_level=None)
    sqlite_algt.load(db)
    return db


def locks(probe):
    found = [attempt(lambda: probe.execute(sql).fetchall())
             for sql in ["BEGIN IMMEDIATE", "ROLLBACK", "BEGIN EXCLUSIVE", "ROLLBACK"]]
    return found + [attempt(lambda: probe.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0])]


def contents(db):
    tables = db.execute("SELECT type, name, sql FROM sqlite_master ORDER BY name").fetchall()
    return [[sql, kind == "table" and repr(db.execute(f"SELECT * FROM {name}").fetchall())]
            for kind, name, sql in tables]


def run_program(folder, program, guarded, fault=None):
    rivals, probes = ({name: plain_connection(f"{folder}/{name}") for name in FILES} for _ in "12")
    for rival in rivals.values():
        rival.executescript(program["setup"])
    db = (sqlite_algt.connect if guarded else sqlite3.connect)(
        f"{folder}/main", isolation_level="" if program["implicit"] else None)
    if not guarded:
        sqlite_algt.load(db)
    db.enable_load_extension(True)
    db.load_extension(os.environ["LD_PRELOAD"])
    os.putenv("ALGT_DENY", program["deny"])
    cursors, observed, has_struck = [], [], False

    def rival(name, sql):
        for statement in sql.split(";"):
            rivals[name].execute(statement)

    actions = {
        "run": lambda sql, given: db.execute(sql.replace("{folder}", folder), given).fetchall(),
        "script": lambda sql: db.executescript(sql).fetchall(),
        "many": lambda sql, rows: db.executemany(sql, iter(rows)).rowcount,
        "open": lambda sql: cursors.append(db.execute(sql)),
        "close": lambda: cursors and cursors.pop().fetchall(),
        "rival": rival}
    for index, (kind, *arguments) in enumerate(program["steps"]):
        _guard.perf_counter = lambda: 1 + index * 0.0002
        os.putenv("ALGT_WAITED", "0")
        if is_faulty := fault and fault[0] == index:
            os.putenv(fault[1], str(fault[2]))
        result = attempt(lambda: actions[kind](*arguments))
        if is_faulty:
            has_struck = getenv(fault[1].encode()) is None
            os.unsetenv(fault[1])
        observed.append({
            "result": result, "waited": int(getenv(b"ALGT_WAITED")),
            "in transaction": db.in_transaction, "locks": [locks(probes[name]) for name in FILES],
            "settings": [sqlite3.Cursor(db).execute(sql).fetchone() for sql in [
                "PRAGMA defer_foreign_keys", "PRAGMA busy_timeout", "SELECT total_changes()"]]})
    for connection in [db, *rivals.values()]:
        connection.close()
    observed.append({name: contents(probes[name]) for name in FILES})
    for probe in probes.values():
        probe.close()
    return {"observed": observed, "has_struck": has_struck}


warnings.simplefilter("ignore", sqlite_algt.InexactWarning)  # that an authorizer stops the guard
for line in sys.stdin:
    with tempfile.TemporaryDirectory(dir=".") as folder:
        print(json.dumps(run_program(folder, **json.loads(line))), flush=True)
