"""Arithmetic on numbers far too large to write out, against a sparse model and by identities."""

import math
from itertools import accumulate

from differential.model_case import ModelCase
from models import samples
from models import term_model
from models.format_model import Parts, encode, write
from models.modular_model import power_residue, residue
from models.sparse_model import exp2, popcount, powers, shifted, shifted_down, tower

LEFT_SHARES = (lambda n: 0, lambda n: n // 30, lambda n: n // 2, lambda n: max(0, n - 5),
               lambda n: n * 9 // 10)


def negative(n):
    return write(Parts(True, n - 1, ())) if n != 0 else encode(0)


def difference(a, b):
    return encode(a - b) if a >= b else negative(b - a)


class GiantCase(ModelCase):
    def giants(self, count):
        named = [exp2(136279841) - 1, exp2(2**100) + 1, tower(7) - 1, tower(100)]
        return named + [samples.giant(self.random) for _ in range(count)]

    def pairs(self, count):
        """Unrelated, close, and with one of ordinary size."""
        giants = self.giants(count)
        for a in giants:
            b = self.random.choice(giants)
            yield a, self.random.choice((b, b, a + b, a + 1, samples.term(self.random) % 2**70 + 1))

    def check(self, expected, name, *arguments):
        self.assert_gives(encode(expected), name, *map(encode, arguments))


class Terms(ModelCase):
    def check(self, terms):
        self.connection.execute("CREATE TABLE t(x BLOB, term TEXT)")
        values = {}
        for term in terms:
            text, packed = term_model.text_of(term), term_model.packed(term)
            values[text] = term_model.value_of(term)
            blob = encode(values[text])
            self.connection.execute("INSERT INTO t VALUES (algt_from_term(?1), ?1)", (text,))
            self.assert_gives(blob, "algt_from_term", text)
            self.assert_gives(packed, "algt_pack", blob)
            self.assert_gives(blob, "algt_unpack", packed)
            self.assert_gives(encode(term_model.value_of(term[0])), "algt_left", blob)
            self.assert_gives(blob, "algt_cons", self.call("algt_left", blob),
                              self.call("algt_right", blob))
            self.assert_gives(blob, "algt_succ", self.call("algt_pred", blob))
        stored = self.connection.execute("SELECT DISTINCT algt_term(x) FROM t ORDER BY x")
        self.assertTrue([text for text, in stored] == sorted(values, key=values.get))

    def check_text(self, terms):
        for term in terms:
            blob = self.call("algt_unpack", term_model.packed(term))
            self.assert_gives(blob, "algt", self.call("algt_text", blob))

    def test_text_of_random_terms(self):
        self.check_text(term_model.uniform_term(self.random, nodes)
                        for nodes in (*range(1, 300, 3), 1000, 1000))
        self.check_text(term_model.split_term(1000, self.random.randrange) for _ in range(3))

    def test_text_of_lopsided_terms(self):
        self.check_text(term_model.split_term(1000, share) for share in LEFT_SHARES)

    def test_uniform_terms(self):
        self.check(term_model.uniform_term(self.random, 1000) for _ in range(4))

    def test_small_uniform_terms(self):
        self.check(term_model.uniform_term(self.random, nodes) for nodes in range(1, 80))

    def test_evenly_random_splits(self):
        self.check(term_model.split_term(1000, self.random.randrange) for _ in range(3))

    def test_balanced_and_lopsided_terms(self):
        self.check(term_model.split_term(1000, share) for share in LEFT_SHARES)

    def test_long_spine_of_small_giants(self):
        self.check([tuple(term_model.uniform_term(self.random, 9) for _ in range(100))])

    def test_arithmetic_on_terms(self):
        for nodes in (10, 20, 30, 50, 100, 200):
            a, b = (term_model.value_of(term_model.uniform_term(self.random, nodes)) for _ in "ab")
            self.assert_gives(encode(a + b), "algt_add", encode(a), encode(b))
            self.assert_gives(difference(a, b), "rat_sub", encode(a), encode(b))
            self.assert_gives(encode(a * b), "algt_mul", encode(a), encode(b))
            self.assert_gives(encode(a), "algt_div", encode(a * b), encode(b))


class Naturals(GiantCase):
    def test_sums_and_order(self):
        for a, b in self.pairs(80):
            self.check(a + b, "algt_add", a, b)
            self.check(a, "algt_sub", a + b, b)
            self.assert_refuses("negative", "algt_sub", encode(a), encode(a + b))
            self.assert_gives((a > b) - (a < b), "algt_cmp", encode(a), encode(b))
            self.assertEqual(encode(a) < encode(b), a < b)

    def test_products_and_quotients(self):
        for a, b in self.pairs(50):
            self.check(a * b, "algt_mul", a, b)
            for rest in (0, self.random.choice((1, b - 1, b >> 1))):
                self.check(a, "algt_div", a * b + rest, b)
                self.check(rest, "algt_mod", a * b + rest, b)

    def test_distributivity(self):
        for a, b in self.pairs(40):
            a, b, c = encode(a), encode(b), encode(samples.giant(self.random))
            self.assert_gives(self.call("algt_mul", self.call("algt_add", a, b), c), "algt_add",
                              self.call("algt_mul", a, c), self.call("algt_mul", c, b))

    def test_shifts_and_powers_of_two(self):
        for a, b in self.pairs(40):
            self.check(exp2(a), "algt_exp2", a)
            self.check(exp2(3 * a), "algt_pow", 8, a)
            self.check(shifted(a, b), "algt_shl", a, b)
            self.check(a, "algt_shr", shifted(a, b), b)
            self.check(a.bit_length() - 1, "algt_log2", a)
            self.check(popcount(a), "algt_popcount", a)
            cut = self.random.choice(powers(a))[0] + self.random.choice((0, 1, 64))
            for count in (cut, cut >> 1):
                high = shifted_down(a, count)
                self.check(high, "algt_shr", a, count)
                self.check(high, "algt_div", a, exp2(count))
                self.check(a - shifted(high, count), "algt_mod", a, exp2(count))

    def test_small_powers(self):
        for a in self.giants(15):
            for exponent, power in enumerate(accumulate([a] * 3, lambda x, y: x * y, initial=1)):
                self.check(power, "algt_pow", a, exponent)

    def test_gcd_where_euclid_stays_sparse(self):
        for a, b in self.pairs(25):
            self.check(b, "algt_gcd", a * b, b)
            self.check(a * b, "algt_lcm", b, a * b)
            self.check(1, "algt_gcd", a + 1, a)
            self.check(b, "algt_gcd", a * b + b, a * b)
            self.check(a * 3, "algt_gcd", a * 21, a * 15)
            self.check(a * 105, "algt_lcm", a * 21, a * 15)
            self.check(exp2(min(powers(a)[-1][0], b)), "algt_gcd", a, exp2(b))

    def test_constructors_and_extractors(self):
        for a, b in self.pairs(30):
            pair = shifted(2 * b + 1, a)
            self.check(pair, "algt_cons", a, b)
            self.check(a, "algt_left", pair)
            self.check(b, "algt_right", pair)
            self.check(a - 1, "algt_pred", a)
            for make, match, made in (("succ", "s", a + 1), ("double", "d", 2 * a),
                                      ("o", "o", 2 * a + 1), ("i", "i", 2 * a + 2)):
                self.check(made, f"algt_{make}", a)
                self.check(a, f"algt_un_{match}", made)
            for match, other in (("d", 2 * a + 1), ("o", 2 * a), ("i", 2 * a + 1)):
                self.assert_gives(None, f"algt_un_{match}", encode(other))

    def test_formulas_read_back(self):
        for a in self.giants(80):
            for blob in (encode(a), negative(a), write(Parts(False, 0, (a - 1, 1)))):
                self.assert_gives(blob, "rat", self.call("rat_text", blob))

    def test_dense_results_are_refused(self):
        for name, other in (("algt_div", 3), ("algt_div", "2^200+1"), ("algt_pow", "2^100")):
            self.assert_refuses("limit", name, "2^(2^100)+2", other)


class Residues(GiantCase):
    def moduli(self):
        bits = self.random.getrandbits
        return (10**10, 2**64 - 1, 2**64 - 59, 3**40, 2**63, 4294967291 * 4294967279, 1, 7,
                bits(40) << 24 | 1 << 24, *(bits(64) | 1 << 63 for _ in range(8)))

    def test_towers(self):
        for modulus in self.moduli():
            for height in (5, 6, 7, 8, 12, 30, 100):
                self.check(residue(tower(height), modulus), "algt_mod", tower(height), modulus)

    def test_known_last_digits(self):
        self.check(3432948736, "algt_mod", tower(100), 10**10)
        self.check(9486871551, "algt_mod", exp2(136279841) - 1, 10**10)

    def test_giants_and_terms(self):
        terms = [term_model.value_of(term_model.uniform_term(self.random, 100)) for _ in range(3)]
        moduli = self.moduli()
        for n in self.giants(40) + terms:
            for modulus in self.random.sample(moduli, 3):
                self.check(residue(n, modulus), "algt_mod", n, modulus)
                self.check(math.gcd(residue(n, modulus), modulus), "algt_gcd", modulus, n)
                self.check(pow(residue(n, modulus), 77, modulus), "algt_powmod", n, 77, modulus)

    def test_giant_exponents(self):
        for n, modulus in zip(self.giants(20), self.moduli()):
            self.check(power_residue(6, n, modulus), "algt_powmod", 6, n, modulus)


class Rationals(GiantCase):
    def test_integers_of_either_sign(self):
        for a, b in self.pairs(30):
            self.assert_gives(difference(a, b), "rat_add", encode(a), negative(b))
            self.assert_gives(difference(b, a), "rat_sub", negative(a), negative(b))
            self.assert_gives(negative(a + b), "rat_sub", negative(a), encode(b))
            self.assert_gives(negative(a * b), "rat_mul", negative(a), encode(b))
            self.assert_gives(encode(a * b), "rat_mul", negative(a), negative(b))
            self.assert_gives(negative(a), "rat_div", encode(a * b), negative(b))
            self.assert_gives((a < b) - (a > b), "rat_cmp", negative(a), negative(b))
            total = self.connection.execute("SELECT rat_sum(column1) FROM (VALUES (?), (7), (?))",
                                            (negative(a), encode(b))).fetchone()[0]
            self.assertEqual(total, difference(b + 7, a))

    def test_fractions_with_giant_terms(self):
        for a, b in self.pairs(30):
            x = write(Parts(False, a, (b, 1)))  # a + 1/(b+1)
            minus_x = write(Parts(True, a, (1, b)))
            self.assert_gives(minus_x, "rat_neg", x)
            self.assert_gives(x, "rat_neg", minus_x)
            self.assert_gives(x, "rat_abs", minus_x)
            self.assert_gives(write(Parts(False, 0, (a, b + 1))), "rat_inv", x)
            self.assert_gives(minus_x, "rat_inv", self.call("rat_inv", minus_x))
            self.assert_gives(negative(a + 1), "rat_floor", minus_x)
            self.assert_gives(negative(a), "rat_ceil", minus_x)
            self.assert_gives(negative(a), "rat_trunc", minus_x)
            self.assert_gives(negative(a * (b + 1) + 1), "rat_num", minus_x)
            self.assert_gives(encode(b + 1), "rat_den", minus_x)
            self.assert_gives(x, "rat", encode(a * (b + 1) + 1), encode(b + 1))

    def test_calkin_wilf(self):
        for n in self.giants(40):
            # The runs of n+1, from its low end and starting with ones, are the terms.
            edges = [0] + [edge for edge, _ in reversed(powers(n + 1))]
            runs = [high - low for low, high in zip(edges, edges[1:])]
            whole, *terms = runs[1:] if runs[0] == 0 else [0] + runs
            x = write(Parts(False, whole, tuple(terms)))
            self.assert_gives(x, "cw_decode", encode(n))
            self.assert_gives(encode(n), "cw_encode", x)
            self.assert_gives(self.call("cw_decode", encode(n + 1)), "cw_next", x)
            self.assert_gives(x, "cw_decode_signed", encode(2 * n + 2))
            self.assert_gives(encode(2 * n + 1), "cw_encode_signed", self.call("rat_neg", x))

    def test_index_of_a_tiny_fraction(self):
        self.assert_gives(encode(exp2(10**21 - 1) - 1), "cw_encode", f"1/{10**21}")
