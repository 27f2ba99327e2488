"""rat_check's verdicts: on seeded statements, and on cases written out by hand."""

import re
import sqlite3
import unittest

from differential import checked_statements
from differential.model_case import SEED
from support import ROOT, connect

SHOP = """
CREATE TABLE line(id INTEGER PRIMARY KEY, price RATIONAL, quantity INTEGER, v BLOB, note TEXT,
                  photo BLOB);
CREATE INDEX by_tax ON line(quantity, rat_mul(price, '20%') DESC);
INSERT INTO line VALUES (1, rat('19.99'), 3, rat(1), 'a', x'89504E47');
"""


class CheckCase(unittest.TestCase):
    maxDiff = None
    schema = SHOP

    def setUp(self):
        self.db = connect()
        self.addCleanup(self.db.close)
        self.db.executescript(self.schema)

    def findings(self, *arguments):
        marks = ", ".join("?" * len(arguments))
        return self.db.execute(f"SELECT * FROM rat_check({marks})", arguments).fetchall()

    def assert_right(self, *statements, types=None):
        for sql in statements:
            self.assertEqual(self.findings(sql, types), [], sql)

    def assert_wrong(self, *statements, types=None, saying=""):
        for sql in statements:
            messages = [message for _, message in self.findings(sql, types)]
            self.assertTrue(any(saying in message for message in messages), f"{sql}: {messages}")


class Seeded(CheckCase):
    schema = checked_statements.SCHEMA

    def test_twins(self):
        for number in range(1000):
            if number == 500:
                self.db.executescript(checked_statements.STATISTICS)
            right, wrong = checked_statements.twins(f"{SEED} {number}", depth=1 + number % 4)
            self.assert_right(right, types=checked_statements.TYPES)
            self.assert_wrong(wrong, types=checked_statements.TYPES)

    @unittest.skipUnless("FULL" in checked_statements.JOINS, "this SQLite has no FULL JOIN")
    def test_subqueries_that_are_run_in_place_and_also_called(self):
        """The code for a join's unmatched rows calls them, with other things in its registers."""
        self.db.executescript(checked_statements.STATISTICS)
        self.assert_right("""
            SELECT rat_sum(NULL) FROM (
              SELECT a.id, c.s, a.p FROM (
                SELECT a.id, b.s, a.p FROM (
                  SELECT a.id, a.s, z.p FROM indexed a, declared z WHERE a.s < z.s OR a.p = z.p) a
                FULL JOIN keyed b USING (id)
                WHERE b.s IN (NULL) OR (b.s, b.p) IN (SELECT s, p FROM keyed)) a
              FULL JOIN sampled c USING (id)
              WHERE nullif(c.s, NULL) IN (max(c.s, CAST(c.s AS BLOB)), (
                SELECT rat(1) WHERE c.s > ? AND EXISTS (
                  SELECT 1 FROM (SELECT a.id, d.s, a.p FROM keyed a RIGHT JOIN keyed d USING (id)
                                 WHERE d.s IN (NULL) OR d.s IN (NULL)) e WHERE e.s = c.s)))
              OR rat(2.5) IS NULL)
            WHERE s <= s GROUP BY p""")

    def test_the_table_of_opcodes_is_in_order_and_complete(self):
        table, idle = (ROOT / "ext/check/opcodes.c").read_text().split("idle_opcodes[]")
        names = re.findall(r'(?m)^    \{"(\w+)"', table)
        self.assertEqual(names, sorted(names))
        self.db.text_factory, listed = bytes, set()
        for number in range(300):
            for sql in checked_statements.twins(f"{SEED} {number}", depth=3):
                rows = self.db.execute("EXPLAIN " + re.sub(r"\?\d", "1", sql))
                listed |= {opcode.decode() for _, opcode, *_ in rows}
        self.assertEqual(listed - {*names, *re.findall(r"\w+", idle)}, set())


