"""What the planner makes of the tables, counted in steps of SQLite's virtual machine."""

import itertools
import sqlite3

from differential.table_case import IS_RECENT, TableTest

TICK = 20  # steps
FEW_STEPS = 600
IDS = (3, 7, 12)

# SQLite shows a virtual table only the first two of these, and only from 3.38.
LONG_STOPS = ["1e12", "'1e15'", ":stop", "(SELECT 1e12)", "algt('2^100')", "'2^100'"]


def both_orders(left, right, condition):
    return [f"{left} JOIN {right} ON {condition}", f"{right} JOIN {left} ON {condition}"]


class Plans(TableTest):
    def setUp(self):
        super().setUp()
        self.db.executescript("""
            CREATE TABLE t(id INTEGER PRIMARY KEY, q BLOB UNIQUE, level INTEGER UNIQUE);
            INSERT INTO t VALUES (3, rat(3), 0), (7, rat(7), 1), (12, rat(12), 2);
            CREATE TABLE u(id INTEGER PRIMARY KEY, q BLOB UNIQUE);
            INSERT INTO u SELECT n, value FROM rat_series(0, 4999)""")

    def statistics(self):
        """First as SQLite guesses the sizes, a million rows each, and then as they are."""
        yield "guessed"
        self.db.execute("ANALYZE")
        yield "analyzed"

    def assert_quick(self, sql, expected, steps=FEW_STEPS):
        ticks = itertools.count()
        self.db.set_progress_handler(lambda: next(ticks) * TICK > steps, TICK)
        with self.subTest(sql):
            try:
                rows = self.db.execute(sql, {"stop": 10**12}).fetchall()
            except sqlite3.OperationalError as error:
                self.fail(f"{error}, given {steps} steps")
            finally:
                self.db.set_progress_handler(None, 0)
            self.assertEqual(sorted(value for value, in rows), list(expected))

    def test_a_stop_or_a_bound_keeps_the_seeks_of_a_join(self):
        ranges = [("calkin_wilf", "1")] + [(f"calkin_wilf(0, {stop})", "1")
                                           for stop in LONG_STOPS + ["1e5"]]
        ranges += [("calkin_wilf", bound) for bound in (
            "n < 1e12", "n < :stop", "n BETWEEN 0 AND :stop", "n >= 0", "depth < 40",
            "depth < :stop", "stop = 1e12", "stop = :stop", "start = 0 AND stop = (SELECT 1e12)")]
        joins = {"n = id": IDS, "value = q": IDS, "num = id AND den = 1": IDS,
                 "n BETWEEN id AND id + 1": sorted(IDS * 2), "n < level": [7, 12, 12],
                 "depth = level": [3, 7, 7, 12, 12, 12, 12]}
        for _, (table, bound), on in ((state, *case) for state in self.statistics()
                                      for case in itertools.product(ranges, joins)):
            for join in both_orders("t", table, on):
                self.assert_quick(f"SELECT id FROM {join} WHERE {bound}", joins[on])

    def test_an_order_does_not_tempt_it_to_scan(self):
        for _ in self.statistics():
            for stop, order in itertools.product(LONG_STOPS, ["n", "n DESC", "n LIMIT 5", "id"]):
                for join in both_orders("t", f"calkin_wilf(0, {stop})", "n = id"):
                    self.assert_quick(f"SELECT id FROM {join} ORDER BY {order}", IDS)

    def test_the_other_tables_seek_on_n(self):
        for _ in self.statistics():
            for table, stop in itertools.product(
                    ["calkin_wilf_signed(0, {})", "rat_series(0, {})", "rat_series(0, {}, '1/3')",
                     "farey({})"], LONG_STOPS):
                for join in both_orders("t", table.format(stop), "n = id"):
                    self.assert_quick(f"SELECT id FROM {join}", IDS)

    def test_a_series_seeks_on_value(self):
        for statistics in self.statistics():
            stops = LONG_STOPS if statistics == "analyzed" else LONG_STOPS[:2] * IS_RECENT
            for stop in stops:
                for join in both_orders("t", f"rat_series(-1, {stop}, '1/2')", "value = q"):
                    self.assert_quick(f"SELECT n FROM {join}", [8, 16, 26])

    def test_a_short_range_leads_a_long_table(self):
        if not IS_RECENT:
            self.skipTest("this SQLite does not show how short the range is")
        for _ in self.statistics():
            for table, bound in [("calkin_wilf(0, 4)", "1"), ("calkin_wilf", "n < 5"),
                                 ("rat_series(0, 1, '1/4')", "1"), ("farey(3)", "1"),
                                 ("rat_split(1, 5)", "1"), ("rat_convergents('30/43')", "n < 5")]:
                for join in both_orders("u", table, "n = id"):
                    self.assert_quick(f"SELECT id FROM {join} WHERE {bound}", range(5))

    def test_series_from_a_table_look_their_values_up(self):
        for _ in self.statistics():
            for tables in itertools.permutations(["t", "rat_series(t.id, t.id + 1)", "u"]):
                self.assert_quick(f"SELECT u.id FROM {', '.join(tables)} WHERE u.q = value",
                                  [3, 4, 7, 8, 12, 13])

    def test_tables_that_walk_are_joined_in_linear_time(self):
        self.db.execute("CREATE TABLE shuffled AS SELECT id FROM u ORDER BY id * 7919 % 5003")
        for _ in self.statistics():
            for other in ("u", "shuffled"):
                for join in both_orders(other, "farey(300)", "n = id") + [
                        f"{other} CROSS JOIN farey(300) ON n = id"]:
                    self.assert_quick(f"SELECT id FROM {join}", range(5000), steps=300_000)
        fibonacci = "rat_convergents(cw_decode(algt_div('4^500', 3)))"
        for table in ("farey(200)", fibonacci):
            ((count,),) = self.rows(f"SELECT count(*) FROM {table}")
            self.assertGreater(count, 900)
            for join in both_orders(f"{table} a", f"{table} b", "b.n = a.n + 1"):
                self.assert_quick(f"SELECT a.n FROM {join}", range(count - 1), steps=40 * count)
        for join in both_orders("farey(100) a", "farey(200) b", "a.value = b.value"):
            self.assert_quick(f"SELECT a.n FROM {join}", range(3045), steps=300_000)

    def test_a_stop_keeps_the_branches_of_an_or(self):
        conditions = {"n < 3 OR n BETWEEN 10 AND 12": [0, 1, 2, 10, 11, 12],
                      "n = 5 OR n < 2 OR n IN (9, 20)": [0, 1, 5, 9, 20],
                      "n BETWEEN :stop - 1 AND :stop - 1 OR n = 4": [4, 10**12 - 1]}
        for table, stop, condition, order in itertools.product(
                ["calkin_wilf(0, {})", "rat_series(0, {})"], LONG_STOPS, conditions,
                ["", "ORDER BY n DESC"]):
            self.assert_quick(f"SELECT n FROM {table.format(stop)} WHERE {condition} {order}",
                              conditions[condition])

    def test_a_branch_of_an_or_is_priced_by_the_stop(self):
        conditions = ["n < abs(2) OR n = {}"] + ["n < 2 OR n >= {}"] * IS_RECENT
        for stop, condition in itertools.product([10**5, 10**9], conditions):
            self.assert_quick(f"SELECT n FROM calkin_wilf(0, {stop}) "
                              f"WHERE {condition.format(stop)}", [0, 1, stop])

    def test_a_bound_keeps_the_branches_of_an_or(self):
        for bound in ("n < 1e12", "n < :stop"):
            self.assert_quick(f"SELECT n FROM calkin_wilf WHERE {bound} "
                              "AND (n BETWEEN 1 AND 2 OR fraction = '3/2')", [1, 2, 4])

    def test_an_or_loses_no_argument(self):
        for source, condition, order in itertools.product(
                ["rat_series WHERE start = 0 AND stop = (SELECT 12) AND",
                 "rat_series(0) WHERE stop IN (SELECT 12) AND",
                 "rat_series(0, (SELECT 12)) WHERE",
                 "calkin_wilf WHERE stop = (SELECT 12) AND",
                 "calkin_wilf(0, 12) WHERE start = (SELECT 0) AND",
                 "calkin_wilf WHERE start = (SELECT 0) AND stop = 12 AND",
                 "t, rat_series(0, id) WHERE level + 0 = 2 AND",
                 "t, calkin_wilf(0, id) WHERE level + 0 = 2 AND",
                 "calkin_wilf(0, id), t WHERE level + 0 = 2 AND",
                 "rat_series(0, id), t WHERE level + 0 = 2 AND",
                 "rat_series, t WHERE start = 0 AND stop = id AND level + 0 = 2 AND"],
                ["n < 2 OR n = 10", "n < abs(2) OR n = abs(10)"], ["", "ORDER BY fraction"]):
            self.assert_quick(f"SELECT n FROM {source} ({condition}) {order}", [0, 1, 10])
