"""A reader and a writer for the BLOB format, which follow docs/format.md and not the C code."""

from collections import namedtuple
from fractions import Fraction

from models.sparse_model import Giant, exp2, natural, powers, shifted, shifted_down

# The floor is `whole`, or -1 - whole if `negative`. Each part is a natural of sparse_model.
Parts = namedtuple("Parts", "negative whole terms")

FLIPS = str.maketrans("01", "10")
UNIFORM_CHUNKS = ("0" * 64, "1" * 64)


class Rejected(Exception):
    pass


def require(condition, rule):
    if not condition:
        raise Rejected(rule)


def invert(bits, wanted=True):
    return bits.translate(FLIPS) if wanted else bits


def binary(n, width):
    return f"{n:0{width}b}" if width else ""


def filled(bits):
    return bits + "0" * (-len(bits) % 8)


def skip_code(stop, left):
    gap = left - 1 - stop
    if stop <= gap:
        return binary(1, 8) + nat_bits(stop)
    return binary(2, 8) + invert(nat_bits(gap))


def nat_bits(n):
    if n < 2**128:
        length = (n.bit_length() + 7) // 8
        return binary(0xA0 + length, 8) + binary(n, 8 * length)
    left = n.bit_length() - 1
    pieces = [binary(0xB1, 8), nat_bits(left)]
    rest = n - exp2(left)
    while left != 0:
        width = min(64, left)
        left -= width
        chunk = shifted_down(rest, left)
        rest -= shifted(chunk, left)
        pieces.append(filled(binary(chunk, width)))
        if left != 0 and pieces[-1] in UNIFORM_CHUNKS:
            ones = chunk != 0
            differing = exp2(left) - 1 - rest if ones else rest
            if differing == 0:
                pieces.append(invert(binary(0, 8), ones))
                break
            stop = differing.bit_length() - 1
            pieces.append(invert(skip_code(stop, left), ones))
            rest -= exp2(left) - exp2(stop + 1) if ones else exp2(stop)
            left = stop
    return "".join(pieces)


def term_bits(term):
    if term >= 65536:
        return "1" * 16 + nat_bits(term)
    digits = f"{term:b}"[1:]
    return "1" * len(digits) + "0" + digits


def write(parts):
    bits = nat_bits(parts.whole)
    if parts.negative:
        bits = bits[:2] + invert(bits[2:])
    bits += "".join(invert(term_bits(term), i % 2 == 0) for i, term in enumerate(parts.terms))
    return int(filled(bits), 2).to_bytes((len(bits) + 7) // 8, "big")


class Reader:
    def __init__(self, blob):
        self.bits = binary(int.from_bytes(blob, "big"), 8 * len(blob))
        self.offset = 0

    def take(self, width, inverted):
        self.offset += width
        require(self.offset <= len(self.bits), "ends early")
        return int("0" + invert(self.bits[self.offset - width:self.offset], inverted), 2)

    def at_end(self):
        return len(self.bits) - self.offset <= 7 and "1" not in self.bits[self.offset:]

    def nat(self, inverted):
        return self.nat_after(self.take(8, inverted), inverted)

    def nat_after(self, first, inverted):
        require(0xA0 <= first <= 0xB1, "first byte")
        if first == 0xB1:
            return self.long_form(inverted)
        length = first - 0xA0
        n = self.take(8 * length, inverted)
        require(n.bit_length() > 8 * (length - 1), "leading zero")
        return n

    def long_form(self, inverted):
        left = self.nat(inverted)
        require(left >= 128, "needless long form")
        n = exp2(left)
        while left != 0:
            width = min(64, left)
            left -= width
            chunk = self.take(width, inverted)
            require(self.take(-width % 8, inverted) == 0, "chunk filling")
            n += shifted(chunk, left)
            if left != 0 and chunk in (0, 2**64 - 1):
                ones = chunk != 0
                stop = self.skip(left, inverted != ones)
                if ones:
                    n += exp2(left) - (1 if stop is None else exp2(stop + 1))
                elif stop is not None:
                    n += exp2(stop)
                left = stop or 0
        return n

    def skip(self, left, inverted):
        """Where the run stops, or None if it reaches the end."""
        code = self.take(8, inverted)
        require(code <= 2, "unknown skip code")
        if code == 0:
            return None
        stored = self.nat(inverted != (code == 2))
        require(stored < left, "skip out of range")
        stop, gap = (stored, left - 1 - stored) if code == 1 else (left - 1 - stored, stored)
        require((stop <= gap) == (code == 1), "wrong skip code")
        return stop

    def term(self, inverted):
        for digits in range(16):
            if self.take(1, inverted) == 0:
                return 1 << digits | self.take(digits, inverted)
        term = self.nat(inverted)
        require(term >= 65536, "needless escape")
        return term


def read(blob):
    reader = Reader(blob)
    first = reader.take(8, False)
    negative = first < 0xA0
    whole = reader.nat_after(first ^ 0x3F if negative else first, negative)
    terms = []
    while not reader.at_end():
        terms += [reader.term(True), reader.term(False)]
    return Parts(negative, whole, tuple(terms))


def parts_of(number):
    """The parts of an int, a Fraction or a Giant."""
    if isinstance(number, Giant):
        return Parts(False, number, ())
    denominator = number.denominator
    floor, remainder = divmod(number.numerator, denominator)
    terms = []
    while remainder:
        term, smaller = divmod(denominator, remainder)
        terms.append(term)
        denominator, remainder = remainder, smaller
    if len(terms) % 2:
        terms[-1:] = [terms[-1] - 1, 1]
    return Parts(floor < 0, natural(max(floor, -1 - floor)), tuple(map(natural, terms)))


def fraction_of(parts):
    """The value of parts that are small enough to write out."""
    whole, *terms = (sum(sign << edge for edge, sign in powers(n)) if isinstance(n, Giant) else n
                     for n in (parts.whole, *parts.terms))
    numerator, denominator = 0, 1
    for term in reversed(terms):
        numerator, denominator = denominator, term * denominator + numerator
    return (-1 - whole if parts.negative else whole) + Fraction(numerator, denominator)


def encode(number):
    return write(parts_of(number))


def decode(blob):
    return fraction_of(read(blob))
