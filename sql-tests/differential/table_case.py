"""What the tests of the table-valued functions share."""

import itertools
import sqlite3
import unittest

from support import connect

STEP_BUDGET = 1_000_000

# From 3.38, SQLite shows a virtual table its literals, its IN lists and why an order is asked for.
IS_RECENT = sqlite3.sqlite_version_info >= (3, 38)


class TableTest(unittest.TestCase):
    def setUp(self):
        self.db = connect()
        self.addCleanup(self.db.close)

    def rows(self, sql, *parameters):
        """A scan that does not end is interrupted."""
        ticks = itertools.count()
        self.db.set_progress_handler(lambda: next(ticks) > STEP_BUDGET // 1000, 1000)
        return self.db.execute(sql, parameters).fetchall()

    def blob(self, number):
        return self.rows("SELECT rat(?)", str(number))[0][0]

    def integer_column(self, integer):
        return integer if -2**63 <= integer < 2**63 else self.blob(integer)

    def row_of(self, n, x):
        return (*map(self.integer_column, (n, x.numerator, x.denominator)), str(x), self.blob(x))

    def assert_yields(self, table, values, first=0):
        self.assertEqual(self.rows(f"SELECT n, num, den, fraction, value FROM {table}"),
                         [self.row_of(n, x) for n, x in enumerate(values, first)], table)

    def assert_refused(self, table, message):
        with self.assertRaisesRegex(sqlite3.DatabaseError, message):
            self.rows(f"SELECT * FROM {table}")
