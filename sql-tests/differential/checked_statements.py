"""Random statements for rat_check, whose verdict is known from how they were built.

Every table and subquery has the columns id, s for stored numbers and p for plain values. A
statement is built right, but has places where a mistake could go. Building it again from the same
seed, with one of them chosen, gives its wrong twin.
"""

import random
import sqlite3
from contextlib import contextmanager

SCHEMA = """
PRAGMA foreign_keys = ON;
CREATE TABLE declared(id INTEGER PRIMARY KEY AUTOINCREMENT, s RATIONAL UNIQUE, p INTEGER);
CREATE TABLE indexed(id INTEGER PRIMARY KEY, p REAL CHECK (p >= 0), other BLOB,
                     s RATIONAL BLOB REFERENCES declared(s) ON UPDATE CASCADE ON DELETE SET NULL);
CREATE INDEX by_s ON indexed(s);
CREATE INDEX by_p ON indexed(p, s DESC);
CREATE TABLE sampled(id INTEGER PRIMARY KEY, s, p);
INSERT INTO sampled VALUES (1, NULL, 1), (2, rat('1/3'), 2);
CREATE TABLE keyed(p INT, next AS (p + 1), s RATIONAL, id INTEGER PRIMARY KEY) WITHOUT ROWID;
CREATE INDEX keyed_by_s ON keyed(s);
CREATE TEMP TABLE passing(s BLOB, id INTEGER PRIMARY KEY, p TEXT);
INSERT INTO passing VALUES (rat(-5), 1, 'a');
ATTACH ':memory:' AS aux;
CREATE TABLE aux.declared(p INTEGER, id INTEGER PRIMARY KEY, s RATIONAL UNIQUE);
CREATE VIEW viewed AS SELECT id, rat_neg(s) AS s, -p AS p FROM indexed;
CREATE TABLE log(s RATIONAL, p INTEGER);
CREATE TRIGGER logging AFTER UPDATE ON keyed WHEN new.s > old.s AND new.p > 0 BEGIN
  INSERT INTO log VALUES (max(old.s, new.s), old.p + new.next);
END;
"""
# With these, the planner also uses skip-scans and Bloom filters.
STATISTICS = """
ANALYZE main;
INSERT INTO sqlite_stat1 VALUES ('indexed', 'by_p', '100000 50000 2'), ('keyed', 'keyed', '900 1'),
                                ('declared', NULL, '2000000');
DROP INDEX by_s;
ANALYZE sqlite_master;
"""
TABLES = ["declared", "indexed", "sampled", "keyed", "passing", "aux.declared"]
TYPES = "blob,integer"

HAS_RETURNING = sqlite3.sqlite_version_info >= (3, 35)
JOINS = ["LEFT", "CROSS"] + (["RIGHT", "FULL"] if sqlite3.sqlite_version_info >= (3, 39) else [])

ORDERS = ["=", "<>", "<", "<=", ">", ">=", "IS", "IS NOT"]
FRAMES = ["", "ROWS 1 PRECEDING", "GROUPS BETWEEN 1 PRECEDING AND 1 FOLLOWING",
          "ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING EXCLUDE CURRENT ROW"]

# In these patterns S stands for a stored number, P for a plain value, and C for a condition.
STORED = ["rat_add({S}, {P})", "rat({P})", "rat_eval('a * b + c', {S}, {P}, {S})",
          "rat(ifnull({S}, 0))", "coalesce({S}, NULL, {S})", "CASE WHEN {C} THEN {S} ELSE {S} END",
          "CASE {S} WHEN {S} THEN {S} END", "max({S}, {S})", "min({S}, rat(1), {S})",
          "nullif({S}, {S})", "CAST({S} AS BLOB)", "+{S}", "likely({S})"]
PLAIN = ["({P} + {P})", "({P} & {P})", "abs({P})", "length({S})", "hex({S})", "typeof({S})",
         "quote({S})", "rat_sign({S})", "CAST({P} AS TEXT)", "printf('%s %s', {P}, rat_text({S}))",
         "max({P}, 1, {P})", "coalesce({P}, 0)", "CASE WHEN {C} THEN {P} ELSE 0 END", "({C})"]
