"""The functions on cells and JSON. A cell is written from a value, which is then its answer."""

import json
from fractions import Fraction

from differential.references.basic import number
from models import rational_model as model
from models.samples import rational

# The digit zero, the group separator and the decimal mark; and the mark to give rat_parse.
STYLES = [("0,.", "."), ("0.,", ","), ("0 ,", ","), ("0\u202f,", ","), ("0'.", "."), ("0’,", ","),
          ("٠٬٫", "."), ("۰٬٫", ","), ("०,.", "."), ("０，．", ".")]

CURRENCIES = ["{}", "${}", "{} €", "CHF {}", "{}\xa0zł", "{} kr.", "Rp{}", "£{} GBP", "{}円",
              "\u200f{}\xa0د.إ.\u200f", "US$ {}", "{} $\xa0US"]
SIGNS = ["-{}", "−{}", "–{}", "({})", "{}-"]

written_from = {}


def cell(random):
    (characters, mark), currency = random.choice(STYLES), random.choice(CURRENCIES)
    zero, group, point = characters
    value = model.quantized(rational(random), random.choice((0, 2, 3, random.randrange(30))))
    text = f"{value.copy_abs():,f}".translate(
        {ord(","): group, ord("."): point, **{ord("0") + d: ord(zero) + d for d in range(10)}})
    sign = random.choice(SIGNS) if value < 0 else "{}"
    # A minus after the point of an abbreviation could be a dash for no cents.
    inner, outer = random.sample((sign, currency), 2) if sign != "{}-" else (sign, currency)
    text = outer.format(inner.format(text))
    written_from[text, mark] = Fraction(value)
    return text, mark


def json_document(random):
    """A number or a string, now and then with a character too many."""
    text = random.choice(("", "-")) + str(random.randrange(10**random.choice((1, 3, 18, 40))))
    if random.randrange(3):
        text += "." + "".join(random.choices("0123456789", k=random.choice((1, 2, 17, 45))))
    if random.randrange(3) == 0:
        text += random.choice(("e", "E+", "e-", "e0")) + str(random.randrange(400))
    if random.randrange(4) == 0:
        at = random.randint(0, len(text))
        text = text[:at] + random.choice('+-.,/_"x') + text[at:]
    escaped = "".join(random.choice((c, f"\\u{ord(c):04x}")) for c in str(rational(random)))
    return random.choice((text, text, f" {text}\n", f'"{escaped}"', "null", "true", f"[{text}]")),


def from_json(text):
    value = json.loads(text, parse_float=Fraction, parse_int=Fraction)
    if isinstance(value, (bool, list)):
        raise ValueError
    return None if value is None else Fraction(value)


SCALARS = [number("rat_parse", lambda *arguments: written_from[arguments], cell),
           number("rat_from_json", from_json, json_document)]

TESTED_ELSEWHERE = {"rat_error": "test_cells.py", "rat_mark": "test_cells.py"}
