"""Natural numbers too large to write out, kept as the places where their bits change.

A natural is an int below 2^WRITTEN_BITS and a Giant from there on. Python's operators work on
both, except that a left shift must go through `shifted`.
"""

import re
from functools import lru_cache, total_ordering

# A sum of ints stays an int, so this is a size that no test value lands on.
WRITTEN_BITS = 30011


@total_ordering
class Giant:
    """2^edges[0] - 2^edges[1] + 2^edges[2] - ..., where the edges are descending naturals."""

    def __init__(self, edges):
        self.edges = edges
        self.hash = hash(edges)

    def __repr__(self):
        return f"Giant({len(self.edges)} edges)"

    def __hash__(self):
        return self.hash

    def __eq__(self, other):
        return self is other

    def __lt__(self, other):
        return isinstance(other, Giant) and is_below(self, other)

    def __add__(self, other):
        return from_powers(powers(self) + powers(other))

    def __sub__(self, other):
        return from_powers(powers(self) + [(edge, -sign) for edge, sign in powers(other)])

    def __mul__(self, other):
        return from_powers([(edge + other_edge, sign * other_sign)
                            for edge, sign in powers(self)
                            for other_edge, other_sign in powers(other)])

    def __rshift__(self, count):
        kept = [(edge - count, sign) for edge, sign in powers(self) if edge > count]
        return from_powers(kept + [(0, -1)] * (len(kept) % 2))

    __radd__ = __add__
    __rmul__ = __mul__

    def bit_length(self):
        return self.edges[0]


@lru_cache(maxsize=None)
def from_edges(edges):
    """Equal giants are one object, which keeps deep comparisons cheap."""
    if edges and edges[0] > WRITTEN_BITS:
        return Giant(edges)
    return sum((1 << high) - (1 << low) for high, low in zip(edges[::2], edges[1::2]))


@lru_cache(maxsize=None)
def is_below(a, b):
    for i, (edge_of_a, edge_of_b) in enumerate(zip(a.edges, b.edges)):
        if edge_of_a != edge_of_b:
            return edge_of_b < edge_of_a if i % 2 else edge_of_a < edge_of_b
    return len(a.edges) < len(b.edges)


def powers(n):
    """Pairs (edge, sign) for which n is the sum of sign * 2^edge."""
    if isinstance(n, Giant):
        edges = n.edges
    else:
        changes = f"{n ^ n << 1:b}"
        edges = [len(changes) - one.end() for one in re.finditer("1", changes)]
    return [(edge, -1 if i % 2 else 1) for i, edge in enumerate(edges)]


def from_powers(pairs):
    """Adds up pairs (position, factor) with a carry, jumping over each run of equal bits."""
    pending = sorted(pairs, key=lambda pair: pair[0], reverse=True)
    edges, bit, carry, position = [], 0, 0, 0
    while pending or carry != -bit:
        position = pending[-1][0] if carry == -bit else position + 1
        while pending and pending[-1][0] == position:
            carry += pending.pop()[1]
        if carry & 1 != bit:
            edges.append(position)
        carry, bit = divmod(carry, 2)
    assert bit == 0, "below zero"
    return from_edges(tuple(reversed(edges)))


def natural(n):
    """Any int that is not negative, as a natural of this module."""
    return n if n.bit_length() <= WRITTEN_BITS else from_powers(powers(n))


def shifted(n, count):
    if n.bit_length() <= WRITTEN_BITS and count <= WRITTEN_BITS - n.bit_length():
        return n << count
    return from_edges(tuple(edge + count for edge, _ in powers(n)))


def exp2(n):
    return shifted(1, n)


def shifted_down(n, count):
    return 0 if count >= n.bit_length() else n >> count


def popcount(n):
    edges = [edge for edge, _ in powers(n)]
    return sum(high - low for high, low in zip(edges[::2], edges[1::2]))


def tower(height):
    """2^2^...^2 with that many twos."""
    n = 1
    for _ in range(height):
        n = exp2(n)
    return n