CONDITIONS = ["{S} {ORDER} {S}", "{P} {ORDER} {P}", "{S} IS NULL", "{S} BETWEEN {S} AND {S}",
              "{S} IN ({S}, {S})", "{S} NOT IN (rat(1), rat(2), rat(3))", "{P} IN (1, 2, 3)",
              "({C} AND {C})", "({C} OR {C})", "NOT ({C})", "({S}, {P}) {ORDER} ({S}, {P})", "{P}",
              "({S}, {P}) IN (SELECT s, p FROM keyed)", "({P}, {S}) NOT IN (VALUES (1, rat(1)))"]

MISREAD_AS_PLAIN = ["({S} + {P})", "({P} - {S})", "({S} * {S})", "({S} / 2)", "({S} % 2)",
                    "(- {S})", "({S} & 1)", "({P} | {S})", "(~{S})", "({S} << 1)", "({S} || '')",
                    "CAST({S} AS REAL)", "CAST({S} AS TEXT)", "abs({S})", "round({S}, 2)",
                    "printf('%s %f', {P}, {S})", "printf('%f %s', {S}, 'a')", "upper({S})",
                    "(ifnull({S}, 0) + 1)", "hex(max({S}, 0))", "hex(min({P}, {P}, {S}))",
                    "hex(nullif({S}, 0))", "CASE {S} WHEN 1 THEN 2 END"]
MISREAD_AS_CONDITION = ["{S} {ORDER} {P}", "{P} {ORDER} {S}", "{S} {ORDER} 1.5", "{S} {ORDER} '1'",
                        "{S} BETWEEN rat(0) AND 5", "{S} IN (1, 2)", "{S} NOT IN (1, 2, 3)",
                        "{S} IN (rat(1), rat(2), 3)", "{P} IN (rat(1), rat(2), rat(3))", "NOT {S}",
                        "{S} IS TRUE", "({P}, {S}) < ({P}, {P})", "{S} LIKE '1%'",
                        "{S} IN (SELECT p FROM declared)", "{P} IN (SELECT s FROM indexed)"]


