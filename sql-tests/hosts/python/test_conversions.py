"""The binary's conversions, against the plain Python that takes over where it cannot load."""

import multiprocessing
import random
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal, localcontext
from fractions import Fraction
from unittest import mock

from orm_cases import SEED
from sqlite_algt import _codec, decode, decode_decimal, encode
from sqlite_algt._format import Writer
from sqlite_algt._values import Kind, _from_blob, blob_reader
from workspace import WorkspaceTest


def plain_blob(number):
    return Writer().write(_codec.parts_of(*number.as_integer_ratio()))


def decimals(count):
    chance = random.Random(SEED)
    for _ in range(count):
        digits = chance.choice([1, 5, 18, 19, 20, 37, 38, 39, 40, 78, 250, 260])
        exponent = chance.choice([0, -1, -2, -8, -18, -38, -39, -120, -300, 3, 50])
        yield Decimal(f"{chance.randrange(-10**digits, 10**digits)}e{exponent}")


def outcome(function, *arguments):
    try:
        return repr(function(*arguments))
    except ValueError as error:
        return str(error)


def round_trips(numbers):
    return [decode_decimal(encode(number)) for number in numbers]


class Conversions(WorkspaceTest):
    def test_seeded_numbers_whatever_the_context(self):
        with localcontext(prec=3, capitals=0):
            for number in [*decimals(2000), Decimal("-0.00"), Decimal("0E+9999"), Decimal("1e999")]:
                blob = plain_blob(number)
                self.assertEqual([encode(number), encode(Fraction(number))], [blob, blob])
                self.assertEqual(repr(decode_decimal(blob)),
                                 repr(_codec.as_decimal(Fraction(number))))
                for places in 0, 2, 18, 40, 300:
                    self.assertEqual(repr(blob_reader(Kind.NUMERIC, places)(blob)),
                                     repr(_from_blob(Kind.NUMERIC, places, blob)))

    def test_damaged_blobs_and_digits_that_never_end(self):
        chance = random.Random(SEED)
        for number in decimals(3000):
            blob = bytearray(plain_blob(number))
            blob[chance.randrange(len(blob))] = chance.randrange(256)
            blob = bytes(blob[:chance.choice([None, None, -1])])
            self.assertEqual(outcome(decode_decimal, blob),
                             outcome(lambda: _codec.as_decimal(decode(blob))))
        for text in "NaN", "sNaN", "-Infinity", "1e999999999":
            self.assertRaises(ValueError, encode, Decimal(text))

    def test_everyday_values_never_reach_the_plain_python(self):
        numbers = [Decimal("19.99"), Decimal("-1E-8"), Decimal(f"{2**256}e-18")]
        with mock.patch.object(_codec, "Writer", None), mock.patch.object(_codec, "Reader", None):
            self.assertEqual(round_trips(numbers), numbers)

    def test_where_the_binary_cannot_load(self):
        self.assertEqual(self.command(sys.executable, "-c", """
import decimal, sqlite_algt
sqlite_algt._native.loadable_path = lambda: "missing.so"
print(sqlite_algt.decode_decimal(sqlite_algt.encode(decimal.Decimal("19.90"))))"""), "19.9\n")

    def test_threads_and_a_fork(self):
        numbers = list(decimals(500))
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1e-6)
        shares = [numbers[i::4] for i in range(4)]
        with ThreadPoolExecutor(4) as threads:
            self.assertEqual(list(threads.map(round_trips, shares)), shares)
        with multiprocessing.get_context("fork").Pool(2) as children:
            self.assertEqual(children.map(round_trips, shares), shares)

    def test_nothing_is_kept_of_a_value(self):
        round_trips([Decimal(1)])
        tracemalloc.start()
        self.addCleanup(tracemalloc.stop)
        for units in range(20_000):
            round_trips([Decimal(units) / 100])
        self.assertLess(tracemalloc.get_traced_memory()[0], 20_000)
