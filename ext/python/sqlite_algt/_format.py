"""The BLOB format, as docs/format.md gives it: between bytes and a number's parts.

Bits are strings of "0" and "1", which Python slices, searches and converts in linear time. The
tests subclass Writer and Reader for numbers that cannot be written out, so both do no more to a
bit position than add, subtract and compare it.
"""

from __future__ import annotations

from typing import NamedTuple

MAX_INTEGER_BITS = 2**26  # the extension's own limit
MAX_FRACTION_BITS = 2**18  # of a numerator or a denominator, as Euclid is quadratic in Python

FLIPS = str.maketrans("01", "10")
UNIFORM_CHUNKS = ("0" * 64, "1" * 64)


class Parts(NamedTuple):
    """The floor is `whole`, or -1 - whole if `negative`. The terms come in pairs."""

    negative: bool
    whole: int
    terms: tuple[int, ...]


class Rejected(ValueError):
    def __init__(self, rule: str) -> None:
        super().__init__(f"foreign or damaged BLOB: {rule}")


def too_large() -> ValueError:
    return ValueError("exceeds Python's limit of 2^26 bits in an integer, and 2^18 in each part of "
                      "a fraction or a Decimal (round it in SQL, or pass it as text)")


def require(condition: bool, rule: str) -> None:
    if not condition:
        raise Rejected(rule)


def invert(bits: str, wanted: bool = True) -> str:
    return bits.translate(FLIPS) if wanted else bits


def binary(n: int, width: int) -> str:
    return bin(n)[2:].zfill(width) if width else ""


def filled(bits: str) -> str:
    return bits + "0" * (-len(bits) % 8)


class Digits:
    """A natural's binary digits. `left` counts those below a point."""

    def __init__(self, n: int) -> None:
        self.bits = f"{n:b}"

    def chunk(self, left: int, width: int) -> str:
        start = len(self.bits) - left
        return self.bits[start:start + width]

    def stop(self, left: int) -> int | None:
        """The position of the first digit from here down that differs from the one before."""
        found = self.bits.find(invert(self.bits[-left - 1]), -left)
        return None if found < 0 else len(self.bits) - 1 - found


