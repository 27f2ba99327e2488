"""The Python package's codec, which follows docs/format.md and not the C code, without its limits.

Here each part of a number is a natural of sparse_model, and so may be a giant.
"""

import sys
from fractions import Fraction

from models.sparse_model import Giant, exp2, natural, powers, shifted
from support import ROOT

sys.path.append(str(ROOT / "ext" / "python"))
from sqlite_algt import _codec  # noqa: E402
from sqlite_algt._format import (  # noqa: E402, F401
    Digits, Parts, Reader, Rejected, Writer, binary, filled, invert)


class GiantDigits:
    def __init__(self, n):
        self.powers = powers(n)

    def chunk(self, left, width):
        low = left - width
        return binary(sum(sign << (0 if edge <= low else width if edge >= left else edge - low)
                          for edge, sign in self.powers), width)

    def stop(self, left):
        return next((edge - 1 for edge, _ in self.powers if 0 < edge <= left), None)


class GiantWriter(Writer):
    def digits(self, n):
        return GiantDigits(n) if isinstance(n, Giant) else Digits(n)


class GiantReader(Reader):
    position = Reader.nat

    def start_fraction(self):
        pass

    def spend(self, bits):
        pass

    def join(self, left, stretches):
        n = 0
        for bits, low in stretches:
            left -= len(bits)
            n += shifted(int(bits, 2), left)
            if bits[-1] == "1" and left != low:
                n += exp2(left) - exp2(low)
            left = low
        return n


write, nat_bits = GiantWriter().write, GiantWriter().nat


def read(blob):
    return GiantReader(blob).read()


def with_each_part(convert, parts):
    return Parts(parts.negative, convert(parts.whole), tuple(map(convert, parts.terms)))


def written_out(n):
    return sum(sign << edge for edge, sign in powers(n)) if isinstance(n, Giant) else n


def parts_of(number):
    """The parts of an int, a Fraction or a Giant."""
    if isinstance(number, Giant):
        return Parts(False, number, ())
    return with_each_part(natural, _codec.parts_of(number.numerator, number.denominator))


def fraction_of(parts):
    """The value of parts that are small enough to write out."""
    return Fraction(*_codec.ratio_of(with_each_part(written_out, parts)))


def encode(number):
    if isinstance(number, Giant):
        return write(parts_of(number))
    return write(_codec.parts_of(number.numerator, number.denominator))


def decode(blob):
    return fraction_of(read(blob))