class Statements(CheckCase):
    def test_what_libraries_write(self):
        self.assert_wrong('UPDATE "line" SET "v" = ("line"."v" + ?)', saying="+ misreads")
        self.assert_wrong('SELECT SUM("t1"."v") FROM "line" AS "t1"', saying="write rat_sum(x)")
        self.assert_wrong("INSERT INTO [line] ([v]) VALUES (?)", types="real", saying="of line.v")
        self.assert_wrong("SELECT * FROM line WHERE v > ?", types="text", saying="a comparison")
        self.assert_wrong(
            "SELECT note FROM line GROUP BY note HAVING rat_sum('a/b', id, quantity) <> 0",
            "SELECT * FROM line WHERE price < (SELECT SUM(price) FROM line U0)",
            "SELECT rat_sum(price) AS label FROM line GROUP BY note HAVING label > 1")

    def test_messages_name_the_operation_the_number_and_the_remedy(self):
        for expression, operation, origin, remedy in [
                ("price * 2", "*", "line.price", "rat_mul(x, y)"),
                ("-rat_abs(id)", "-", "rat_abs()", "rat_neg(x)"),
                ("(SELECT avg(value) FROM farey(3))", "avg()", "farey.value", "rat_avg(x)"),
                ("CAST(v AS RATIONAL)", "CAST", "line.v", "rat_real(x)"),
                ("CASE WHEN price THEN 1 END", "a truth test", "line.price", "x <> rat(0)"),
                ("rat(5) < ifnull(price, 0)", "a comparison", "line.price", "rat() around"),
                ("ifnull(price, 0) > rat(5)", "a comparison", "line.price", "rat() around"),
                ("max(0, price)", "max()", "line.price", "rat() around"),
                ("count(*) OVER (ORDER BY price RANGE 1 PRECEDING)", "a RANGE offset", "line.price",
                 "ROWS")]:
            (place, message), = self.findings(f"SELECT {expression} FROM line")
            self.assertIsNone(place)
            self.assertTrue(message.startswith(f"{operation} misreads "), message)
            self.assertIn(origin, message)
            self.assertIn(remedy, message)

    def test_each_finding_is_given_once(self):
        self.assertEqual(len(self.findings("SELECT price + 1, price + 2, v + 1 FROM line")), 2)

    def test_seeks(self):
        self.assert_wrong("SELECT * FROM line WHERE id = rat(1)",
                          "SELECT * FROM line WHERE id > rat(1)",
                          "SELECT * FROM line WHERE quantity = 1 AND rat_mul(price, '20%') > 5",
                          "SELECT * FROM calkin_wilf WHERE value = 0.5",
                          "SELECT * FROM calkin_wilf WHERE value IN (1, 2, 3)",
                          "SELECT * FROM calkin_wilf WHERE fraction = rat(2)")
        self.assert_right("SELECT * FROM line WHERE quantity = 1 AND rat_mul(price, '20%') > v",
                          "SELECT * FROM calkin_wilf WHERE n = cw_encode('1/100') AND depth > 3",
                          "SELECT * FROM line, rat_split(v, 3), pragma_module_list WHERE name")

    def test_plain_values_may_go_into_our_functions(self):
        self.assert_right("SELECT rat_sum(ifnull(price, 0)) FROM line",
                          "WITH RECURSIVE r(x) AS (SELECT 0 UNION SELECT rat_add(x, 1) FROM r) "
                          "SELECT rat_text(x) FROM r")

    def test_other_blobs_and_functions_are_left_alone(self):
        self.db.create_function("mine", 1, lambda x: x)
        self.assert_right("SELECT photo || 'x', photo + 1, x'A1' > 5, mine(price) + 1 FROM line",
                          "SELECT algt_pack(5) || '', algt_to_bytes(5) = 'a'",
                          "UPDATE line SET photo = 'none', price = mine(1), v = x'A0'")

    def test_sql_that_looks_at_the_type_first(self):
        self.assert_right(
            "SELECT sum(CASE WHEN typeof(price) = 'blob' THEN rat_real(price) ELSE price END) "
            "FROM line",
            "SELECT CASE typeof(v) WHEN 'real' THEN round(v, 2) ELSE rat_text(v) END FROM line",
            "SELECT price * 100 FROM line WHERE typeof(price) IN ('integer', 'real')",
            "SELECT count(*) FROM line WHERE 'blob' <> typeof(price) AND price > 0")
        self.assert_wrong("SELECT * FROM line WHERE typeof(price) = 'blob' AND price > 0",
                          "SELECT * FROM line WHERE typeof(price) <> 'null' AND price > 0",
                          "SELECT * FROM line WHERE typeof(note) = 'text' AND price > 0",
                          "SELECT CASE typeof(v) WHEN 'real' THEN v END, abs(v) FROM line",
                          "SELECT sum(x) FROM (SELECT price x FROM line WHERE typeof(v) = 'blob' "
                          "GROUP BY note ORDER BY note LIMIT 3)")

    def test_types_that_are_bound_listed_or_mixed(self):
        self.assert_right(
            "UPDATE line SET price = rat(round(price, 2)) WHERE typeof(price) <> ?",
            "SELECT CASE WHEN typeof(v) = ? THEN rat_real(v) ELSE v + 0 END FROM line",
            "SELECT abs(price) FROM line WHERE typeof(price) IN ('integer', 'real', 'text')",
            "SELECT CASE typeof(x) WHEN 'blob' THEN rat_text(x) ELSE x || '' END "
            "FROM (SELECT price x FROM line UNION ALL SELECT note FROM line LIMIT 9)", types="text")
        self.assert_wrong(
            "SELECT abs(price) FROM line WHERE typeof(note) = ?",
            "SELECT abs(price) FROM line WHERE typeof(price) NOT IN ('integer', 'real', 'text')")

    def test_values_from_json_and_from_parts_of_text_are_plain(self):
        self.assert_wrong("UPDATE line SET price = substr(note, 2)")
        self.assert_right("UPDATE line SET price = substr(v, 1), v = substr(photo, 2)")
        if not self.db.execute("SELECT 1 FROM pragma_module_list WHERE name = 'json_each' "
                               "OR sqlite_version() >= '3.38'").fetchall():
            self.skipTest("this SQLite has no JSON")
        for sql in ("SELECT * FROM line WHERE price IN (SELECT {}(value) FROM json_each(?))",
                    "INSERT INTO line(price) SELECT {}(atom) FROM json_tree(?)",
                    "UPDATE line SET price = {}(json_extract(note, '$.price'))"):
            self.assert_wrong(sql.format(""))
            self.assert_right(sql.format("rat"))

    def test_an_audit_log_takes_every_type(self):
        trigger = "CREATE TRIGGER {} UPDATE ON line BEGIN INSERT INTO log({}) VALUES ({}); END"
        self.db.executescript("CREATE TABLE log(was, price BLOB);"
                              "INSERT INTO log VALUES (rat(1), rat(1))")
        self.assert_wrong(trigger.format("t", "price", "old.note"), "UPDATE log SET was = 0")
        self.assert_right(trigger.format("t", "was", "old.note"))
        self.db.execute(trigger.format("t", "was", "old.note"))
        self.assert_right("UPDATE line SET note = 'b'")

    def test_the_remedy_for_a_default_suits_a_table_that_has_rows(self):
        add = "ALTER TABLE line ADD tax RATIONAL NOT NULL DEFAULT "
        self.assert_wrong(add + "0", saying="SELECT quote(rat(x))")
        add += self.db.execute("SELECT quote(rat(0))").fetchone()[0]
        self.assert_right(add)
        self.db.execute(add)

    def test_an_empty_list_as_orms_write_it(self):
        query = "SELECT * FROM line WHERE price IN (SELECT 1 FROM (SELECT 1) WHERE {})"
        self.assert_right(query.format("1!=1"), query.format("0 = 1"))
        self.assert_wrong(query.format("1 = 1"), query.format("0 != 1"),
                          query.format("1!=1") + " OR price > 5")

    def test_whole_rows_copied_between_tables(self):
        self.db.executescript("CREATE TABLE old(x NUMERIC); CREATE TABLE new(x RATIONAL);"
                              "CREATE TABLE newer(x RATIONAL)")
        self.assert_wrong("INSERT INTO new SELECT * FROM old")
        self.assert_right("INSERT INTO newer SELECT * FROM new")

    def test_triggers_are_named(self):
        self.db.executescript("""
            CREATE TABLE total(sum RATIONAL);
            CREATE TRIGGER first AFTER DELETE ON line BEGIN UPDATE total SET sum = old.price; END;
            CREATE TEMP TRIGGER second BEFORE UPDATE ON total WHEN new.sum < 0 BEGIN
              SELECT RAISE(ABORT, 'overdrawn');
            END""")
        self.assertEqual([place for place, _ in self.findings("DELETE FROM line")], ["second"])

    def test_triggers_of_one_name_in_two_databases(self):
        self.db.execute("ATTACH '' AS a")
        for database, declared in [("main", "RATIONAL"), ("a", "REAL")]:
            self.db.executescript(f"""
                CREATE TABLE {database}.t(x {declared});
                CREATE TRIGGER {database}.same DELETE ON t BEGIN SELECT -old.x; END""")
        self.assert_wrong("DELETE FROM main.t")
        self.assert_right("DELETE FROM a.t", "DELETE FROM a.t WHERE x IN (SELECT id FROM line)",
                          "CREATE TEMP TRIGGER n DELETE ON a.t BEGIN SELECT -old.x; END")

    def test_indexes_on_expressions(self):
        for expression, is_known in [("(rat_neg(v))", True), ("rat_sign(v)", False),
                                     ("rat_neg(v) IS NULL", False)]:
            self.db.executescript(f"DROP INDEX by_tax; CREATE INDEX by_tax ON line({expression})")
            self.assertEqual(bool(self.findings(f"SELECT * FROM line WHERE ({expression}) = 1")),
                             is_known, expression)

    def test_a_view_may_convert_what_it_is_given(self):
        self.db.executescript("""
            CREATE VIEW entry AS SELECT price FROM line;
            CREATE TRIGGER enter INSTEAD OF INSERT ON entry WHEN new.price > 0 BEGIN
              INSERT INTO line(price) VALUES (rat(new.price));
            END;
            CREATE TRIGGER leave INSTEAD OF DELETE ON entry WHEN old.price BEGIN SELECT 1; END""")
        self.assert_right("INSERT INTO entry VALUES (5)")
        self.assert_wrong("DELETE FROM entry")

    def test_ten_times_a_large_query(self):
        def statement(last):
            columns = [f"CASE WHEN t{i % 60}.price > ?{i % 900 + 1} THEN (SELECT rat_sum(v) "
                       f"FROM line WHERE id = t0.id + {i}) ELSE t1.price END" for i in range(1500)]
            joins = [f"LEFT JOIN line t{i} ON t{i}.id = t{i - 1}.quantity" for i in range(1, 60)]
            return (f"SELECT {', '.join(columns)} FROM line t0 {' '.join(joins)} "
                    f"WHERE t0.v IN ({'rat(1), ' * 1000}{last}) ORDER BY 1")
        self.assert_right(statement("rat(2)"), types="blob," * 900)
        self.assert_wrong(statement("2"))
        rows = "INSERT INTO line(price, note) VALUES " + "(?1, 'a'), " * 10_000 + "(?2, 'b')"
        self.assert_right(rows, types="blob,blob")
        self.assert_wrong(rows, types="blob,real")


