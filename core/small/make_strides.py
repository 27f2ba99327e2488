"""Prints strides.c, the tables that strides.h describes, at the sizes that it gives."""

import re
import textwrap
from collections.abc import Iterable
from fractions import Fraction
from math import floor
from pathlib import Path

Entry = tuple[int, ...]

MAX_ELEMENT = 127
MAX_CODE_BITS = 15


def size(name: str) -> int:
    header = Path(__file__).with_name("strides.h").read_text()
    return int(re.findall(rf"ALGT_{name} = (\d+)", header)[0])


def inverted(bits: str) -> str:
    return bits.translate(str.maketrans("01", "10"))


def read_stride(key: str) -> Entry:
    """Takes all the terms that end within the key."""
    a, b, c, d, length = 1, 0, 0, 1, 0
    while 0 <= (k := key.find("0")) < len(key) / 2:
        term = int("1" + key[k + 1:2 * k + 1], 2)
        a, b, c, d = term * a + b, a, term * c + d, c
        key, length = inverted(key[2 * k + 1:]), length + 2 * k + 1
    return a, b, c, d, length


def write_stride(low: Fraction, high: Fraction) -> Entry:
    """Takes all the terms that are shared by the values of den/num between the two."""
    a, b, c, d, code = 1, 0, 0, 1, ""
    while high <= (term := floor(low)) + 1:
        digits = f"{term:b}"[1:]
        bits = "1" * len(digits) + "0" + digits
        if abs(c - term * a) > MAX_ELEMENT or len(code + bits) > MAX_CODE_BITS:
            break
        a, b, c, d = c - term * a, d - term * b, a, b
        code += bits if len(code) % 2 else inverted(bits)
        if low == term:
            break
        low, high = 1 / (high - term), 1 / (low - term)
    return a, b, c, d, ~int(code, 2) if len(code) % 2 else int(code, 2), len(code)


def table(name: str, entries: Iterable[Entry]) -> str:
    text = " ".join("{" + ",".join(map(str, entry)) + "}," for entry in entries)
    rows = textwrap.fill(text, 100, initial_indent="  ", subsequent_indent="  ")
    return f"\nconst algt_{name}_stride algt_{name}_strides[] = {{\n{rows}\n}};\n"


def source() -> str:
    key_bits, cells = size("READ_KEY_BITS"), 2 ** size("WRITE_KEY_BITS")
    reading = (read_stride(f"{key:0{key_bits}b}") for key in range(2**key_bits))
    writing = (write_stride(Fraction(cell << octave, cells), Fraction(cell + 1 << octave, cells))
               for octave in range(size("WRITE_OCTAVES")) for cell in range(cells, 2 * cells))
    return ("/* Written by make_strides.py. Do not edit. */\n"
            '#include "small/strides.h"\n\n/* clang-format off */\n'
            + table("read", reading) + table("write", writing) + "/* clang-format on */\n")


if __name__ == "__main__":
    print(source(), end="")