class Builder:
    def __init__(self, seed, mistake=None):
        self.random = random.Random(seed)
        self.mistake, self.places = mistake, 0
        self.is_evaluated, self.names = True, 0

    def goes_wrong(self):
        """Marks a place for a mistake, unless SQLite might leave it out of the program."""
        self.places += self.is_evaluated
        return self.is_evaluated and self.places - 1 == self.mistake

    @contextmanager
    def perhaps_unused(self):
        was, self.is_evaluated = self.is_evaluated, False
        yield
        self.is_evaluated = was

    def name(self):
        self.names += 1
        return f"t{self.names}"

    def fill(self, patterns, rows, depth):
        """One of the patterns, over the columns of some rows. R is a relation, and T its name."""
        depth -= 1
        parts = {"S": lambda: self.stored(rows, depth), "P": lambda: self.plain(rows, depth),
                 "C": lambda: self.condition(rows, depth), "R": lambda: self.relation(depth),
                 "ORDER": lambda: self.random.choice(ORDERS),
                 "JOIN": lambda: self.random.choice(JOINS),
                 "FRAME": lambda: self.random.choice(FRAMES), "T": lambda: rows[-1]}

        class Parts(dict):
            def __missing__(self, key):
                return parts[key]()
        return self.random.choice(patterns).format_map(Parts())

    def subquery(self, patterns, rows, depth):
        inner = self.name()
        return self.fill(patterns, [*rows, inner], depth)

    def stored(self, rows, depth):
        if depth <= 0 or self.random.random() < 0.4:
            return self.random.choice([f"{row}.s" for row in rows])
        if self.random.random() < 0.15:
            return self.subquery(["(SELECT {S} FROM {R} {T} WHERE {C})",
                                  "(SELECT max({T}.s) FROM {R} {T} WHERE {T}.s < {S})",
                                  "(SELECT rat_sum({T}.p) FROM {R} {T} WHERE {T}.s > ?1)"],
                                 rows, depth)
        return self.fill(STORED, rows, depth)

    def plain(self, rows, depth):
        if self.goes_wrong():
            return self.fill(MISREAD_AS_PLAIN, rows, depth)
        if depth <= 0 or self.random.random() < 0.4:
            return self.random.choice([f"{row}.{name}" for row in rows for name in ["p", "id"]]
                                      + ["?2", "2.5"])
        return self.fill(PLAIN, rows, depth)

    def condition(self, rows, depth):
        if self.goes_wrong():
            return self.fill(MISREAD_AS_CONDITION, rows, depth)
        if depth > 0 and self.random.random() < 0.15:
            return self.stored(rows, 0) + self.subquery(
                [" IN (SELECT {S} FROM {R} {T})", " NOT IN (SELECT {T}.s FROM {R} {T} WHERE {C})",
                 " >= ?1 AND (?2, rat(1)) IN (SELECT {T}.p, {T}.s FROM {R} {T})",
                 " > ?1 AND EXISTS (SELECT 1 FROM {R} {T} WHERE {T}.s = {S})"], rows, depth)
        return self.fill(CONDITIONS, rows, depth)

    def relation(self, depth):
        if depth <= 0 or self.random.random() < 0.3:
            return self.random.choice([
                *TABLES, "viewed", "(SELECT -n AS id, value AS s, fraction AS p FROM farey(5))",
                "(SELECT column1 AS id, column2 AS s, column3 AS p "
                "FROM (VALUES (1, rat(1), 2), (2, rat(2), 'a'), (3, NULL, 4)))"
            ])
        row = "SELECT {T}.id AS id, {S} AS s, {P} AS p FROM {R} {T}"
        with self.perhaps_unused():
            return "(" + self.subquery([
                row, row + " WHERE {C}", row + " ORDER BY {S} LIMIT 5", row + " LIMIT 5 OFFSET 1",
                row + " ORDER BY {T}.s NULLS LAST LIMIT 5", row + " ORDER BY {T}.p, 2 DESC LIMIT 5",
                row.replace("SELECT", "SELECT DISTINCT"), row + " GROUP BY {S}",
                f"{row} UNION ALL {row}", f"{row} UNION {row} ORDER BY 2", f"{row} EXCEPT {row}",
                f"{row} UNION ALL {row} ORDER BY 3, 2 LIMIT 9", f"{row} INTERSECT {row}",
                "SELECT count(*) AS id, max({T}.s) AS s, sum({T}.p) AS p FROM {R} {T} "
                "GROUP BY ifnull({T}.s, 0) HAVING rat_sum({T}.s) > rat(0)",
                "SELECT id, lag({T}.s) OVER w AS s, sum({T}.p) OVER w AS p FROM {R} {T} "
                "WINDOW w AS (PARTITION BY {T}.s ORDER BY {T}.p {FRAME})",
                "SELECT id, min({T}.s) OVER w AS s, first_value({T}.p) OVER w AS p FROM {R} {T} "
                "WINDOW w AS (ORDER BY {T}.s {FRAME})",
                "SELECT id, last_value({T}.s) OVER (ORDER BY {T}.p RANGE 1 PRECEDING) AS s, p "
                "FROM {R} {T}",
                "SELECT id, nth_value({T}.s, 2) OVER w AS s, lead({T}.p, 1, 0) OVER w AS p "
                "FROM {R} {T} WINDOW w AS (ORDER BY {T}.p DESC RANGE 2 PRECEDING)",
                "WITH c AS (" + row + " LIMIT 9) SELECT a.id, b.s, a.p FROM c a JOIN c b USING (s)",
                "WITH RECURSIVE c AS (" + row + " UNION SELECT id + 1, rat_neg(s), p FROM c "
                "WHERE s > rat(0) ORDER BY 2) SELECT * FROM c",
                "SELECT a.id, {T}.s, a.p FROM {R} a {JOIN} JOIN {R} {T} ON a.s = {T}.s AND {C}",
                "SELECT a.id, {T}.s, a.p FROM {R} a {JOIN} JOIN {R} {T} USING (id) "
                "WHERE {S} IN ({S}, (SELECT rat(1) WHERE {C})) OR {C}",
                "SELECT a.id, a.s, {T}.p FROM {R} a, {R} {T} WHERE a.s < {T}.s OR a.p = {T}.p",
            ], [], depth) + ")"

    def written(self, rows, depth):
        """A value for the column s."""
        return self.plain(rows, depth) if self.goes_wrong() else self.stored(rows, depth)

    def total(self, depth):
        if self.goes_wrong():
            return self.fill(["sum({S})", "avg(DISTINCT {S})", "total(ifnull({S}, 0))",
                              "group_concat({S})", "max(ifnull({S}, 0))", "rat_sum({S}) > 0",
                              "count(*) FILTER (WHERE {S})", "sum({S}) OVER (ORDER BY t.p {FRAME})",
                              "count(*) OVER (ORDER BY {S} RANGE 1 PRECEDING)"], ["t"], depth)
        return self.fill(["rat_sum(ifnull({S}, 0))", "count(DISTINCT ifnull({S}, 0))", "sum({P})",
                          "min({S}) > rat(0)", "count(*) FILTER (WHERE {C})",
                          "rat_avg('a * b', {S}, {P}) OVER (ORDER BY t.s {FRAME})"], ["t"], depth)

    def change(self, depth):
        table, kind = self.random.choice(TABLES), self.random.randrange(5)
        conflict = self.random.choice(["", "OR REPLACE", "OR IGNORE"])
        if kind == 0:
            return self.fill([f"DELETE FROM {table} AS t WHERE {{C}}"], ["t"], depth)
        if kind == 1:
            rows = [f"({i}, {'?2' if self.goes_wrong() else 'rat(5)'}, 6)"
                    for i in range(self.random.randint(1, 4))]
            return f"INSERT {conflict} INTO {table}(id, s, p) VALUES {', '.join(rows)}"
        if kind == 2:
            # SQLite 3.31 itself mistakes the columns of `excluded` after a generated one.
            rows = ["u"] if table == "keyed" else ["u", "excluded"]
            return (f"INSERT INTO {table} AS u(id, s, p) SELECT t.id, {self.written(['t'], depth)}"
                    + self.fill([", {P} FROM {R} t WHERE {C}", ", {P} FROM {R} t ORDER BY t.s"],
                                ["t"], depth)
                    + f" ON CONFLICT (id) DO UPDATE SET s = {self.written(rows, 1)}")
        rows, source = (["t", "f"], "FROM {R} f") if kind == 3 and HAS_RETURNING else (["t"], "")
        return (f"UPDATE {conflict} {table} AS t SET s = {self.written(rows, depth)}"
                + self.fill([f", p = {{P}} {source} WHERE {{C}}"], rows, depth))

    def statement(self, depth):
        kind = self.random.randrange(7)
        if kind < 3:
            returns = HAS_RETURNING and self.random.random() < 0.3
            return self.change(depth) + (" RETURNING p + 1, s > rat(0)" if returns else "")
        if kind == 3:
            return f"SELECT {self.total(depth)}" + self.fill(
                [" FROM {R} t", " FROM {R} t WHERE {C} GROUP BY t.p"], ["t"], depth)
        if kind == 4:
            return self.fill(["SELECT {S}, {P} FROM {R} a JOIN {R} b ON {C}"], ["a", "b"], depth)
        return self.fill(["SELECT {S}, {P} FROM {R} t WHERE {C}",
                          "SELECT DISTINCT ifnull({S}, 0), {P} FROM {R} t ORDER BY 1",
                          "SELECT {P} FROM {R} t WHERE {C} ORDER BY ifnull(t.s, 0) LIMIT 3"],
                         ["t"], depth)


def twins(seed, depth):
    """A right statement, and one with a single mistake."""
    builder = Builder(seed)
    right = builder.statement(depth)
    return right, Builder(seed, builder.random.randrange(builder.places)).statement(depth)