class Columns(CheckCase):
    schema = ""

    def kind_of(self, declared, *values):
        self.db.executescript(f"DROP TABLE IF EXISTS t; CREATE TABLE t(x {declared})")
        for value in values:
            self.db.execute(f"INSERT INTO t VALUES ({value})")
        return ("stored" if self.findings("SELECT x + 1 FROM t") else
                "plain" if self.findings("SELECT x > rat(1) FROM t") else "unknown")

    def test_by_type_and_first_values(self):
        for kind, declared, *values in [
                ("stored", "RATIONAL"), ("stored", "my_Rational(10, 2)", "5"),
                ("stored", "BLOB", "NULL", "rat(1)"), ("stored", "", "rat('2^(2^100)')"),
                ("stored", "NUM", "rat(1)"), ("stored", "", *["rat(1)"] * 8, "5"),
                ("plain", "TEXT COLLATE rational"), ("plain", "REAL", "1"), ("plain", "", "''"),
                ("unknown", "BLOB"), ("unknown", "", "NULL"), ("unknown", "", "rat(1)", "5"),
                ("unknown", "BLOB", "rat(1)", "x'A100'"), ("unknown", "BLOB", "x''"),
                ("unknown", "BLOB", "zeroblob(100000)"), ("unknown", "NUMERIC", "rat(1)"),
                ("unknown", "BLOB", *["NULL"] * 100, "rat(1)")]:
            self.assertEqual(self.kind_of(declared, *values), kind, (declared, values))

    def test_changes_of_values_and_schema_are_seen(self):
        self.assertEqual(self.kind_of("", "5"), "plain")
        for change, is_stored in [
                ("UPDATE t SET x = rat(x)", True), ("UPDATE t SET x = rat_int(x)", False),
                ("BEGIN; DROP TABLE t; CREATE TABLE t(x TEXT)", False),
                ("ROLLBACK; DROP TABLE t; CREATE TABLE t(x RATIONAL)", True),
                ("CREATE TEMP TABLE t(x INT)", False),
                ("DROP TABLE t; DROP TABLE t; ATTACH '' AS a; CREATE TABLE a.t(x INT)", False),
                ("DETACH a; ATTACH '' AS a; CREATE TABLE a.t(x RATIONAL)", True)]:
            for statement in change.split("; "):
                self.db.execute(statement)
            self.assertEqual(bool(self.findings("SELECT sum(x) FROM t")), is_stored, change)

    def test_odd_names_in_every_encoding(self):
        database, table, column = '"a ""b"', "[it's %s.é]", "`€ ``(x)`"
        for encoding in ["UTF-8", "UTF-16le", "UTF-16be"]:
            self.setUp()
            self.db.executescript(f"""
                PRAGMA encoding = '{encoding}'; CREATE TABLE first(x); ATTACH '' AS {database};
                CREATE TABLE {database}.{table}({column} CHECK ({column} <> 'é'),
                                                "check" DEFAULT 1);
                INSERT INTO {table} VALUES (rat(1), 2);
                CREATE TRIGGER {database}."ü; END" AFTER DELETE ON {table} BEGIN
                  SELECT abs(old.{column}), x'FF80';
                END""")
            self.assert_wrong(f"SELECT -{column} FROM {table}", saying="it's %s.é.€ `(x):")
            self.assertEqual(self.findings(f"DELETE FROM {table}")[0][0], "ü; END")
            self.assertEqual([place for place, _ in self.findings()], ["it's %s.é", "ü; END"])


