"""rat_check on damaged SQL, and on copies of SQLite whose opcodes have other names."""

import os
import random
import re
import sqlite3
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from differential import checked_statements
from differential.model_case import SEED
from differential.test_check import CheckCase
from support import ROOT, TIMEOUT

ROUNDS = 3000 * int(os.environ.get("EFFORT", "1"))
TOKEN = re.compile(r"\w+|\s+|.")
INSERTIONS = [*"'\"`[]();,.?", "--", "/*", "é", "\ufeff", " new.", " old.s ", " RAISE(IGNORE) ",
              " CHECK ", " AS ", " DEFAULT ", " ON ", " BEGIN ", " END ", " aux.",
              " IF NOT EXISTS "]
DEFINITIONS = [
    "CREATE TABLE x(s RATIONAL DEFAULT (rat(0)) CHECK (s > 0), p DEFAULT -1, g AS (s), CHECK (g))",
    "CREATE TRIGGER x UPDATE OF s ON keyed WHEN new.s BEGIN SELECT RAISE(FAIL, 'a'), old.s; END",
    "CREATE TEMP VIEW x(a) AS SELECT -s FROM viewed", "ALTER TABLE log ADD COLUMN g AS (s + 1)",
    "CREATE INDEX x ON keyed(rat_neg(s) DESC, (p)) WHERE s"]


class DamagedSql(CheckCase):
    schema = checked_statements.SCHEMA

    def damaged(self, draw, sql):
        tokens = TOKEN.findall(sql)
        for _ in range(draw.randint(1, 2)):
            at = draw.randrange(len(tokens))
            tokens[at:at + draw.randint(0, 2)] = [draw.choice([*INSERTIONS, *tokens, "", ""])]
        return "".join(tokens)

    def outcome(self, action, sql):
        try:
            action(sql)
        except sqlite3.ProgrammingError:  # Python's own, for parameters, after it has prepared
            pass
        except sqlite3.Error as error:
            return str(error)
        return None

    def test_it_fails_exactly_where_sqlite_does(self):
        draw, accepted = random.Random(SEED), 0
        for number in range(ROUNDS):
            is_definition = number % 2 == 0
            sql = self.damaged(draw, draw.choice(DEFINITIONS) if is_definition else
                               draw.choice(checked_statements.twins(f"{SEED} {number}", depth=2)))
            error = self.outcome(self.findings, sql)
            if ";" not in sql and re.match(r"[A-Z]+ ", sql) and not sql.startswith("END"):
                self.assertEqual(error, self.outcome(self.db.execute, f"EXPLAIN {sql}"), sql)
            accepted += error is None
            if is_definition and error is None:
                self.db.execute("BEGIN")
                self.outcome(self.db.execute, sql)
                self.findings()
                self.findings("SELECT * FROM keyed WHERE rat_neg(s) = 1 AND s")
                self.db.execute("ROLLBACK")
        self.assertGreater(accepted, ROUNDS // 20)


def loaded_library():
    maps = Path("/proc/self/maps")
    found = maps.exists() and re.search(r"/\S*libsqlite3\.so\S*", maps.read_text())
    return Path(found[0]) if found else None


COUNT_FINDINGS = """
from differential.checked_statements import SCHEMA, TYPES, twins
from support import connect
db = connect()
db.executescript(SCHEMA)
query = "SELECT count(*) > 0 FROM rat_check(?, ?)"
for statements in zip(*(twins(seed, depth=3) for seed in range(200))):
    print(sum(db.execute(query, [sql, TYPES]).fetchone()[0] for sql in statements))
"""


@unittest.skipUnless(loaded_library(), "SQLite is not a library of its own here")
class OtherOpcodes(unittest.TestCase):
    def run_with_renamed(self, *opcodes):
        library = loaded_library().read_bytes()
        for opcode in opcodes:
            library, count = re.subn(rb"\0%s\0" % opcode, b"\0%sX\0" % opcode[:-1], library)
            self.assertGreater(count, 0, opcode)
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "libsqlite3.so.0").write_bytes(library)
            return subprocess.run([sys.executable, "-Bc", COUNT_FINDINGS], cwd=ROOT / "sql-tests",
                                  env={**os.environ, "LD_LIBRARY_PATH": folder}, text=True,
                                  capture_output=True, timeout=TIMEOUT)

    def test_without_a_common_one_it_says_so(self):
        for opcode in [b"AggStep", b"Function", b"MakeRecord", b"OpenRead", b"Yield"]:
            done = self.run_with_renamed(opcode)
            self.assertIn("rat_check: cannot read this SQLite", done.stderr)

    def test_without_rarer_ones_it_misses_but_gives_no_false_alarm(self):
        done = self.run_with_renamed(b"Concat", b"Multiply", b"IsTrue", b"Variable", b"VOpen",
                                     b"OpenDup", b"AddImm", b"IfNullRow")
        self.assertEqual(done.stderr, "")
        false_alarms, found = map(int, done.stdout.split())
        self.assertEqual(false_alarms, 0)
        self.assertIn(found, range(100, 200))
