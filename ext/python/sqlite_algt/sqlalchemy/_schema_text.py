"""The SQL text that a schema holds, as written by hand or reflected: defaults and conditions."""

from __future__ import annotations

import re
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate

from .._codec import decode
from .._values import to_fraction, to_text
from ._type import blob_literal

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
BARE_CONSTANT = rf"(?:X'[0-9a-f]+'|'{NUMBER}(?:/\d+)?'|{NUMBER})"
CONSTANT = rf"(?:rat\({BARE_CONSTANT}\)|{BARE_CONSTANT})"
# Parentheses, or what we write around a default.
WRAPPER = re.compile(r"(?:rat)?\((.*)\)|rat_numeric\((.*?)(?:, \d+, \d+|, 'exact')?\)", re.S)


def without_strings(text: str) -> str:
    return re.sub(r"[Xx]?'[^']*'", "?", text)


def unwrapped(text: str) -> str:
    while match := WRAPPER.fullmatch(text := text.strip()):
        inner = match[1] or match[2] or ""
        depths = accumulate((c == "(") - (c == ")") for c in without_strings(inner))
        if min(depths, default=0) < 0:  # as in (a) + (b)
            break
        text = inner
    return text


def constant_in(text: str) -> Fraction | None:
    """The number, if the text is just one and Python can hold it."""
    if re.fullmatch(BARE_CONSTANT, text := unwrapped(text), re.I):
        with suppress(ValueError):
            is_blob = text[0] in "Xx"
            return decode(bytes.fromhex(text[2:-1])) if is_blob else to_fraction(text.strip("'"))
    return None


def name_pattern(name: str) -> str:
    return rf"""(?:"{re.escape(name)}"|(?<![\w"]){re.escape(name)}(?![\w"']))"""


def with_constants_for(text: str, name: str, is_stored: bool) -> str:
    """Writes the numbers that a column is simply compared with in the form that it holds."""
    column, sign = name_pattern(name), r"\s*(?:[<>]=?|==?|<>|!=)\s*"
    comparison = (rf"{column}{sign}{CONSTANT}|{CONSTANT}{sign}{column}"
                  rf"|{column}\s+(?:NOT\s+)?(?:BETWEEN\s+{CONSTANT}\s+AND\s+{CONSTANT}"
                  rf"|IN\s*\((?:\s*{CONSTANT}\s*,?)+\))")
    whole = (rf"(?:\(|\b(?:AND|OR|NOT|WHERE)\b)\s*(?:{comparison})(?=\s*(?:$|\)|(?:AND|OR)\b))")

    def converted(match: re.Match[str]) -> str:
        number = constant_in(match[0])
        if number is None or (match[0][0] in "XxRr") == is_stored:
            return match[0]
        return blob_literal(number) if is_stored else to_text(number)

    return re.sub(f"({whole})|'[^']*'", flags=re.I, string=text, repl=lambda match: re.sub(
        f"{column}|{CONSTANT}", converted, match[0], flags=re.I) if match[1] else match[0])


def misreads(text: str, name: str) -> bool:
    """Catches the usual slips, such as 2 * price. The guard finds the rest, but only later."""
    column = name_pattern(name)
    slip = (rf"{column}\s*([-+*/%]|([<>=!]+|(NOT )?(BETWEEN|IN))[-+.(\s]*\d)"
            rf"|([-+*/%]|\b\d+\s*[<>=!]+)\s*{column}")
    return bool(re.search(slip, without_strings(text), re.I))
