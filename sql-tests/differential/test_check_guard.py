"""rat_guard's answers. sql-tests/guards shows that a program cannot notice them being asked for."""

import tempfile
import unittest
from pathlib import Path

from differential import checked_statements
from differential.model_case import SEED
from differential.test_check import SHOP
from support import connect


class Answers(unittest.TestCase):
    def open(self, schema):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.db, self.other = (connect(Path(folder.name, "db")) for _ in range(2))
        self.addCleanup(self.db.close)
        self.addCleanup(self.other.close)
        self.other.execute("PRAGMA busy_timeout = 0")
        self.db.executescript(f"PRAGMA synchronous = OFF; {schema}")

    def ask(self, sql, types="", stamp=None):
        """The verdict, how long to keep it, the stamp and the report."""
        [[answer]] = self.db.execute("SELECT rat_guard(?, ?, ?)", (sql, types, stamp))
        head, report = answer.split("\n", 1)
        return [*head.split(" "), report]

    def test_twins_in_a_transaction_that_has_no_lock(self):
        self.open(checked_statements.SCHEMA)
        for number in range(300):
            self.ask("BEGIN")
            self.db.execute("BEGIN")
            right, wrong = checked_statements.twins(f"{SEED} {number}", depth=1 + number % 4)
            self.assertEqual(self.ask(right, checked_statements.TYPES)[0], "pass", right)
            self.other.executescript("BEGIN EXCLUSIVE; COMMIT")
            self.assertIn(self.ask(wrong, checked_statements.TYPES)[0], ["query", "write"], wrong)
            self.db.execute("ROLLBACK")

    def test_verdicts_and_how_long_they_hold(self):
        self.open(SHOP)
        for sql, expected in {
                "SELECT sum(quantity) FROM line": ["pass", "stamp"],
                "SELECT sum(price) FROM line": ["query", "stamp"],
                "DELETE FROM line WHERE price > 5": ["write", "stamp"],
                "DELETE FROM line WHERE price > 5 /* inexact */": ["pass", "always"],
                "SELECT 5": ["pass", "always"],
                "SELECT rat(5) + 1": ["query", "always"],
                "SELECT * FROM missing": ["pass", "never"],
                "BEGIN": ["pass", "next"],
                "DROP TABLE line": ["pass", "change"],
                "ROLLBACK TO s": ["pass", "change"]}.items():
            verdict, keep, _, report = self.ask(sql)
            self.assertEqual([verdict, keep], expected, sql)
            self.assertEqual("misreads" in report, verdict != "pass", sql)

    def test_the_stamp_changes_with_the_schema_alone(self):
        self.open(SHOP + "CREATE VIEW v AS SELECT quantity AS x FROM line")
        query = "SELECT sum(x) FROM v"
        stamp = self.ask(query)[2]
        self.other.executescript("DELETE FROM line")
        self.assertEqual(self.ask(query, stamp=stamp), ["pass", "stamp", stamp, ""])
        self.other.executescript("DROP VIEW v; CREATE VIEW v AS SELECT price AS x FROM line")
        self.assertEqual(self.ask(query, stamp=stamp)[0], "query")

    def test_a_write_in_a_transaction_that_the_guard_did_not_see_begin(self):
        for tail in ["); CREATE INDEX i ON t(x)", ", UNIQUE (x))",
                     ", PRIMARY KEY (x)) WITHOUT ROWID; CREATE INDEX i ON t(n, x)"]:
            self.open(f"CREATE TABLE t(n INTEGER, x RATIONAL BLOB {tail};"
                      "CREATE VIEW v AS SELECT x AS n, n AS x FROM t")
            self.db.execute("BEGIN")
            for sql, verdict in {
                    "UPDATE t SET n = n + 1 WHERE x > rat(5) AND n IN (SELECT x FROM v)": "pass",
                    "DELETE FROM main.t WHERE x > 5": "write",
                    'UPDATE OR IGNORE "T" SET x = x + 1': "write",
                    "INSERT INTO t VALUES (1, 2)": "write"}.items():
                self.assertEqual(self.ask(sql)[0], verdict, sql)
                self.other.executescript("BEGIN EXCLUSIVE; COMMIT")

    def test_twins_in_such_a_transaction_raise_no_false_alarm(self):
        self.open(checked_statements.SCHEMA)
        for number in range(300):
            self.db.execute("SELECT rat_guard(NULL, '', NULL)")
            self.db.execute("BEGIN")
            right, _ = checked_statements.twins(f"{SEED} {number}", depth=1 + number % 4)
            self.assertEqual(self.ask(right, checked_statements.TYPES)[0], "pass", right)
            self.db.execute("ROLLBACK")