class Arguments(CheckCase):
    def test_types_in_order(self):
        sql = "SELECT * FROM line WHERE quantity = ? AND price = ?"
        for types in [None, "", "integer", "integer,", "text,blob", ",null,text,text"]:
            self.assert_right(sql, types=types)
        for types in ["integer,integer", ",real", "blob, TEXT ,blob"]:
            self.assert_wrong(sql, types=types)

    def test_types_by_name(self):
        sql = "SELECT * FROM line WHERE quantity = :n AND price IN (@low, $high, :1)"
        self.assert_right(sql, types="low=blob,n=integer,other=real,hig=real")
        for types in ["low=real", "n=blob,high=text", "1=integer", "n=blob,,real"]:
            self.assert_wrong(sql, types=types)

    def test_several_statements(self):
        self.assert_wrong("BEGIN; PRAGMA x = ';'; ; SELECT 1; /* ; */ SELECT sum(price) FROM line")
        self.assert_wrong("SELECT ?; SELECT price > ? FROM line", types="blob,real")
        self.assert_right("BEGIN; CREATE TABLE t(x); PRAGMA user_version = 1; COMMIT; -- done")

    def test_nothing_to_check(self):
        self.assert_right(None, "", " ;; ", "-- sum(price)", "/* open", "COMMIT", "VACUUM",
                          "DROP TABLE line", "EXPLAIN SELECT sum(price) FROM line")

    def test_errors(self):
        for arguments, message in [
                (["SELECT * FROM nowhere"], "^no such table: nowhere$"),
                (["SELEC 1"], '^near "SELEC": syntax error$'),
                (["QUERY PLAN SELECT 1"], "syntax error"), (["SELECT 1; 'open"], "unrecognized"),
                (["SELECT 1\0; SELECT 2"], "^rat_check: .* NUL"),
                (["SELECT ?", "float"], "^rat_check: a type must be .*: 'float'$"),
                (["DROP INDEX by_tax; SELECT 1"], "^rat_check: cannot check what follows")]:
            with self.assertRaisesRegex(sqlite3.OperationalError, message):
                self.findings(*arguments)

    def test_statements_from_a_table(self):
        self.db.executescript("""CREATE TABLE q(sql);
            INSERT INTO q VALUES ('SELECT 1'), ('SELECT -price, -v FROM line'), (NULL)""")
        self.assertEqual(self.db.execute('SELECT q.rowid, "(sql)" = sql, "(types)", c.rowid '
                                         "FROM rat_check(q.sql) c, q").fetchall(),
                         [(2, 1, None, 0), (2, 1, None, 1)])


