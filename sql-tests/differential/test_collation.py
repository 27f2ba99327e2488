"""COLLATE rational: against Python's fractions, and against what earlier versions did."""

import os
import random
import resource
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import unittest
from contextlib import closing
from fractions import Fraction
from pathlib import Path

from support import BUILD, ROOT, connect

INSTRUMENTED = "INSTRUMENTED" in os.environ

# The greatest n for which version 1.0.0 took each of these for a number. They must never change.
BOUNDARIES = {
    "1e{}": 28903923, "-12345678e{}": 28903923, "1.25e{}": 28903925, "3" * 40 + "000e{}": 28903903,
    "123456789" * 30 + "e{}": 28903580, "1e-{}": 2526455, "-7e-{}": 2526456, "1e-{}%": 2526453,
    "12345678e-{}": 2526459, "0.(3)e-{}": 2526455, "1/3^{}": 5295207, "1/10^{}": 2526455,
    "3/2^{}": 8392705}
REPETITIONS = {
    ("", "2^", "2"): 303, ("", "2^", "3^5000"): 300, ("", "1^", "1"): 380,
    ("0x", "9", ""): 16778208}

# The same for version 1.1.0, where a single operation runs out of its budget. In the second, the
# memory of earlier operations has been given back by then.
GCD = "((2^({}*2^100)+1)/(2^(2^100)-1))^0"
BUDGET_BOUNDARIES = {
    GCD: 114245,
    "(2^(2^100)+1+3^1000000" + "*3" * 400 + ")*0+2^(2^200)+2^(2^300)+1/3+" + GCD: 114256}


def digits(rng, most):
    return "".join(rng.choices(rng.choice(["0123456789", "09", "01"]), k=rng.randint(1, most)))


def literal(rng, exponent):
    """Text, and its value over 10^exponent."""
    whole, decimals, period = (digits(rng, rng.choice([1, 2, 45])) for _ in range(3))
    text, value = whole, Fraction(int(whole))
    if rng.random() < 0.7:
        text, value = f"{whole}.{decimals}", Fraction(f"{whole}.{decimals}")
        if rng.random() < 0.3:
            text += f"({period})"
            value += Fraction(int(period), int("9" * len(period)) * 10**len(decimals))
    shift, sign = rng.randint(-3, 3), rng.choice([1, -1])
    return f"{'-' * (sign < 0)}{text}e{exponent + shift}", sign * value * Fraction(10)**shift


def notation(rng, depth=3):
    """Text, and its value, or None for one that is undefined."""
    if depth == 0:
        number = rng.choice([0, 1, 2, 3, 6, 10, 2**64 - 1])
        return str(number), Fraction(number)
    (left, x), (right, y) = (notation(rng, rng.randrange(depth)) for _ in "lr")
    operator = rng.choice("+-*/^")
    if operator == "^":
        right, y = rng.choice([("0", 0), ("2", 2), ("6/2", 3), ("1/2", None), ("-1", None)]
                              + [("3000", 3000)] * (left in ("2", "6")))
    if x is None or y is None or (operator == "/" and y == 0):
        value = None
    else:
        value = {"+": x.__add__, "-": x.__sub__, "*": x.__mul__, "/": x.__truediv__,
                 "^": x.__pow__}[operator](y)
    return f"({left}){operator}({right})", value


class CollationCase(unittest.TestCase):
    def setUp(self):
        self.db = self.connect()
        self.addCleanup(self.db.close)

    def connect(self):
        return connect()

    def is_number(self, text):
        return self.db.execute("SELECT ? < '' COLLATE rational", [text]).fetchone() == (1,)

    def assert_ranks(self, entries):
        """Each entry is a text, and a key that sorts as the text must, ties included."""
        self.db.executescript("DROP TABLE IF EXISTS t; CREATE TABLE t(x TEXT COLLATE rational)")
        self.db.executemany("INSERT INTO t VALUES (?)", [(text,) for text, _ in entries])
        ranks = {key: rank for rank, key in enumerate(sorted({key for _, key in entries}), 1)}
        self.assertEqual(dict(self.db.execute("SELECT x, dense_rank() OVER (ORDER BY x) FROM t")),
                         {text: ranks[key] for text, key in entries})

    def assert_boundaries(self, boundaries):
        for pattern, last in boundaries.items():
            with self.subTest(pattern[:50]):
                self.assertEqual([self.is_number(pattern.format(n)) for n in (last, last + 1)],
                                 [True, False])

    def assert_the_limits_of_the_first_release(self):
        self.assert_boundaries(BOUNDARIES)
        for (before, repeated, after), last in REPETITIONS.items():
            with self.subTest(repeated + after):
                self.assertEqual([self.is_number(before + repeated * n + after)
                                  for n in (last, last + 1)], [True, False])
        self.assertEqual([self.is_number("(" * n + "2^1" + ")" * n) for n in (380, 381)],
                         [True, False])
        for text in ("9" * 20202964, "3^42343483", "0.(3)e20203030"):
            self.assertFalse(self.is_number(text))


