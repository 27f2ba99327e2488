"""Every limit refuses with SQLITE_TOOBIG and its name, and lets pass what is just within it."""

import os
import resource
import sqlite3
import unittest

from contracts.limit_cases import QUICKLY_ACCEPTED, REFUSED, repeated
from support import connect

ADDRESS_SPACE = 2 << 30
INSTRUMENTED = "INSTRUMENTED" in os.environ


class Limits(unittest.TestCase):
    def setUp(self):
        self.db = connect()
        self.addCleanup(self.db.close)
        # ASan reserves terabytes of address space.
        if not INSTRUMENTED:
            before = resource.getrlimit(resource.RLIMIT_AS)
            self.addCleanup(resource.setrlimit, resource.RLIMIT_AS, before)
            resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, before[1]))

    def refusal(self, expression):
        """Python raises DataError for SQLITE_TOOBIG alone."""
        with self.assertRaises(sqlite3.DataError) as raised:
            self.db.execute(f"SELECT {expression}").fetchall()
        self.assertEqual(self.db.execute("SELECT rat_text(rat_add(1, 0.5))").fetchone(), ("3/2",))
        return str(raised.exception)

    def test_refusals_name_a_limit(self):
        for expression, limits in REFUSED:
            # Running a whole work limit out takes many times longer in such a build.
            if INSTRUMENTED and len(limits) > 1:
                continue
            with self.subTest(expression):
                message = self.refusal(expression)
                self.assertTrue(message.startswith(expression.split("(")[0] + ": "), message)
                self.assertTrue(any(limit in message for limit in limits), message)

    def test_calls_just_within_a_limit_succeed(self):
        for condition in QUICKLY_ACCEPTED:
            with self.subTest(condition):
                self.assertEqual(self.db.execute(f"SELECT {condition}").fetchone(), (1,))

    def test_totals_and_tables_keep_the_limits(self):
        for query, limit in [
            ("rat_product(column1) FROM (VALUES ('1/3^5000000'), ('1/5^3500000'))", "denominator"),
            ("rat_product(column1) FROM (VALUES ('3^22000000'), ('5^15000000'))", "integer"),
            ("count(*) FROM rat_series(0, '2^(2^100)', 3)", "integer"),
            ("num FROM calkin_wilf(algt_pow(3, 20000000)) LIMIT 1", "denominator"),
        ]:
            with self.subTest(query):
                self.assertIn(limit, self.refusal(query))

    @unittest.skipUnless(hasattr(sqlite3.Connection, "setlimit"), "needs Python 3.11")
    def test_the_length_limit_of_the_connection(self):
        self.db.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, 1000)
        for expression in ["algt_pow(3, 6000)", "algt_pow(3, 40000000)", "algt_factorial(3000000)",
                           "algt_binomial(190000000, 11800000)", "algt_text('10^1000')",
                           "rat_decimal(1, 999)",
                           "algt_term(334, 'U')", "algt_dot('2^100-1')", "rat_decimal('1/1019')"]:
            with self.subTest(expression):
                self.assertIn("SQLITE_LIMIT_LENGTH", self.refusal(expression))
        fitting = "algt_text('10^999'), rat_decimal(1, 998), algt_term(333, 'U')"
        self.assertEqual([len(text) for text in self.db.execute(f"SELECT {fitting}").fetchone()],
                         [1000] * 3)

    @unittest.skipUnless(hasattr(sqlite3.Connection, "setlimit"), "needs Python 3.11")
    def test_the_length_limit_counts_only_the_result(self):
        # The period of 1/n is the order of ten: 20 * 101 for this n.
        n = (10**20 - 1) * 101
        expected = f"0.({(10**2020 - 1) // n:02020})"
        self.db.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, len(expected) + 1)
        self.assertEqual(self.db.execute(f"SELECT rat_decimal('1/{n}')").fetchone(), (expected,))

    def test_the_collation_treats_a_refused_number_as_other_text(self):
        texts = f"VALUES ('1e99999999999'), ('2'), ({repeated('9', 50)}), ('1a')"
        rows = self.db.execute(f"SELECT * FROM ({texts}) ORDER BY 1 COLLATE rational")
        self.assertEqual([text for text, in rows], ["2", "9" * 50, "1a", "1e99999999999"])