class Definitions(CheckCase):
    """Each is checked as a statement, and then made and checked as part of the schema."""

    def check_both_ways(self, template, right, wrong, place="x"):
        for expression, is_wrong in [(right, False), (wrong, True)]:
            sql = template.format(expression)
            self.assertEqual({place for place, _ in self.findings(sql)},
                             {None} if is_wrong else set(), sql)
            self.db.execute("BEGIN")
            self.db.execute(sql)
            self.assertEqual({place for place, _ in self.findings()},
                             {place} if is_wrong else set(), sql)
            self.db.execute("ROLLBACK")

    def test_conditions(self):
        for template in [
                "CREATE VIEW x(a) AS SELECT id FROM line WHERE {};",
                "CREATE TEMP VIEW IF NOT EXISTS x AS WITH c AS (SELECT {} FROM line) "
                "SELECT * FROM c",
                "CREATE UNIQUE INDEX x ON line(id) WHERE {}",
                "CREATE INDEX x ON line(id, ({}) DESC)",
                "CREATE TABLE x(a DECIMAL(10, 2), price RATIONAL NOT NULL CHECK ({}) -- CHECK (\n)",
                "CREATE TABLE main.x([price] RATIONAL, CONSTRAINT c CHECK (x.{}), UNIQUE (price))",
                "CREATE TABLE x(a AS ({}), price RATIONAL PRIMARY KEY) WITHOUT ROWID",
                "CREATE TABLE x(price RATIONAL, a INT GENERATED ALWAYS AS ({}) STORED)",
                "CREATE TABLE x(price RATIONAL CHECK (typeof(price) = 'blob' AND {}))",
                "CREATE TRIGGER x AFTER INSERT ON line WHEN new.{} BEGIN SELECT 1; END",
                'CREATE TRIGGER x UPDATE OF note ON main.line FOR EACH ROW BEGIN SELECT new.rowid; '
                "SELECT CASE WHEN \"OLD\".{} THEN RAISE(FAIL, 'no; (') END; END;",
                "CREATE TEMP TRIGGER x BEFORE DELETE ON line BEGIN "
                "UPDATE line SET v = old.v WHERE {}; END"]:
            self.check_both_ways(template, "price > rat(0)", "price > 0")

    def test_values_for_a_column(self):
        self.check_both_ways("CREATE TABLE x(a RATIONAL DEFAULT {}, b DEFAULT 0)", "(rat(0))", "0")
        self.check_both_ways("CREATE TABLE x(a RATIONAL DEFAULT {} NOT NULL)", "x'A0'", "-1.5")
        self.check_both_ways("CREATE TABLE x(n INT, a RATIONAL AS ({}))", "rat(n)", "n")
        self.check_both_ways("ALTER TABLE line ADD a RATIONAL DEFAULT {}", "NULL", "'0'", "line")
        self.check_both_ways("ALTER TABLE line ADD COLUMN a AS ({})", "rat_neg(v)", "-v", "line")

    def test_a_wide_table(self):
        columns = "".join(f"c{i} RATIONAL CHECK (c{i} > rat(0)), " for i in range(900))
        self.check_both_ways(f"CREATE TABLE x({columns} CHECK (c7 < {{}}))", "c8", "8")

    def test_create_table_as(self):
        self.assert_wrong("CREATE TABLE x AS SELECT price * quantity FROM line")
        self.assert_right("CREATE TABLE x AS SELECT price, 5 FROM line")

    def test_what_cannot_be_known(self):
        self.db.execute("ATTACH '' AS a")
        self.db.execute("CREATE TABLE a.line(price REAL)")
        for sql in ["CREATE TABLE loose(x NUMERIC CHECK (x IS NOT 1), y CHECK (y > 0))",
                    "ALTER TABLE loose RENAME TO free",
                    "CREATE VIEW early AS SELECT sum(x) FROM later",
                    "CREATE VIEW a.other AS SELECT sum(price) FROM line",
                    "CREATE TRIGGER a.t AFTER DELETE ON line BEGIN SELECT -price FROM line; END"]:
            self.assert_right(sql)
            self.db.execute(sql)
        self.assertEqual(self.findings(), [])
