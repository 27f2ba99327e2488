"""SQL gives the native answers, bytes and messages on each host."""

import unittest
from unittest import mock

import edges
import support
from contracts import test_docs
from exchange import Exchange
from platforms import outputs
from project import Host
from test_small_stack import DENSE_WORK, TOWER_WORK, nested, tower

# Each needs much memory, in the arena, in GMP, in an aggregate or in a table.
HUNGRY = [
    *(f"SELECT {work} FROM (SELECT algt('3^20000') a, algt('5^10000') b)" for work in DENSE_WORK),
    "SELECT length(algt_text(algt_factorial(20000))) = 77338",
    "SELECT rat_median(value) = rat('1/2') FROM farey(150)",
    "SELECT rat_sum(rat(1, value * (value + 1))) = rat('999/1000') FROM generate_series(1, 999)",
    "SELECT rat_eval('round(2^a, 3000)', '1/3') > rat('1.2599')",
    "SELECT rat_round(rat_ln(rat_exp(3, 20000), 20000), 9) = rat(3)",
    "SELECT count(*) = 1 FROM rat_check('SELECT sum(value) FROM farey(3)')",
    f"SELECT algt_pred(algt({tower(200)})) < algt({tower(200)})",
]


class OnHost(Exchange):
    maxDiff = None

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        host = Host(cls.__name__.lower())
        cls.addClassCleanup(host.close)
        cls.run_shell = host.run_shell

    def assert_as_native(self, statements):
        """Returns what each statement prints."""
        found, expected = (outputs(run, statements) for run in (self.run_shell, support.run_shell))
        self.assert_same(*([f"{each.get(sql)} from {sql[:200]}" for sql in statements]
                           for each in (found, expected)))
        return found

    def test_written_there_and_read_here(self):
        self.check_written_there_and_read_here(self.run_shell)

    def test_written_here_and_read_there(self):
        self.check_written_here_and_read_there(self.run_shell)

    def test_answers_at_the_edge_of_32_bits(self):
        statements = [f"SELECT {condition}" for condition in edges.truths()]
        found = outputs(self.run_shell, statements)
        self.assertEqual([], [(sql, found[sql]) for sql in statements if found[sql] != "1\n"][:20])

    def test_refusals_at_the_edge_of_32_bits(self):
        found = self.assert_as_native([f"SELECT length({call})" for call in edges.refusals()])
        self.assertEqual([], [sql for sql, printed in found.items() if "Error: " not in printed])

    def test_messages_and_columns_that_need_the_routines_we_supply(self):
        self.assert_as_native([
            "SELECT algt(-0.1)", "SELECT rat(1e20)", "SELECT rat(x'00ff10')",
            "SELECT rat(char(1, 8203))", "SELECT rat_eval('a +* 1', 2)",
            *(f"SELECT typeof(start), quote(start) FROM rat_series({start}, 9, 1) LIMIT 1"
              for start in ("-5", "2.5", "'1/3'", "rat(7)"))])

    def test_views_may_use_our_tables_in_an_untrusted_schema(self):
        self.assertEqual(self.run_shell("""PRAGMA trusted_schema = off;
            CREATE VIEW v AS SELECT fraction FROM farey(2); SELECT * FROM v;"""), "0\n1/2\n1\n")

    def test_the_deepest_values(self):
        depths = 99, 199, 299, 300, 301, 305, 379, 381, 400, 5000
        statements = [f"SELECT {work} FROM (SELECT algt({tower(depth)}) x)"
                      for work in TOWER_WORK for depth in (299, 300, 301, 305)]
        for call, *parts in [("hex(algt({}))", "2^", "2-1", ""),
                             ("algt_term(algt_from_term({}))", "C(", "T", ",T)"),
                             ("rat_text({})", "0+1*1^(", "3^10000*7^5000/7^5000", ")"),
                             ("rat_text(rat_eval({}, 2))", "1+1*(", "a", ")"),
                             ("rat_text(rat_sum({}, 2))", "abs(-", "a", ")"),
                             ("rat_text(rat_eval('round(' || {} || ', 9)', 2))", "sqrt(", "a", ")"),
                             ("{} COLLATE rational > '3'", "2^", "2", "")]:
            statements += [f"SELECT {call.format(nested(*parts, depth))}" for depth in depths]
        found = self.assert_as_native([*statements, "SELECT rat_text('2/4')"])
        self.assertIn("nest", "".join(found.values()))

    def test_running_out_of_memory(self):
        setup = """CREATE TABLE t(x); CREATE INDEX by_square ON t(rat_mul(x, x));
                   INSERT INTO t VALUES ('1/3');\n"""
        spares = [int(12_000 * 1.6**step) for step in range(12)]
        queries = "".join(f"{sql};\n" for sql in HUNGRY)
        _, *rounds, after = self.run_shell(
            setup + "".join(f".spare {spare}\n.print --\n{queries}" for spare in spares) + """.spare
.print --
INSERT INTO t VALUES ('1/2'); PRAGMA integrity_check; SELECT rat_text(rat_sum(x)) FROM t;
""").split("--\n")
        for sql, *answers in zip(HUNGRY, *map(str.splitlines, rounds), strict=True):
            self.assertEqual(set(answers), {"1", "Error: out of memory"}, sql)
            self.assertEqual(answers[-1], "1", sql)
        self.assertEqual(after, "ok\n5/6\n")


class WholeSuites(OnHost):
    def test_shell_scripts(self):
        for path in sorted(support.ROOT.glob("sql-tests/shell/*.sql")):
            with self.subTest(path.name):
                self.assertEqual(path.with_suffix(".expected").read_text(encoding="utf-8"),
                                 self.run_shell(path.read_text(encoding="utf-8")))

    def test_the_collation_takes_the_same_texts_for_numbers(self):
        """Its limit on memory must not depend on a pointer's size. 1.1.0 draws the line here."""
        is_number = "'((2^({}*2^100)+1)/(2^(2^100)-1))^0' < '' COLLATE rational".format
        self.assertEqual(self.run_shell(f"SELECT {is_number(114245)}, {is_number(114246)};"),
                         "1|0\n")

    def test_examples(self):
        for page in test_docs.PAGES:
            with self.subTest(page.name), mock.patch.object(test_docs, "run_shell", self.run_shell):
                text = test_docs.read(page)
                self.assertEqual(test_docs.examples(text)[1], test_docs.run_examples(text))


class Node(OnHost, unittest.TestCase):
    """The newer SQLite."""


class Older(WholeSuites, unittest.TestCase):
    """The older SQLite, in Node."""


class Page(OnHost, unittest.TestCase):
    """Chromium's main thread."""


class Worker(WholeSuites, unittest.TestCase):
    """A worker in Chromium, which has less stack."""
