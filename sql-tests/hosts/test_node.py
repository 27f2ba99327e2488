"""Node's better-sqlite3, whose SQLite is newer than the system's and plans queries differently."""

import json

from support import BUILD, EXTENSION
from workspace import HERE, WorkspaceTest

MODULES = str(BUILD / "hosts/node/node_modules")

TABLES = ["calkin_wilf(2, 70)", "calkin_wilf_signed(2, 70)", "rat_series(2, -1, '-1/6')",
          "farey(9)", "rat_split(9, '[2, 3, 0, 3, 8, 1, 1]')",
          "rat_convergents('3^40/7^22')",
          "calkin_wilf('9223372036854775805', '9223372036854775811')"]

CONDITIONS = [
    "1", "n = 5", "n IS 5", "n = '5'", "n = 5.5", "n = NULL", "n <> 5", "n > 5", "n >= 5.5",
    "n < 'x'", "n < x'00'", "n > 9223372036854775806", "n >= algt('9223372036854775809')",
    "n BETWEEN 4 AND 9", "n > 3 AND n > 6 AND n < 12", "n IN (9, 3, '4', 3.0, NULL, 500)",
    "n IN (SELECT den FROM farey(5))", "n = 3 OR n = 8", "n < 4 OR n > 66",
    "n = 3 OR fraction = '3/2'", "n < 6 OR (num = 1 AND den = 3)", "n > den",
    "(n, den) > (5, 2)", "(num, den) = (3, 2)", "(num, den) IN (VALUES (1, 3), (3, 2), (2, 4))",
    "num = '3' AND den = 2.0", "num = 1 AND den = 0", "num = 2", "fraction = '3/2'",
    "fraction = '6/4'", "fraction = 2", "fraction = 'x'", "fraction = '1.5' COLLATE rational",
    "fraction = '3/2 ' COLLATE RTRIM", "fraction IN ('1/3', '-1/2', '2')", "value = rat('2/3')",
    "value = '2/3'", "value = x'00'", "value > rat(1)", "value IN (rat(2), rat('1/3'), rat(-1))",
]
DEPTH_CONDITIONS = ["depth = 3", "depth > 4", "depth <= 2.5", "depth IN (4, 2)", "depth = 63",
                    "depth = 2 OR n = 40"]

QUERIES = [f"SELECT n, num, den, fraction, hex(value) FROM {{table}} WHERE {{condition}} {ending}"
           for ending in ("ORDER BY n", "ORDER BY n DESC", "ORDER BY n LIMIT 3 OFFSET 1",
                          "ORDER BY value DESC LIMIT 2 OFFSET 1")] + [
    "SELECT DISTINCT den FROM {table} WHERE {condition} ORDER BY den",
    "SELECT count(*), hex(min(n)), hex(max(n)) FROM {table} WHERE {condition}",
    "SELECT n FROM {table} WHERE {condition} UNION ALL SELECT n FROM {table} WHERE {condition} "
    "ORDER BY n LIMIT 4 OFFSET 2",
    "SELECT k, n FROM keys LEFT JOIN {table} ON n = k AND ({condition}) ORDER BY k, n",
    "SELECT k, n FROM keys JOIN {table} ON value = rat(k, 3) OR n = k WHERE {condition} "
    "ORDER BY k, n",
]


class Node(WorkspaceTest):
    def results(self, statements):
        return json.loads(self.command("node", HERE / "query.js", EXTENSION,
                                       stdin=json.dumps(statements), NODE_PATH=MODULES))

    def test_errors(self):
        self.assertEqual(self.results(["SELECT rat_div(1, 0)", "SELECT * FROM farey"]),
                         ["SQLITE_ERROR: rat_div: division by zero",
                          "SQLITE_ERROR: farey: the order argument is missing"])

    def test_endless_table_is_sought(self):
        cases = {"WHERE n = 1000000000000": ["1000000000000"],
                 "WHERE n IN (7, 2) ORDER BY n": ["2", "7"],
                 "WHERE n < 3 ORDER BY n DESC": ["2", "1", "0"],
                 "WHERE depth = 1": ["1", "2"],
                 "WHERE n = 9 OR fraction = '3/2' ORDER BY n": ["4", "9"],
                 "WHERE num = 3 AND den = 2": ["4"],
                 "WHERE value IN (SELECT value FROM farey(3)) ORDER BY n": ["0", "1", "3", "5"],
                 "JOIN (SELECT rat(3, 2) v) ON value = v": ["4"],
                 "ORDER BY n LIMIT 2 OFFSET 3": ["3", "4"]}
        results = self.results([f"SELECT n FROM calkin_wilf {case}" for case in cases])
        self.assertEqual(dict(zip(cases, results)), cases)

    def test_tables_answer_as_ordinary_ones(self):
        for table in TABLES:
            has_depth = table.startswith("calkin_wilf(")
            setup = ["CREATE TABLE keys AS SELECT column1 k FROM (VALUES (1), (4), (6), (99))",
                     "CREATE TABLE ordinary(n INTEGER, num INTEGER, den INTEGER, fraction TEXT, "
                     "value BLOB, depth INTEGER)",
                     "INSERT INTO ordinary SELECT n, num, den, fraction, value, "
                     f"{'depth' if has_depth else 'NULL'} FROM {table}"]
            virtual, ordinary = (
                [query.format(table=name, condition=condition) for query in QUERIES
                 for condition in CONDITIONS + (DEPTH_CONDITIONS if has_depth else [])]
                for name in (table, "ordinary"))
            results = self.results(setup + virtual + ordinary)
            self.assertEqual(results[:len(setup)], [[]] * len(setup))
            for sql, got, expected in zip(virtual, results[len(setup):], results[-len(ordinary):]):
                with self.subTest(sql):
                    self.assertIsInstance(expected, list)
                    self.assertEqual(got, expected)
