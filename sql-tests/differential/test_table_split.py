"""rat_split, against a model that hands out one unit at a time."""

import json
import random
import re
from fractions import Fraction

from differential.table_case import TableTest


def split(total, weights, places=2):
    """Each share starts at its floor; then the row that is owed most gets a unit, until none is
    left. Python's max() picks the first of equals."""
    unit = Fraction(10)**-places
    owed = [abs(total) * weight / sum(weights) for weight in weights]
    shares = [amount // unit * unit for amount in owed]
    while sum(shares) < abs(total):
        shares[max(range(len(owed)), key=lambda row: owed[row] - shares[row])] += unit
    return [share if total >= 0 else -share for share in shares]


def fractions(text):
    return [Fraction(word) for word in text.split()]


class Split(TableTest):
    def test_worked_examples(self):
        for arguments, shares in [
                ("100, 3", "33.34 33.33 33.33"),
                ("-100, 3", "-33.34 -33.33 -33.33"),
                ("0.05, '[3, 7]'", "0.02 0.03"),
                ("0.02, 5", "0.01 0.01 0 0 0"),
                ("0, '[1, 2]'", "0 0"),
                ("10, '[0, 1, 0, 2]', 0", "0 3 0 7"),
                ("1000, 3, -2", "400 300 300"),
                ("1, '[1, 2.5, \"1/3\"]', 3", "0.261 0.652 0.087"),
                # A credit line: 1/3 of the total is taken off, and so 4/3 is shared.
                ("100, '[2, 2, -1]'", "66.67 66.67 -33.34"),
                ("-100, '[2, 2, -1]'", "-66.67 -66.67 33.34"),
                ("100, '[-1, -1, -1]'", "33.34 33.33 33.33"),
                ("1, '[-1, 1, 0, 2]', 0", "0 0 0 1"),
                ("0, '[2, -1]'", "0 0"),
                # The Alabama paradox: the third party loses a seat when there is one more.
                ("10, '[6, 6, 2]', 0", "4 4 2"),
                ("11, '[6, 6, 2]', 0", "5 5 1")]:
            self.assert_yields(f"rat_split({arguments})", fractions(shares))

    def test_random_weights(self):
        rng = random.Random(1)
        for bits in [1, 2, 3, 8, 31, 63, 64, 128, 200] * 25:
            places = rng.randint(-2, 6)
            total = rng.randint(-2**bits * 9, 2**bits * 9) / Fraction(10)**places
            weights = [Fraction(rng.randint(0, 2**bits), rng.choice([1, rng.randint(1, 2**bits)]))
                       for _ in range(rng.randint(0, 14))] + [Fraction(1)]
            rng.shuffle(weights)
            signs = rng.choice([[1], [-1], [1, -1], [1, 1, 1, -1]])
            weights = [weight * rng.choice(signs) for weight in weights]
            if sum(weights) == 0:
                weights.append(Fraction(1, 3))
            self.assert_yields(f"rat_split('{total}', '{json.dumps(list(map(str, weights)))}', "
                               f"{places})", split(total, weights, places))
            self.assert_yields(f"rat_split('{total}', {len(weights)}, {places})",
                               split(total, [1] * len(weights), places))

    def test_ways_to_write_the_weights(self):
        for weights in [" [ 1 ,\n\t2.5 , 0 ]\r\n", "[1e-400,25E-401,-0]", "[0.1, 0.25, 0.0]",
                        '["1/5", "1\\/2", "0"]', '["20%", "\\u00bd", "\\t0\\u2009"]',
                        '["⅕", " ½ ", "\\u0030"]', '["2^1000", "5*2^999", 0]']:
            self.assert_yields(f"rat_split(100, '{weights}')", fractions("28.57 71.43 0"))
        self.assert_yields("rat_split(0.01, '[1, 1.00000000000000000000001]')", fractions("0 0.01"))
        for count in ("2", "2.0", "'2'", "rat(2)"):
            self.assert_yields(f"rat_split(1, {count})", fractions("1/2 1/2"))

    def test_null_gives_no_rows(self):
        for arguments in ("NULL, 2", "1, NULL", "1, 2, NULL"):
            self.assert_yields(f"rat_split({arguments})", [])

    def test_many_shares(self):
        weights = json.dumps([n * n % 1009 for n in range(20_000)])
        self.assertEqual(self.rows("SELECT count(*), rat_text(rat_sum(value)) "
                                   "FROM rat_split(1234567.89, ?)", weights),
                         [(20_000, "123456789/100")])
        self.assert_yields("rat_split(1, '1e30') WHERE n BETWEEN 99 AND 100", fractions("0.01 0"),
                           first=99)
        self.assertEqual(self.rows("SELECT fraction FROM rat_split('2^(2^100)+1', 2, 0)"),
                         [("2^(2^100-1)+1",), ("2^(2^100-1)",)])
        self.assertEqual(self.rows("SELECT fraction FROM rat_split('2^(2^100)-1', '[-1, 3]', 0)"),
                         self.rows("SELECT rat_text(column1) FROM (VALUES ('1-2^(2^100-1)'), "
                                   "('3*2^(2^100-1)-2'))"))

    def test_errors(self):
        malformed = "the weights must be a count, or a flat JSON array of numbers"
        for arguments, message in [
                ("1", "the weights argument is missing"),
                ("1, 2, 2, 2", "too many arguments: 2"),
                ("'ten', 2", "not a number: 'ten'"),
                ("1.005, 2", "the total has more places than the shares "
                             "(round it, or give more places): 1.005"),
                ("'1/3', 2, 50", "the total has more places"),
                ("150, 2, -2", "the total has more places"),
                ("1, 2, 0.5", "not an integer: 0.5"),
                ("1, 2, 1e10", "exceeds the limit"),
                *((arguments, "there must be a share, and the weights must not add up to zero")
                  for arguments in ("1, 0", "1, '[]'", "0, '[0, 0.0]'", "1, '[2, -1.5, -0.5]'")),
                ("1, '[\"½\", \"x\"]'", "not a number at position 7"),
                ("1, '[\"1/0\"]'", "division by zero at position 2"),
                ("1, '[1e99999999999]'", "exceeds the limit"),
                *((f"1, {weights}", f"{malformed}: ")
                  for weights in ("-1", "2.5", "'1,2'", "''", "'{\"a\": 1}'", "x'00'")),
                *((f"1, '{weights}'", f"{malformed} at position {position}:")
                  for weights, position in [
                      ("[", 2), ("[1", 3), ("[1,]", 4), ("[,1]", 2), ("[1 2]", 4), ("[1]x", 4),
                      ("[[1]]", 2), ("[1, null]", 5), ("[1/3]", 3), ("[1,000]", 5), ("[1.]", 2),
                      ("[1e]", 2), ('["1', 2), ('["1\\"]', 2), ('["\\u12"]', 2),
                      ('["\\u0000"]', 2), ('["\\u1_23"]', 2)])]:
            with self.subTest(arguments):
                self.assert_refused(f"rat_split({arguments})", f"^rat_split: {re.escape(message)}")
