"""A REAL reads as Python's repr prints it, and rat_real rounds as float() does."""

import locale
import math
import os
import shutil
import struct
import subprocess
import sys
import tempfile
from fractions import Fraction
from unittest import mock

from differential.model_case import ModelCase
from models.rational_model import nearest_real

LARGEST = sys.float_info.max


def from_bits(bits):
    return struct.unpack("<d", struct.pack("<Q", bits))[0]


def with_neighbours(reals):
    for real in reals:
        yield from (math.nextafter(real, 0), real, math.nextafter(real, LARGEST))


def random_patterns(random, count):
    reals = (from_bits(random.getrandbits(64)) for _ in range(count))
    return filter(math.isfinite, reals)


def short_decimals(random, count):
    for _ in range(count):
        digits = random.randrange(10**random.randint(1, 17))
        yield float(f"{random.choice('+-')}{digits}e{random.randint(-25, 5)}")


class Conversions(ModelCase):
    def check_reading(self, reals):
        for real in reals:
            blob = self.call("rat", str(Fraction(repr(real))))
            self.assert_gives(blob, "rat_from_real", real)
            if abs(real) < 2**53:
                self.assert_gives(blob, "rat", real)
            else:
                self.assert_refuses("rat_from_real", "rat", real)
            self.assert_gives(real, "rat_real", blob)
            self.assert_gives(self.call("rat", str(Fraction(real))), "rat_from_real", real, "exact")

    def check_rounding(self, values):
        for x in values:
            self.assert_gives(nearest_real(x), "rat_real", str(x))
            self.assert_gives(nearest_real(-x), "rat_real", self.call("rat", str(-x)))

    def check_halfway(self, reals):
        for real in reals:
            step = Fraction(math.ulp(real))
            tie = abs(Fraction(real)) + step / 2
            nudge = step / self.random.choice((3, 2**11, 3 * 2**64, 10**400))
            self.check_rounding((tie, tie - nudge, tie + nudge))


class Reading(Conversions):
    def test_random_bit_patterns(self):
        self.check_reading(random_patterns(self.random, 4000))

    def test_short_decimals(self):
        self.check_reading(with_neighbours(short_decimals(self.random, 2000)))

    def test_powers_of_two(self):
        self.check_reading(with_neighbours(2.0**exponent for exponent in range(-1074, 1024)))

    def test_powers_of_ten(self):
        self.check_reading(with_neighbours(float(f"1e{exponent}") for exponent in range(-323, 309)))

    def test_subnormals(self):
        self.check_reading(map(from_bits, range(200)))
        self.check_reading(-from_bits(self.random.getrandbits(bits))
                           for bits in range(1, 53) for _ in range(10))

    def test_reals_halfway_between_two_shortest_decimals(self):
        self.check_reading(math.ldexp(self.random.getrandbits(bits) | 1, exponent)
                           for bits in range(1, 54, 2) for exponent in range(-60, 12))

    def test_extremes(self):
        self.check_reading((-0.0, LARGEST, -LARGEST, 2.0**53 - 1, 1 - 2.0**53, -2.0**53))
        for name in ("rat", "rat_from_real"):
            self.assert_refuses("finite", name, math.inf)
            self.assert_refuses("finite", name, -math.inf)


class Rounding(Conversions):
    def test_halfway_between_random_reals(self):
        self.check_halfway(random_patterns(self.random, 500))
        self.check_halfway(short_decimals(self.random, 500))

    def test_halfway_below_and_above_powers_of_two(self):
        exponents = (*range(-1074, -1015), *range(-70, 130), 1022, 1023)
        self.check_halfway(with_neighbours(2.0**exponent for exponent in exponents))

    def test_underflow_and_overflow(self):
        self.check_halfway((0.0, LARGEST))
        self.check_rounding(Fraction(10)**exponent for exponent in (-5000, -324, 308, 309, 5000))
        self.assert_gives(math.inf, "rat_real", "2^(2^100)")
        self.assert_gives(-math.inf, "rat_real", "-2^(2^100)")
        self.assert_gives(0.0, "rat_real", self.call("rat_inv", "2^(2^100)"))

    def test_ratios_of_words(self):
        def word():
            bits = self.random.choice((10, 52, 53, 54, 55, 63, 64, 128))
            return self.random.getrandbits(bits) + 1
        self.check_rounding(Fraction(word(), word()) for _ in range(3000))


class DecimalComma(Conversions):
    def setUp(self):
        super().setUp()
        self.addCleanup(locale.setlocale, locale.LC_NUMERIC, locale.setlocale(locale.LC_NUMERIC))
        try:
            locale.setlocale(locale.LC_NUMERIC, "de_DE.UTF-8")
        except locale.Error:
            self.enter_built_locale()
        self.assertEqual(locale.localeconv()["decimal_point"], ",")

    def enter_built_locale(self):
        if not shutil.which("localedef"):
            self.skipTest("no German locale, and no localedef to build one")
        with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, LOCPATH=folder):
            command = ["localedef", "-i", "de_DE", "-f", "ISO-8859-1", f"{folder}/de_DE"]
            built = subprocess.run(command, capture_output=True, text=True)
            if built.returncode != 0:
                self.skipTest(f"localedef cannot build a German locale: {built.stderr}")
            locale.setlocale(locale.LC_NUMERIC, "de_DE")

    def test_the_locale_changes_nothing(self):
        self.check_reading(random_patterns(self.random, 300))
        self.check_reading(with_neighbours(short_decimals(self.random, 300)))
        self.check_halfway(short_decimals(self.random, 50))
        self.assert_gives("1234.50", "rat_decimal", 1234.5, 2)
        self.assert_gives("3/2", "rat_text", "1.5")
        self.assert_refuses("1.5", "algt", 1.5)
