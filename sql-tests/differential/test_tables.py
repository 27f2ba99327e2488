"""The table-valued functions, against ordinary tables and models in Python."""

import itertools
import math
import random
from fractions import Fraction

from differential.table_case import IS_RECENT, TableTest

COMPARISONS = ["=", "<", "<=", ">", ">="]


def calkin_wilf(n):
    num = den = 1
    for bit in bin(n + 1)[3:]:
        num, den = (num + den, den) if bit == "1" else (num, num + den)
    return Fraction(num, den)


def calkin_wilf_signed(n):
    if n == 0:
        return Fraction(0)
    return -calkin_wilf(n // 2) if n % 2 else calkin_wilf(n // 2 - 1)


MODELS = {"calkin_wilf": calkin_wilf, "calkin_wilf_signed": calkin_wilf_signed}


def literal(value):
    if isinstance(value, bytes):
        return f"x'{value.hex()}'"
    return f"'{value}'" if isinstance(value, str) else str(value)


class CalkinWilfTest(TableTest):
    """In a query, {t} stands first for the virtual table and then for its ordinary twin."""

    def make_twin(self, name, indexes):
        self.db.executescript("""
            DROP TABLE IF EXISTS twin;
            CREATE TABLE twin(n INTEGER, num INTEGER, den INTEGER, fraction TEXT, value BLOB,
                              depth INTEGER)""")
        rows = [(*self.row_of(n, MODELS[name](n)), (n + 1).bit_length() - 1) for n in indexes]
        self.db.executemany("INSERT INTO twin VALUES (?, ?, ?, ?, ?, ?)", rows)
        return rows

    def assert_same(self, table, query):
        arrange = list if "ORDER BY" in query else lambda rows: sorted(rows, key=repr)
        expected = arrange(self.rows(query.format(t="twin")))
        sql = query.format(t=table)
        with self.subTest(sql):
            self.assertEqual(arrange(self.rows(sql)), expected)

    def assert_same_where(self, table, conditions):
        for condition in conditions:
            self.assert_same(table, "SELECT n, num, den, fraction, value FROM {t} WHERE "
                             + condition)


class BoundedTables(CalkinWilfTest):
    ODD_VALUES = [
        "NULL", "0", "-1", "3", "3.0", "2.5", "-0.5", "-0.0", "1e999", "-1e999", "1e300", "'3'",
        "' 3 '", "'3.0'", "'2.5'", "'3e0'", "'+3'", "'03'", "'0x3'", "'3/2'", "'6/4'", "'-1/2'",
        "'1/0'", "''", "'abc'", "'3abc'", "'2^2'", "'3' || char(0)", "x''",
        "x'00'", "x'33'", "x'A1'", "x'A108'", "x'A8'", "x'A880'", "x'A9'", "x'B0FF'",
        "x'FF'", "rat(3)", "rat(0)", "rat(-3)", "rat('3/2')", "rat('2^63')", "rat('2^63+1/2')",
        "rat('2^128-1/2')", "rat('2^(2^100)')", "rat('1/2^(2^100)')", "9223372036854775807",
        "-9223372036854775808", "9223372036854775808", "9223372036854774784.0",
        "'9223372036854775807'", "'9223372036854775808'", "CAST(3 AS TEXT)", "CAST('3' AS REAL)"]

    def windows(self):
        spans = [(0, 40), (5, 20), (3**200, 3**200 + 8)]
        spans += [(2**k - 6, 2**k + 6) for k in (63, 64, 128)]
        for name, (first, last) in itertools.product(MODELS, spans):
            rows = self.make_twin(name, range(first, last + 1))
            columns = ["n", "num", "den", "fraction", "value"] + ["depth"] * (name == "calkin_wilf")
            yield f"{name}('{first}', '{last}')", columns, rows

    def test_every_type_of_right_hand_side(self):
        for table, columns, _ in self.windows():
            self.assert_same_where(table, (
                f"{column} {comparison} {value}" for column in columns
                for comparison in (COMPARISONS if column in ("n", "depth") else ["="])
                for value in self.ODD_VALUES))

    def test_numerator_with_denominator_of_every_type(self):
        self.make_twin("calkin_wilf_signed", range(41))
        self.assert_same_where("calkin_wilf_signed(0, 40)", (
            f"num = {num} AND den = {den}" for value in self.ODD_VALUES
            for num, den in [(value, 1), (value, 2), (-1, value), (value, value)]))

    def test_values_that_cannot_be_read_or_sought(self):
        for table, columns, _ in self.windows():
            self.assert_same_where(table, [
                f"{column} {comparison} x'{damaged}'" for comparison in COMPARISONS
                for column in {"n", "depth", "value"} & set(columns)
                for damaged in ("B1", "B1A180", "B1FF", "B1" * 400)])
            self.assert_same_where(table, [
                "fraction = '1e99999999999'", "fraction = '1e99999999999' COLLATE rational",
                "fraction IN ('3/2', '3^3^3^3')"])
        self.make_twin("calkin_wilf", range(41))
        for table in ("calkin_wilf(0, 40)", "(SELECT *, value FROM calkin_wilf WHERE n <= 40)"):
            self.assert_same_where(table, [f"value = rat('{'2^' * 303}2')"])

    def random_condition(self, rng, columns, rows, nesting=2):
        def value(column):
            if column not in ("num", "den") and rng.random() < 0.2:
                return rng.choice(self.ODD_VALUES)
            return literal(rng.choice(rows)[columns.index(column)])

        if nesting and rng.random() < 0.6:
            left, right = (self.random_condition(rng, columns, rows, nesting - 1) for _ in "lr")
            return f"({left} {rng.choice(['AND', 'OR'])} {right})"
        column, other = rng.choice(columns + ["n", "n"]), rng.choice(columns)
        comparison, row = rng.choice(COMPARISONS + ["IS", "<>"]), rng.choice(rows)
        return rng.choice([
            f"{column} {comparison} {value(column)}",
            f"{value(column)} {comparison} {column}",
            f"{column} BETWEEN {value(column)} AND {value(column)}",
            f"{column} IN ({value(column)}, {value(column)}, {value(column)})",
            f"({column}, {other}) {comparison} ({value(column)}, {value(other)})",
            f"(num = {literal(row[1])} AND den = {literal(row[2])})"])

    def test_random_queries(self):
        rng = random.Random(1)
        for table, columns, rows in self.windows():
            for _ in range(250):
                order = rng.choice(["n", "n DESC", "value", f"{columns[-1]} DESC, n",
                                    f"{columns[-1]} DESC, n DESC", f"{columns[-1]}, n"])
                limit = rng.choice(["", f"LIMIT {rng.randrange(6)} OFFSET {rng.randrange(4)}"])
                tail = rng.choice(["", f"ORDER BY {order} {limit}"])
                self.assert_same(table, f"SELECT {', '.join(columns)} FROM {{t}} WHERE "
                                 f"{self.random_condition(rng, columns, rows)} {tail}")

    def test_collations(self):
        self.db.create_collation("by_length", lambda a, b: len(a) - len(b))
        self.make_twin("calkin_wilf", range(41))
        self.assert_same_where("calkin_wilf(0, 40)", (
            f"{column} {comparison} {value} COLLATE {collation}"
            for column in ("fraction", "n", "value") for comparison in ("=", "<")
            for value in ("'3/2'", "'3/2  '", "'1.5'", "'6/4'", "'abc'", "'3'", "1.5", "0.2", "3")
            for collation in ("BINARY", "NOCASE", "RTRIM", "rational", "by_length")))

    def test_a_list_keeps_the_collation_of_its_subquery(self):
        if not IS_RECENT:
            self.skipTest("this SQLite compares with each member in turn, and without it")
        self.db.executescript("""
            CREATE TABLE v(s TEXT, r TEXT COLLATE rational);
            INSERT INTO v SELECT column1, column1 FROM (VALUES ('1.5'), ('3/2'), ('6/4'), ('3 '),
                (NULL), ('x'), ('0.25'), ('-2'), ('2/3'), ('1/3'), ('0.(3)'), ('5/3'))""")
        for name in MODELS:
            self.make_twin(name, range(300))
            for table, members, order in itertools.product(
                    [name, f"{name}(0, 299)"],
                    ["s", "r", "s COLLATE rational", "s COLLATE RTRIM", "s COLLATE NOCASE"],
                    ["", "AND n > 3 ORDER BY n", "AND n IN (3, 4, 9, 10) ORDER BY n DESC"]):
                self.assert_same_where(table, [f"fraction IN (SELECT {members} FROM v) {order}"])

    def test_joins_and_subqueries(self):
        self.db.executescript("""
            CREATE TABLE probe(i INTEGER, t TEXT, r REAL, b);
            INSERT INTO probe VALUES (3, '3', 3, 3), (7, '3/2', 2.5, '7'), (3, '07', -1, rat(2)),
                (NULL, NULL, NULL, NULL), (-1, 'x', 1e30, x'00'), (99, '2.0', 2, 2.0)""")
        for name in MODELS:
            self.make_twin(name, range(2, 31))
            table = f"{name}(2, 30)"
            for column, key in itertools.product(["n", "fraction", "value"], "itrb"):
                # Handing over an untyped list by members, SQLite gives it the column's affinity.
                if (column, key) != ("fraction", "b") or IS_RECENT:
                    self.assert_same_where(table, [f"{column} IN (SELECT {key} FROM probe)"])
                for join, on in itertools.product(["JOIN", "LEFT JOIN", "CROSS JOIN"], [
                        f"{column} = {key}", f"{column} > {key}", f"num = {key} AND den = 1",
                        f"{column} = {key} OR n = i + 1"]):
                    self.assert_same(table, f"SELECT probe.*, n FROM probe {join} {{t}} ON {on}")
            for query in [
                    "SELECT min(n), max(n), count(*) FROM {t}",
                    "SELECT max(n) FROM {t} WHERE n < 9",
                    "SELECT DISTINCT den FROM {t}",
                    "SELECT n, count(*) FROM {t} GROUP BY n ORDER BY n DESC",
                    "SELECT n FROM {t} WHERE n > den ORDER BY n LIMIT 3 OFFSET 2",
                    "SELECT n FROM {t} WHERE (n, den) > (3, 5) ORDER BY n LIMIT 3 OFFSET 1",
                    "SELECT n FROM {t} UNION ALL SELECT n FROM {t} LIMIT 4 OFFSET 27",
                    "SELECT a.n, b.n FROM {t} a, {t} b WHERE a.num = b.den AND a.den = b.num",
                    "SELECT a.n, b.n FROM {t} a LEFT JOIN {t} b ON b.n = 2 * a.n ORDER BY a.n DESC",
                    "SELECT n, i FROM {t} LEFT JOIN probe ON n = i",
                    "SELECT (SELECT n FROM {t} WHERE n < i ORDER BY n DESC LIMIT 1) FROM probe",
                    "SELECT n FROM {t} WHERE (num, den) IN (VALUES (1, 2), (3, 2), (2, 4))",
                    "SELECT n, sum(num) OVER (ORDER BY n DESC) FROM {t}"]:
                self.assert_same(table, query)

    def test_groups_by_depth(self):
        self.make_twin("calkin_wilf", range(41))
        for query in ["SELECT DISTINCT depth FROM {t} ORDER BY depth DESC",
                      "SELECT depth, sum(n) FROM {t} GROUP BY depth ORDER BY depth DESC",
                      "SELECT depth, n FROM {t} GROUP BY depth, n ORDER BY depth DESC, n",
                      "SELECT depth, n FROM {t} GROUP BY depth, n ORDER BY depth, n DESC",
                      "SELECT max(depth) FROM {t}"]:
            self.assert_same("calkin_wilf(0, 40)", query)


class EndlessTables(CalkinWilfTest):
    """The twin has every row that these queries can match, and the virtual table must end."""

    def test_seeks(self):
        for name in MODELS:
            self.make_twin(name, range(300))
            self.assert_same_where(name, (condition + order for condition in [
                "n = 7", "n IS 7", "n < 7", "n <= 7.5", "7 > n", "n < '7'", "n = -1", "n < 0",
                "n = NULL", "n > NULL", "n = 2.5", "n = 'abc'", "n = rat(3)", "n > x'FF'",
                "n BETWEEN 5 AND 9", "n BETWEEN 9 AND 5", "n > 3 AND n >= 5 AND n < 50 AND n < 9",
                "n IN (9, 2, 2, 200, NULL, -4)", "n IN (SELECT n FROM twin WHERE den = 3)",
                "n = 3 OR n = 8", "n < 2 OR n BETWEEN 7 AND 9", "n = 3 OR fraction = '3/2'",
                "n < 20 AND den > num", "value = rat('3/5')", "value = rat('-3/5')",
                "value = rat(0)", "value = 3", "value = '3/5'", "value = x'00'",
                "value IN (rat(2), rat('1/3'), 5)", "fraction = '3/5'", "fraction = '-3/5'",
                "fraction = '6/10'", "fraction = 3", "fraction = 'abc'", "fraction = '1/0'",
                "n = x'B1'", "fraction = '1e99999999999'",
                "fraction IN ('1/2', '3', '0')", "fraction = '0.6' COLLATE rational",
                "num = 3 AND den = 5", "num = -3 AND den = 5", "num = 3 AND den = -5",
                "num = 6 AND den = 10", "num = 0 AND den = 1", "num = 1 AND den = 0",
                "num = '3' AND den = 5.0", "(num, den) = (3, 5)",
                "num IN (1, 2, 3) AND den IN (2, 3)",
            ] for order in ("", " ORDER BY n", " ORDER BY n DESC", " ORDER BY value")))

    def test_seeks_by_depth(self):
        self.make_twin("calkin_wilf", range(255))
        self.assert_same_where("calkin_wilf", (condition + order for condition in [
            "depth = 0", "depth = 4", "depth < 3", "depth <= 2.5", "depth = -1", "depth = '3'",
            "depth = 'abc'", "depth BETWEEN 2 AND 4", "depth IN (5, 1)", "depth > 2 AND n < 20",
            "depth >= 2 AND depth < 4", "depth = 1 OR n = 20", "depth = 3 AND n > 9",
        ] for order in ("", " ORDER BY n", " ORDER BY n DESC", " ORDER BY depth DESC, n")))

    def test_lower_bounds_skip_ahead(self):
        for name, first in itertools.product(MODELS, [10**15, 2**63 - 2, 2**128 - 2]):
            self.make_twin(name, range(first, first + 9))
            bound = literal(self.integer_column(first))
            self.assert_same_where(name, [f"n >= {bound} LIMIT 5",
                                          f"n > {bound} ORDER BY n LIMIT 3 OFFSET 2"])
            self.assert_same(f"{name}('{first}')", "SELECT n, fraction FROM {t} LIMIT 9")

    def test_both_ends_of_deep_levels(self):
        for depth in (62, 63, 64, 127, 128, 129, 1000):
            level = f"SELECT fraction FROM calkin_wilf WHERE depth = {depth} ORDER BY n"
            self.assertEqual(self.rows(f"{level} LIMIT 2"),
                             [(f"1/{depth + 1}",), (f"{depth + 1}/{depth}",)])
            self.assertEqual(self.rows(f"{level} DESC LIMIT 1"), [(str(depth + 1),)])

    def test_inner_side_of_a_join(self):
        self.db.executescript("""
            CREATE TABLE probe(i, j, text);
            INSERT INTO probe VALUES (3, 2, '3/2'), (2, 4, '2/4'), (-1, 3, '-1/3'), (1, 5, '1/5'),
                                     (NULL, NULL, NULL)""")
        for name in MODELS:
            self.make_twin(name, range(300))
            conditions = ["n = i", "n < i", "n BETWEEN i AND j", "n IN (i, j)", "fraction = text",
                          "value = rat(text)", "num = i AND den = j", "n = i OR fraction = text"]
            conditions += ["depth = j", "depth <= i"] * (name == "calkin_wilf")
            for tables, on, order in itertools.product(
                    ["probe JOIN {t}", "{t} JOIN probe", "probe LEFT JOIN {t}"], conditions,
                    ["", "ORDER BY n, i", "ORDER BY n DESC, i"]):
                self.assert_same(name, f"SELECT n, i FROM {tables} ON {on} {order}")
            for query in [
                    "SELECT a.n, b.n FROM {t} a, {t} b WHERE a.n < 9 AND b.n = 2 * a.n + 1",
                    "SELECT a.n, b.n FROM {t} b, {t} a WHERE a.n < 9 AND b.value = a.value",
                    "SELECT n FROM {t}, probe WHERE fraction = text ORDER BY n LIMIT 10",
                    "SELECT n FROM {t}, probe WHERE n < i ORDER BY n",
                    "SELECT max(n) FROM {t} WHERE n < 50"]:
                self.assert_same(name, query)

    def test_giant_indexes(self):
        self.assertEqual(
            self.rows("SELECT algt_text(n), fraction, depth FROM calkin_wilf('2^136279841-2') "
                      "LIMIT 3"),
            [("2^136279841-2", "136279841", 136279840), ("2^136279841-1", "1/136279842", 136279841),
             ("2^136279841", "136279842/136279841", 136279841)])
        for order in ("ASC", "DESC"):
            self.assertEqual(self.rows(f"""
                SELECT count(*), sum(value = cw_decode(n)), sum(rat(num, den) = value) FROM (
                  SELECT *, value FROM calkin_wilf('2^(2^100)-9', '2^(2^100)+9') ORDER BY n {order}
                  LIMIT 99)"""), [(19, 19, 19)])
        self.assertEqual(self.rows("SELECT algt_text(n), algt_text(depth) FROM calkin_wilf "
                                   "WHERE num = 1 AND den = rat('2^100+1')"),
                         [("2^(2^100)-1", str(2**100))])

    def test_descending_needs_a_bound(self):
        self.assert_refused("calkin_wilf ORDER BY n DESC", "^calkin_wilf: descending order needs")

    def test_sorting_needs_a_bound(self):
        if not IS_RECENT:
            self.skipTest("this SQLite does not tell sorting from DISTINCT")
        for ending in ("ORDER BY value LIMIT 5", "WHERE n > 9 ORDER BY den, n", "GROUP BY den"):
            self.assert_refused(f"calkin_wilf {ending}", "^calkin_wilf: sorting or grouping needs")

    def test_what_needs_no_sorting_needs_no_bound(self):
        for query in ["SELECT DISTINCT den FROM calkin_wilf LIMIT 3",
                      "SELECT depth + 1 FROM calkin_wilf GROUP BY depth LIMIT 3",
                      "SELECT n FROM calkin_wilf(1) ORDER BY depth, n LIMIT 3"]:
            self.assertEqual(self.rows(query), [(1,), (2,), (3,)])


class Arguments(TableTest):
    def test_visible_columns(self):
        for table, extra in [("calkin_wilf", ["depth"]), ("calkin_wilf_signed", []),
                             ("rat_series(0, 1)", []), ("farey(1)", []),
                             ("rat_convergents(1)", ["term"]), ("rat_split(1, 1)", [])]:
            cursor = self.db.execute(f"SELECT * FROM {table} LIMIT 0")
            self.assertEqual([column[0] for column in cursor.description],
                             ["n", "num", "den", "fraction"] + extra)

    def test_there_is_no_rowid(self):
        for ending in ("WHERE rowid = 1", "ORDER BY rowid"):
            self.assert_refused(f"farey(3) {ending}", "no such column: rowid")

    def test_any_form_of_a_number(self):
        for name, model in MODELS.items():
            for arguments in ["3, 5", "'3', 5.0", "rat(3), '10/2'", "'2^2-1', '0x5'"]:
                self.assert_yields(f"{name}({arguments})", map(model, [3, 4, 5]), first=3)
            self.assert_yields(f"{name}(5, 3)", [])

    def test_long_scans(self):
        for name, model in MODELS.items():
            for first in (0, 4**44 // 3, 4**45 // 3, 4**46 // 3, 4**92 // 3):
                self.assert_yields(f"{name}('{first}', '{first + 500}')",
                                   map(model, range(first, first + 501)), first)

    def test_from_another_table(self):
        self.db.executescript("CREATE TABLE t(k); INSERT INTO t VALUES (3), (NULL), (1), (3)")
        for table, count in [("calkin_wilf(1, k)", 7), ("calkin_wilf_signed(k, 3)", 5),
                             ("rat_series(0, 1, rat(1, k))", 10), ("farey(k)", 12),
                             ("rat_convergents(rat(1, k))", 5)]:
            for tables, unmatched in [(f"t, {table}", 0), (f"{table}, t", 0),
                                      (f"t LEFT JOIN {table}", 1)]:
                self.assertEqual(len(self.rows(f"SELECT n FROM {tables}")), count + unmatched)

    def test_as_constraints(self):
        for source, expected in [
                ("calkin_wilf WHERE start = 2 AND stop = 4", [2, 3, 4]),
                ("calkin_wilf WHERE start IN (2, 3) AND stop = 3", [2, 3, 3]),
                ("calkin_wilf WHERE (start = 1 AND stop = 2) OR (start = 2 AND stop = 3)",
                 [1, 2, 2, 3]),
                ("calkin_wilf(2, 4) WHERE start = 3", []),
                ("rat_series(0, 1, '1/4') WHERE n = 3 OR n < 1", [0, 3]),
                ('farey WHERE "order" IN (1, 2)', [0, 0, 1, 1, 2])]:
            with self.subTest(source):
                self.assertEqual(sorted(n for n, in self.rows(f"SELECT n FROM {source}")), expected)

    def test_a_withheld_argument_is_not_replaced_by_its_default(self):
        self.db.executescript("CREATE TABLE t(a); INSERT INTO t VALUES (2), (3)")
        for table, name in [("calkin_wilf(a, 4)", "start"), ("calkin_wilf(0, a)", "stop"),
                            ("rat_series(0, 4, a)", "step")]:
            with self.subTest(table):
                self.assert_refused(f"{table} CROSS JOIN t", f"the {name} argument is missing")

    def test_an_argument_reaches_the_branches_of_an_or(self):
        query = "SELECT n FROM calkin_wilf(3) WHERE n = 5 OR fraction = '3/2' OR n = 1"
        self.assertEqual(sorted(self.rows(query)), [(4,), (5,)])

    def test_missing_and_bad(self):
        for table, cause in [
                ("rat_series", "start argument is missing"),
                ("rat_series(1)", "stop argument is missing"),
                ("farey", "order argument is missing"),
                ("rat_convergents", "x argument is missing"),
                ("calkin_wilf(-1)", "not a natural number.*: -1"),
                ("calkin_wilf(0, '1/2')", "not a natural number.*: '1/2'"),
                ("calkin_wilf(18446744073709551616)", "already rounded"),
                ("calkin_wilf_signed(x'00')", "foreign or damaged BLOB: x'00'"),
                ("rat_series(0, 'ten')", "not a number: 'ten'"),
                ("rat_series(0, 1, 0)", "step must not be zero"),
                ("rat_series(0, 1e999)", "not a finite number"),
                ("farey(0)", "at least 1"),
                ("farey(3, 5)", "too many arguments: 5"),
                ("calkin_wilf(0, 10, 2)", "too many arguments: 2"),
                ("farey(2.5)", "not a natural number"),
                ("rat_convergents('1/0')", "division by zero")]:
            with self.subTest(table):
                self.assert_refused(table, f"^{table.split('(')[0]}: .*{cause}")
                self.assert_yields("farey(1)", [Fraction(0), Fraction(1)])


def series(start, stop, step):
    return [start + n * step for n in range(math.floor((stop - start) / step) + 1)]


def continued_fraction(x):
    while True:
        yield math.floor(x)
        if x.denominator == 1:
            return
        x = 1 / (x % 1)


def convergents(terms):
    num, den, last_num, last_den = 1, 0, 0, 1
    for term in terms:
        num, den, last_num, last_den = term * num + last_num, term * den + last_den, num, den
        yield Fraction(num, den)


class OtherTables(TableTest):
    def test_series(self):
        rng = random.Random(2)
        for bits in [2, 5, 31, 62, 63, 64, 128, 300] * 12:
            start, step = (Fraction(rng.choice([-1, 1]) * rng.randint(1, 2**bits),
                                    rng.choice([1, 6, rng.randint(1, 2**bits)])) for _ in "ab")
            stop = start + step * Fraction(rng.randint(-4, 24), 2)
            self.assert_yields(f"rat_series('{start}', '{stop}', '{step}')",
                               series(start, stop, step))

    def test_series_edges(self):
        self.assert_yields("rat_series(0, 1, 0.1)", [Fraction(n, 10) for n in range(11)])
        self.assert_yields("rat_series('1/2', 2)", [Fraction(1, 2), Fraction(3, 2)])
        self.assert_yields("rat_series(2, 1)", [])
        for start, step in [(2**63 - 3, 1), (3 - 2**63, -1), (-2**63, 2**62)]:
            self.assert_yields(f"rat_series({start}, '{start + 6 * step}', {step})",
                               [Fraction(start + n * step) for n in range(7)])
        self.assertEqual(self.rows("SELECT fraction FROM rat_series('2^(2^100)-1', '2^(2^100)+1')"),
                         [("2^(2^100)-1",), ("2^(2^100)",), ("2^(2^100)+1",)])

    def test_farey(self):
        for order in [*range(1, 13), 60]:
            self.assert_yields(f"farey({order})", sorted(
                {Fraction(num, den) for den in range(1, order + 1) for num in range(den + 1)}))
        for order in (2**31, 2**62, 2**63 - 1, 2**63, 2**64, 2**128 + 1):
            self.assert_yields(f"farey('{order}') LIMIT 4",
                               [Fraction(0)] + [Fraction(1, order - k) for k in range(3)])

    def test_farey_seeks_in_any_order(self):
        """At order 1000, the marks that a walk leaves have been thinned out on the way."""
        rng = random.Random(4)
        for order in (1, 2, 9, 23, 1000):
            rows = sorted((num / den, num, den) for den in range(1, order + 1)
                          for num in range(den + 1) if math.gcd(num, den) == 1)
            indexes = rng.choices(range(len(rows)), k=300) + [0, len(rows) - 1]
            picks = [(n, *rows[n][1:]) for n in indexes]
            self.db.executescript("DROP TABLE IF EXISTS pick; CREATE TABLE pick(i, p, q)")
            self.db.executemany("INSERT INTO pick VALUES (?, ?, ?)",
                                picks + [(len(rows), 1, order + 1)])
            for on in ("n = i", "value = rat(p, q)", "num = p AND den = q"):
                self.assertEqual(
                    self.rows(f"SELECT n, num, den FROM pick CROSS JOIN farey({order}) ON {on}"),
                    picks)

    def test_farey_of_a_vast_order(self):
        self.assert_yields(f"farey('2^100') WHERE n = {10**18}", [Fraction(1, 2**100 + 1 - 10**18)],
                           first=10**18)
        self.assert_refused("farey('2^100') WHERE n = algt('2^150')", "^farey: exceeds the limit")

    def test_rare_constraints(self):
        self.assert_yields("farey(5) WHERE n >= algt('2^100')", [])
        self.assert_yields("rat_series(0, 3) WHERE value = rat('1/2^(2^100)')", [])
        self.assertEqual(self.rows("SELECT term FROM rat_convergents('355/113') WHERE term > 3"),
                         [(7,), (16,)])
        self.assert_yields("rat_series(0, 3) WHERE stop > 2 AND n = 1", [Fraction(1)], first=1)

    def test_one_cursor_follows_its_arguments(self):
        self.db.executescript("""
            CREATE TABLE t(k, i);
            INSERT INTO t VALUES (7, 1), (7, 0), (7, 1), (5, 1), (NULL, 1), (5, 1), ('5', 1),
                ('6', 1), ('60', 1), (6.0, 1), (4.0, 1), (rat(4), 1), (rat(3), 1), (rat(3), 0)""")
        for table in ("farey({})", "rat_series({}, 99)", "rat_convergents(rat(2, {}))",
                      "rat_split(1, {})", "calkin_wilf(0, {})"):
            expected = [row for k, i in self.rows("SELECT k, i FROM t") for row in self.rows(
                f"SELECT fraction FROM {table.format('?')} WHERE n = ?", k, i)]
            self.assertEqual(len(expected), 13)
            self.assertEqual(self.rows(f"SELECT fraction FROM t CROSS JOIN {table.format('k')} "
                                       "ON n = i"), expected)

    def test_convergents(self):
        rng = random.Random(3)
        values = [calkin_wilf_signed(n) for n in range(64)]
        values += [Fraction(rng.randint(-2**above, 2**above), rng.randint(1, 2**below))
                   for above, below in itertools.product([8, 63, 64, 130, 400], repeat=2)]
        for x in values:
            terms = list(continued_fraction(x))
            self.assert_yields(f"rat_convergents('{x}')", convergents(terms))
            self.assertEqual(self.rows("SELECT term FROM rat_convergents(?)", str(x)),
                             [(self.integer_column(term),) for term in terms])

    def test_filters_and_order(self):
        for table in ["rat_series(3, -2, '-1/3')", "farey(7)", "rat_convergents('-3.14159265')",
                      "farey(70)", "rat_split(4, '[1, 2, 0, 4, 4, 1]')", "rat_split(-1, 7)"]:
            self.db.executescript(f"""
                DROP TABLE IF EXISTS twin;
                CREATE TABLE twin AS SELECT *, value FROM {table}""")
            for condition, order in itertools.product([
                    "1", "n = 3", "n > 2.5", "n < '4'", "n >= 99", "n BETWEEN 2 AND 5", "n < x''",
                    "n IN (5, 1, 99)", "n = 1 OR n > 4", "fraction = '1/3'", "value < rat('1/2')",
                    "num = 2 AND den = 3", "n = 2 OR den = 7", "num = 4 AND den = 6",
                    "value = rat('1/3')", "value IN (rat(1), rat(0), rat('1/71'), rat(-2), 1)",
                    "value = rat('2/3') AND n < 9", "value = rat('1/7') AND n > 900",
                    "value = rat('1/2') OR n IN (1400, 300)", "value = x'B1'", "n < x'B1'",
                    "value = rat('2^(2^100)')", "value = rat('1/2^(2^100)')"],
                    ["n", "n DESC", "value, n"]):
                query = f"SELECT n, fraction FROM {{}} WHERE {condition} ORDER BY {order}"
                self.assertEqual(self.rows(query.format(table)), self.rows(query.format("twin")),
                                 query.format(table))
