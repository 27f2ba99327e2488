"""Prints strides.c, the tables that strides.h describes, at the sizes that it gives."""

import re
import textwrap
from collections.abc import Iterable
from pathlib import Path


def inverted(bits: str) -> str:
    return bits.translate(str.maketrans("01", "10"))


def stride(key: str) -> str:
    """Takes all the terms that end within the key."""
    a, b, c, d, length = 1, 0, 0, 1, 0
    while 0 <= (k := key.find("0")) < len(key) / 2:
        term = int("1" + key[k + 1:2 * k + 1], 2)
        a, b, c, d = term * a + b, a, term * c + d, c
        key, length = inverted(key[2 * k + 1:]), length + 2 * k + 1
    return f"{{{a},{b},{c},{d},{length}}},"


def term_code(term: int) -> str:
    """Zero is no term, and gets the code of 1."""
    k = max(term.bit_length() - 1, 0)
    return f"{{{max(term, 1) - (3 << k)},{2 * k + 1}}},"


def size(name: str) -> int:
    header = Path(__file__).with_name("strides.h").read_text()
    return int(re.findall(rf"ALGT_{name} = (\d+)", header)[0])


def table(name: str, entries: Iterable[str]) -> str:
    rows = textwrap.fill(" ".join(entries), 100, initial_indent="  ", subsequent_indent="  ")
    return f"const algt_{name} algt_{name}s[] = {{\n{rows}\n}};\n"


def source() -> str:
    bits = size("READ_KEY_BITS")
    return ("/* Written by make_strides.py. Do not edit. */\n"
            '#include "stored/strides.h"\n\n/* clang-format off */\n'
            + table("read_stride", (stride(f"{key:0{bits}b}") for key in range(2**bits)))
            + table("term_code", map(term_code, range(size("TERM_CODES"))))
            + "/* clang-format on */\n")


if __name__ == "__main__":
    print(source(), end="")