class Writer:
    def write(self, parts: Parts) -> bytes:
        floor = self.nat(parts.whole)
        pieces = [floor[:2], invert(floor[2:], parts.negative)]
        pieces += [invert(self.term(term), i % 2 == 0) for i, term in enumerate(parts.terms)]
        bits = filled("".join(pieces))
        return int(bits, 2).to_bytes(len(bits) // 8, "big")

    def term(self, term: int) -> str:
        if term >= 65536:
            return "1" * 16 + self.nat(term)
        digits = bin(term)[3:]
        return "1" * len(digits) + "0" + digits

    def nat(self, n: int) -> str:
        if n < 2**128:
            length = (n.bit_length() + 7) // 8
            return f"{(0xA0 + length) << 8 * length | n:b}"
        digits = self.digits(n)
        left = n.bit_length() - 1
        pieces = [binary(0xB1, 8), self.nat(left)]
        while left != 0:
            width = min(64, left)
            chunk = digits.chunk(left, width)
            pieces.append(filled(chunk))
            left -= width
            if left != 0 and chunk in UNIFORM_CHUNKS:
                stop = digits.stop(left)
                pieces.append(invert(self.skip(stop, left), chunk[0] == "1"))
                left = stop or 0
        return "".join(pieces)

    def skip(self, stop: int | None, left: int) -> str:
        if stop is None:
            return binary(0, 8)
        gap = left - 1 - stop
        if stop <= gap:
            return binary(1, 8) + self.nat(stop)
        return binary(2, 8) + invert(self.nat(gap))

    def digits(self, n: int) -> Digits:
        return Digits(n)


class Reader:
    """Reads one BLOB, and refuses it before writing out more bits than the limits allow."""

    def __init__(self, blob: bytes) -> None:
        bits = binary(int.from_bytes(blob, "big"), 8 * len(blob))
        self.bits = (bits, invert(bits))  # indexed by `inverted`
        self.length = len(bits)
        self.offset = 0
        self.room = MAX_INTEGER_BITS

    def read(self) -> Parts:
        first = int(self.take(8, False), 2)
        negative = first < 0xA0
        whole = self.nat_after(first ^ 0x3F if negative else first, negative)
        self.start_fraction()
        terms: list[int] = []
        while self.length - self.offset > 7 or "1" in self.bits[False][self.offset:]:
            terms += self.term(True), self.term(False)
        return Parts(negative, whole, tuple(terms))

    def take(self, width: int, inverted: bool) -> str:
        start = self.offset
        self.offset = end = start + width
        if end > self.length:
            raise Rejected("it ends early")
        return self.bits[inverted][start:end]

    def term(self, inverted: bool) -> int:
        width = self.bits[inverted].find("0", self.offset, self.offset + 16) - self.offset
        if width >= 0:
            return int(self.take(2 * width + 1, inverted)[width:], 2) | 1 << width
        self.take(16, inverted)
        term = self.nat(inverted)
        require(term >= 65536, "a small term in the long code")
        return term

    def nat(self, inverted: bool) -> int:
        return self.nat_after(int(self.take(8, inverted), 2), inverted)

    def nat_after(self, first: int, inverted: bool) -> int:
        require(0xA0 <= first <= 0xB1, "no number starts with this byte")
        if first == 0xB1:
            return self.long_form(inverted)
        if first == 0xA0:
            return 0
        bits = self.take(8 * (first - 0xA0), inverted)
        require("1" in bits[:8], "a leading zero byte")
        return int(bits, 2)

    def long_form(self, inverted: bool) -> int:
        top = left = self.position(inverted)
        require(top >= 128, "a small number in the long form")
        self.spend(top + 1)
        stretches = [("1", top)]
        while left != 0:
            width = min(64, left)
            left -= width
            chunk = self.take(width, inverted)
            require("1" not in self.take(-width % 8, inverted), "a one in a chunk's filling")
            if left == 0 or chunk not in UNIFORM_CHUNKS:
                stretches.append((chunk, left))
                continue
            stop = self.skip(left, inverted != (chunk[0] == "1"))
            stretches += [(chunk, 0)] if stop is None else [(chunk, stop + 1),
                                                            (invert(chunk[0]), stop)]
            left = stop or 0
        return self.join(top + 1, stretches)

    def skip(self, left: int, inverted: bool) -> int | None:
        """Where the run stops, or None if it reaches the end."""
        code = int(self.take(8, inverted), 2)
        require(code <= 2, "an unknown skip code")
        if code == 0:
            return None
        stored = self.position(inverted != (code == 2))
        require(stored < left, "a skip out of range")
        stop, gap = (stored, left - 1 - stored) if code == 1 else (left - 1 - stored, stored)
        require((stop <= gap) == (code == 1), "the wrong skip code")
        return stop

    def position(self, inverted: bool) -> int:
        """One in the long form is far over the limit, so the reader never recurses."""
        if self.bits[inverted].startswith(binary(0xB1, 8), self.offset):
            raise too_large()
        return self.nat(inverted)

    def start_fraction(self) -> None:
        """Terms never take three times the bits of their denominator."""
        if self.length - self.offset > 3 * MAX_FRACTION_BITS:
            raise too_large()
        self.room = 2 * MAX_FRACTION_BITS

    def spend(self, bits: int) -> None:
        self.room -= bits
        if self.room < 0:
            raise too_large()

    def join(self, left: int, stretches: list[tuple[str, int]]) -> int:
        """Each stretch is some bits, the last of which repeats down to the position given."""
        pieces = []
        for bits, low in stretches:
            pieces.append(bits.ljust(left - low, bits[-1]))
            left = low
        return int("".join(pieces), 2)
