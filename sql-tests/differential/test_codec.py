"""The Python package's codec, and the vectors that hold it and the extension together."""

import decimal
import json
import tracemalloc
from decimal import Decimal
from fractions import Fraction

from differential.model_case import ModelCase
from differential.test_format import DAMAGED, mutations
from models import format_model, samples
from models.format_model import Parts
from sqlite_algt import decode, decode_decimal, encode
from support import ROOT

VECTORS = json.loads((ROOT / "sql-tests/fixtures/codec-vectors.json").read_text(encoding="utf-8"))
LIMIT = "exceeds Python's limit"


def vectors(kind):
    assert VECTORS[kind]
    return [(bytes.fromhex(vector["blob"]), vector) for vector in VECTORS[kind]]


class Vectors(ModelCase):
    def test_values_in_c(self):
        for blob, vector in vectors("values"):
            self.assert_gives(blob, "rat", vector["num"], vector["den"])
            self.assert_gives(f"{vector['num']}/{vector['den']}".removesuffix("/1"),
                              "rat_text", blob)
            if vector["decimal"]:
                self.assert_gives(vector["decimal"], "rat_decimal", blob)

    def test_values_in_python(self):
        for blob, vector in vectors("values"):
            number = Fraction(int(vector["num"]), int(vector["den"]))
            self.assertEqual((encode(number), decode(blob)), (blob, number))
            if vector["decimal"]:
                self.assertEqual(f"{decode_decimal(blob):f}", vector["decimal"])
                self.assertEqual(encode(Decimal(vector["decimal"])), blob)
            else:
                self.assertRaisesRegex(ValueError, "no finite decimal", decode_decimal, blob)

    def test_values_ascend(self):
        blobs = [blob for blob, _ in vectors("values")]
        self.assertEqual(blobs, sorted(set(blobs)))

    def test_rejected(self):
        for blob, _ in vectors("rejected"):
            self.assert_refuses(DAMAGED, "rat", blob)
            self.assertRaisesRegex(ValueError, DAMAGED, decode, blob)

    def test_giants(self):
        for blob, vector in vectors("giants"):
            self.assert_gives(blob, "rat", vector["formula"])
            self.assertRaisesRegex(ValueError, LIMIT, decode, blob)


class Codec(ModelCase):
    def test_accepts_what_the_extension_does(self):
        for _ in range(150):
            for blob in mutations(self.random, encode(samples.rational(self.random))):
                try:
                    number = decode(blob)
                except ValueError as error:
                    if LIMIT not in str(error):
                        self.assert_refuses(DAMAGED, "rat", blob)
                else:
                    self.assert_gives(blob, "rat", hex(number.numerator), hex(number.denominator))

    def test_types(self):
        self.assertEqual({encode(1), encode(True), encode(Fraction(1)), encode(Decimal("1.00"))},
                         {b"\xa1\x01"})
        self.assertEqual({decode(bytearray(b"\xa1\x01")), decode(memoryview(b"\xa1\x01"))}, {1})
        self.assertIs(type(decode(b"\xa0")), Fraction)
        for wrong in (0.5, "1", None, b"\xa0", 1j):
            self.assertRaisesRegex(TypeError, "encode takes", encode, wrong)
        for wrong in (160, "A0", None, [160]):
            self.assertRaisesRegex(TypeError, "decode takes", decode, wrong)
        for text in ("NaN", "sNaN", "-Infinity"):
            self.assertRaisesRegex(ValueError, "not a finite", encode, Decimal(text))
        self.assertEqual(encode(Decimal("-0e999999999999")), b"\xa0")

    def test_decimals_ignore_the_context(self):
        text = "-123456789012345678901234567890.000000000000000000001"
        with decimal.localcontext(decimal.Context(prec=2, Emin=-1, Emax=1, clamp=1)):
            self.assertEqual(str(decode_decimal(encode(Decimal(text)))), text)
        for twos, fives in ((0, 3000), (3000, 0), (2999, 3000)):
            number = Fraction(3, 2**twos * 5**fives)
            self.assertEqual(Fraction(decode_decimal(encode(number))), number)
        self.assertRaisesRegex(ValueError, "no finite", decode_decimal,
                               encode(Fraction(1, 5**3000 + 2)))

    def test_a_long_fraction(self):
        number = Fraction(self.random.getrandbits(20000), self.random.getrandbits(20000))
        blob = self.call("rat", hex(number.numerator), hex(number.denominator))
        self.assertEqual((encode(number), decode(blob)), (blob, number))

    def test_both_sides_of_the_limits(self):
        for formula, number, beyond in (
                ("2^(2^26-1)", 1 << 2**26 - 1, lambda x: x * 2),
                ("1/2^(2^18-1)", Fraction(1, 1 << 2**18 - 1), lambda x: x / 2),
                ("(2^(2^18)-1)/2", Fraction((1 << 2**18) - 1, 2), lambda x: x + 1)):
            self.assertTrue(decode(self.call("rat", formula)) == number, formula)
            self.assertEqual(encode(number), self.call("rat", formula))
            self.assertRaisesRegex(ValueError, LIMIT, encode, beyond(number))
        for formula in ("2^(2^26)", "1/2^(2^18)", "(2^(2^18)+1)/2"):
            self.assertRaisesRegex(ValueError, LIMIT, decode, self.call("rat", formula))
        self.assertRaisesRegex(ValueError, LIMIT, decode_decimal, encode(1 << 2**18))

    def test_giants_are_refused_before_they_are_written_out(self):
        many_terms = format_model.write(Parts(False, 0, (1 << 20000,) * 500))
        tracemalloc.start()
        self.addCleanup(tracemalloc.stop)
        for blob in (b"\xb1" * 5000, many_terms, b"\xa0" + b"\xaa" * 100_000,
                     self.call("rat", "1/2^(2^25)")):
            self.assertRaisesRegex(ValueError, LIMIT, decode, blob)
        for text in ("1e999999999999", "1e-999999999999"):
            self.assertRaisesRegex(ValueError, LIMIT, encode, Decimal(text))
        self.assertLess(tracemalloc.get_traced_memory()[1], 4_000_000)
