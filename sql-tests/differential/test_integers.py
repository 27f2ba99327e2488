"""The integer functions on giants, and on numbers long enough to take other paths."""

import operator

from differential.references.integers import jacobi, next_prime
from differential.test_giants import GiantCase
from models import samples
from models.format_model import encode
from models.modular_model import residue
from models.sparse_model import exp2, from_edges, powers

RULES = {"algt_and": operator.and_, "algt_or": operator.or_, "algt_xor": operator.xor}


def edges_of(n):
    return [edge for edge, _ in powers(n)]


def bit_of(edges, position):
    return sum(edge > position for edge in edges) % 2


def combined(rule, a, b):
    """The result can change only where an operand does."""
    a_edges, b_edges = set(edges_of(a)), set(edges_of(b))
    edges, a_bit, b_bit = [], False, False
    for edge in sorted(a_edges | b_edges, reverse=True):
        a_bit, b_bit = a_bit ^ (edge in a_edges), b_bit ^ (edge in b_edges)
        if rule(a_bit, b_bit) != len(edges) % 2:
            edges.append(edge)
    return from_edges(tuple(edges))


class Bits(GiantCase):
    def test_giants(self):
        for a, b in self.pairs(40):
            b = self.random.choice((b, b, a - 1, samples.natural(self.random)))
            for name, rule in RULES.items():
                self.check(combined(rule, a, b), name, *self.random.sample((a, b), 2))

    def test_blocks_that_overlap_in_every_way(self):
        def sparse():
            n = 1 << self.random.randrange(20000, 20500)
            for _ in range(4):
                block = self.random.getrandbits(self.random.choice((1, 63, 64, 200, 400)))
                n += samples.signed(self.random, block) << self.random.randrange(0, 1400, 32)
            return n
        for _ in range(100):
            a, b = sparse(), self.random.choice((sparse(), sparse(), self.random.getrandbits(2000)))
            for name, rule in RULES.items():
                self.check(rule(a, b), name, a, b)
            for k in self.random.choices(range(1900), k=5):
                self.assert_gives(a >> k & 1, "algt_bit", encode(a), k)

    def test_single_bits_of_giants(self):
        for a in self.giants(8):
            edges = edges_of(a)
            for edge in self.random.choices(edges, k=2):
                for k in (edge, edge + 1, edge + 64, edge - 1 if edge != 0 else 0, edge >> 1):
                    self.assert_gives(bit_of(edges, k), "algt_bit", encode(a), encode(k))


class NumberTheory(GiantCase):
    def test_a_giant_is_reduced_first(self):
        for a in self.giants(10):
            for modulus in (3 * 5 * 7, 65537, 2**61 - 1):
                self.assert_gives(jacobi(residue(a, modulus), modulus),
                                  "algt_jacobi", encode(a), modulus)
            if residue(a, 65537):
                self.check(pow(residue(a, 65537), -1, 65537), "algt_modinv", a, 65537)

    def test_the_symbol_over_a_giant_has_a_period_of_four_times_the_upper_number(self):
        for giant in self.giants(10):
            n = 2 * giant + 1
            for a in self.random.sample(range(1, 60), 8):
                self.assert_gives(self.call("algt_jacobi", a, residue(n, 4 * a)),
                                  "algt_jacobi", a, encode(n))

    def test_inverses_modulo_a_giant(self):
        giant = exp2(2**100)
        self.check(exp2(2**100 - 1) + 1, "algt_modinv", 2, giant + 1)
        self.check(exp2(2**100 - 200), "algt_modinv", 2**200, giant - 1)
        self.assert_gives(None, "algt_modinv", 3, encode(giant - 1))

    def test_the_primes_in_order(self):
        for n in range(600):
            self.check(next_prime(n), "algt_next_prime", n)

    def test_gaps_wider_than_one_sieve(self):
        for prime in (1327, 370261, 2010733, 1693182318746371):
            for n in range(prime - 1, prime + 40, 3):
                self.check(next_prime(n), "algt_next_prime", n)

    def test_long_primes(self):
        for n in (2**255 - 100, 2**521 - 50, 10**100):
            self.check(next_prime(n), "algt_next_prime", n)
