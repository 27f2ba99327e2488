"""A database written on one platform reads the same on another.

Each platform stores what every function makes of values at the edges of 32, 64 and 128 bits. The
build that `make test` holds to the models must store the same bytes, and refuse the same calls.
"""

import functools
import random
import sqlite3
import tempfile
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import support
from platforms import outputs

TRIES, GOOD_CALLS, BAD_CALLS = 400, 20, 3

# Between the small and the edges there is nothing, since a count of millions would be slow.
SMALL = [0, 1, 2, 3, 7, 10, 16, 33, 64, 200]
EDGES = [2**bits + step for bits in (31, 32, 33, 63, 64, 127, 128) for step in (-1, 0, 1, 15)]
NUMBERS = [*SMALL, *EDGES, -1, -2**31 - 1, -2**63, 10**18 + 9, 3**200, 7**1500,
           Fraction(1, 3), Fraction(-1999, 100), Fraction(2**32 + 1, 2**32 - 1),
           Fraction(123456789012345678901, 10**18), Fraction(3**90, 2**64)]
OTHERS = ["'2^2^32'", "'2^(2^32+5)-2^(2^31)+1'", "'2^2^100-1'", "'2^2^2^2^2^2^2'", "0.1", "-2.5",
          "'$1,234.50'", "'12 345,6 zł'", "'.'", "','", "'half_even'", "'C(T,C(T,T))'",
          "x'0102030405060708ff'", "algt_pack(4294967311)"]

TAKE_FORMULAS = {"rat_eval", "rat_sum", "rat_avg", "rat_product"}
FORMULAS = {2: "'a^2 - 1/3'", 3: "'round(a / b, 9)'", 4: "'a * (1 - b) + mod(c, a)'"}
OPTIONS = {("algt_from_bytes", 2): ["'little'"], ("algt_to_bytes", 3): ["'little'"],
           ("rat_from_bytes", 2): ["'little'"], ("rat_to_bytes", 3): ["'little'"],
           ("algt_term", 2): ["'B'"], ("rat_format", 4): ["'.'", "','"],
           ("rat_from_real", 2): ["'exact'"], ("rat_numeric", 2): ["'rounded'"],
           ("rat_exp", 3): ["'up'"], ("rat_ln", 3): ["'up'"], ("rat_log", 4): ["'up'"]}

SCHEMA = "CREATE TABLE result(call TEXT, value); CREATE INDEX by_value ON result(value);\n" + """
CREATE TABLE number(text TEXT COLLATE rational);
CREATE INDEX by_text ON number(text);
CREATE INDEX by_square ON number(rat_mul(text, text));
""" + "".join(f"INSERT INTO number VALUES ('{number}');\n" for number in NUMBERS)

READING = """
PRAGMA integrity_check;
SELECT call, typeof(value), hex(value) FROM result WHERE typeof(value) <> 'real' ORDER BY value, 1;
SELECT call, hex(rat_from_real(value)) FROM result
  WHERE typeof(value) = 'real' AND abs(value) < 1e999;
SELECT rat_text(text) FROM number ORDER BY text;
"""


def argument(chance):
    value = chance.choice(chance.choice([SMALL, EDGES, NUMBERS, OTHERS]))
    fits = isinstance(value, int) and abs(value) < 2**63
    return str(value) if fits or isinstance(value, str) else f"'{value}'"


def random_call(chance, name, count, is_scalar):
    arguments = [argument(chance) for _ in range(count)]
    if not is_scalar:
        arguments[0] = "column1"
    if name in TAKE_FORMULAS and count > 1:
        arguments = [FORMULAS[count], *arguments[:-1]]
    endings = OPTIONS.get((name, count), [])
    arguments[count - len(endings):] = endings
    call = f"{name}({', '.join(arguments)})"
    rows = ", ".join(f"({argument(chance)})" for _ in range(3))
    return call if is_scalar else f"(SELECT {call} FROM (VALUES {rows}))"


def sample_calls(db, name, count, kind):
    """Some calls of a function that succeed, and some that fail."""
    chance = random.Random(f"{name} {count}")
    good, bad = set(), set()
    for _ in range(TRIES):
        call = random_call(chance, name, count, kind == "s")
        try:
            db.execute(f"SELECT {call} IS NULL")
            good.add(call)
        except sqlite3.DatabaseError:
            bad.add(call)
        if len(good) == GOOD_CALLS:
            break
    return sorted(good), chance.sample(sorted(bad), min(len(bad), BAD_CALLS))


@functools.cache
def samples():
    with closing(sqlite3.connect(":memory:")) as plain, closing(support.connect()) as ours:
        listing = "SELECT name, narg, type FROM pragma_function_list WHERE narg <= 4"
        functions = set(ours.execute(listing)) - set(plain.execute(listing))
        # A formula takes any number of arguments.
        functions = {(name, count, kind) for name, narg, kind in functions
                     if name not in ("rat_check", "rat_guard")
                     for count in ([narg] if narg >= 0 else FORMULAS)}
        return {function: sample_calls(ours, *function) for function in sorted(functions)}


def writing():
    calls = [call for good, bad in samples().values() for call in good + bad]
    calls += [f"(SELECT rat_sum(value) FROM (SELECT value FROM calkin_wilf('{start}') LIMIT 5))"
              for start in EDGES]
    return [f"""INSERT INTO result SELECT '{call.replace("'", "''")}', {call}""" for call in calls]


class Database:
    def __init__(self, run_shell):
        self.folder = tempfile.TemporaryDirectory()
        self.path = Path(self.folder.name, "written.db")
        self.errors = outputs(
            lambda script: run_shell(f"BEGIN; {SCHEMA}{script}COMMIT;\n", self.path), writing())

    def read(self, run_shell):
        return run_shell(READING, self.path).splitlines()


class Exchange:
    """For a TestCase. Each `run_shell` is as support.run_shell, on the other platform."""

    @classmethod
    def setUpClass(cls):
        cls.native = Database(support.run_shell)
        cls.contents = cls.native.read(support.run_shell)

    def assert_same(self, found, expected):
        """A full diff of thousands of long lines would take minutes."""
        self.assertEqual([], [line[:300] for line in sorted(set(found) ^ set(expected))[:20]])
        self.assertTrue(found == expected, "the same lines, in another order")

    def test_the_sample_is_sound(self):
        self.assertEqual(self.contents[0], "ok")
        self.assertEqual([], [line for line in self.contents if line.startswith("Error")])
        self.assertEqual(len(self.native.errors), len(writing()))
        self.assertEqual([], [function for function, (good, _) in samples().items() if not good])

    def check_written_there_and_read_here(self, run_shell):
        database = Database(run_shell)
        self.assert_same(*([f"{error} in {sql}" for sql, error in each.errors.items()]
                           for each in (database, self.native)))
        self.assert_same(database.read(support.run_shell), self.contents)

    def check_written_here_and_read_there(self, run_shell):
        self.assert_same(self.native.read(run_shell), self.contents)