class Collation(CollationCase):
    def test_every_form_among_the_others(self):
        rng = random.Random(1)
        numbers = [literal(rng, 0) for _ in range(600)]
        numbers += [(str(value), value) for _, value in numbers[:200]]
        numbers += [(f"({text})^1", value) for text, value in (notation(rng) for _ in range(900))]
        numbers += [("0x10", 16), ("1 1/2", 1.5), ("−½", -0.5), (" 1_0 %", Fraction(1, 10)),
                    ("0e" + "9" * 50, 0), ("1/0", None), ("1 3/2", None), ("2^", None), ("", None)]
        self.assert_ranks([(text, (1, text.encode()) if value is None else (0, value))
                           for text, value in numbers])

    def test_vast_exponents_are_not_expanded(self):
        """Expanding them would take hours."""
        rng = random.Random(2)
        entries = []
        for exponent in [-2_500_000, -1000, 1000, 3_456_789, 20_000_000] * 200:
            text, value = literal(rng, exponent)
            sign = (value > 0) - (value < 0)
            entries.append((text, (sign, sign * exponent, value)))
        self.assert_ranks(entries)

    def test_giants_and_long_parts(self):
        ascending = [["-2^(2^100)"], ["-1e28000000"], ["-1/2^(2^100)"], ["0", "2^(2^100)*0"],
                     ["1/2^(2^101)"], ["1/2^(2^100)"], ["1e-2500000"], ["1e-400000", "1/10^400000"],
                     ["1-1/2^(2^100)"], ["1", "1.(0)", "2^(2^100)/2^(2^100)"], ["1+1/2^(2^100)"],
                     ["1." + "0" * 60 + "1"], ["10^400000-1", "9" * 400_000], ["1e400000"],
                     ["2^90000000"], ["1e28000000"], ["2^(2^100)"], ["2^(2^100)+1/3"], ["3^3^3^3"]]
        self.assert_ranks([(text, rank) for rank, tie in enumerate(ascending) for text in tie])

    def test_the_limits_are_those_of_the_first_release(self):
        self.assert_the_limits_of_the_first_release()

    def test_powers_of_sparse_numbers_and_long_continued_fractions(self):
        ascending = [["-(2^(2^100)+1)/2^(2^101)", "-1/2^(2^100)-1/2^(2^101)"],
                     ["3^5300000*832040/(3^5300000*1346269)", "832040/1346269"],
                     ["(2^(2^100)+1)^3", "2^(3*2^100)+3*2^(2^101)+3*2^(2^100)+1"],
                     ["(2^(2^100)+1)^65536"]]
        self.assert_ranks([(text, rank) for rank, tie in enumerate(ascending) for text in tie])

    def test_memory_is_given_back_and_values_survive(self):
        """Were nothing freed, each text would take over 800 MiB."""
        if sys.platform == "linux" and not INSTRUMENTED:  # ASan reserves terabytes
            before = resource.getrlimit(resource.RLIMIT_AS)
            self.addCleanup(resource.setrlimit, resource.RLIMIT_AS, before)
            in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_AS, (in_use + (512 << 20), before[1]))
        waiting = "2^(2^3000)*(2^(2^200)+5^99)-2^(2^2^100)+1/7+(2^(2^100)+1)*"
        for long, short in [("3^6000000" + "*3" * 700, "3^6000700"),
                            (f"{waiting}(3^6000000*2^(2^100){'*3' * 100})",
                             f"{waiting}(3^6000100*2^(2^100))")]:
            query = "SELECT ? = ? COLLATE rational"
            self.assertEqual(self.db.execute(query, [long, short]).fetchone(), (1,))
        self.assertFalse(self.is_number("(3^5000000*2^(2^100)+1)/(5^3400000*2^(2^100)+1)"))

    def test_a_sort_on_worker_threads(self):
        """The padding makes the sorter hand batches to its workers. The sort has a process of its
        own, so that a deadlock ends at the timeout."""
        script = """if True:
            from support import connect
            db = connect()
            db.executescript("PRAGMA threads = 2; PRAGMA cache_size = 10")
            db.execute("CREATE TABLE t AS SELECT CASE n % 2000 WHEN 7 THEN '3^200000' "
                       "ELSE -n || '' END x, zeroblob(1000) padding FROM rat_series(1, 4000)")
            print(*(x for x, _ in db.execute("SELECT * FROM t ORDER BY x COLLATE rational")))"""
        done = subprocess.run([sys.executable, "-B", "-c", script], cwd=ROOT / "sql-tests",
                              text=True, stdout=subprocess.PIPE, timeout=60, check=True)
        small = [str(-n) for n in reversed(range(4000)) if n % 2000 != 7]
        self.assertEqual(done.stdout.split(), small + ["3^200000"] * 2)

    def test_an_index_from_the_first_release(self):
        """Its table has each text's rank too, as that release gave it."""
        with tempfile.TemporaryDirectory() as folder:
            copy = shutil.copy(ROOT / "sql-tests/fixtures/collation-v1.db", folder)
            with closing(connect(copy)) as db:
                self.assertEqual(db.execute("PRAGMA integrity_check").fetchall(), [("ok",)])
                entries = db.execute("SELECT x, rank FROM label NOT INDEXED").fetchall()
        self.assertGreater(len(entries), 300)
        self.assert_ranks(entries)


@unittest.skipIf(INSTRUMENTED, "that build takes its memory in other pieces, which cost more")
class UnderOtherGeneralLimits(CollationCase):
    """In a build with other_budget.c."""

    def connect(self):
        db = sqlite3.connect(":memory:")
        db.enable_load_extension(True)
        db.load_extension(str(BUILD / "other_budget/algt.so"))
        return db

    def test_functions_take_more(self):
        for text in (GCD.format(150000), "1/3^5295208", "2^" * 304 + "2"):
            self.assertEqual(self.db.execute("SELECT rat_sign(?)", [text]).fetchone(), (1,))

    def test_the_collation_does_not(self):
        self.assert_the_limits_of_the_first_release()
        self.assert_boundaries(BUDGET_BOUNDARIES)
