"""Prints strides.c, the table that strides.h describes, at the size that it gives."""

import re
import textwrap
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


def source() -> str:
    header = Path(__file__).with_name("strides.h").read_text()
    bits = int(re.findall(r"ALGT_READ_KEY_BITS = (\d+)", header)[0])
    entries = " ".join(stride(f"{key:0{bits}b}") for key in range(2**bits))
    rows = textwrap.fill(entries, 100, initial_indent="  ", subsequent_indent="  ")
    return ("/* Written by make_strides.py. Do not edit. */\n"
            '#include "stored/strides.h"\n\n/* clang-format off */\n'
            f"const algt_read_stride algt_read_strides[] = {{\n{rows}\n}};\n"
            "/* clang-format on */\n")


if __name__ == "__main__":
    print(source(), end="")
