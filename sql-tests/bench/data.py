"""SQL for seeded random numbers, as text, each a function of generate_series' `value`."""

MILLION = 1_000_000
COUNT = 100_000  # of rows, where the time per row does not depend on it
PRICE = "seeded_price(value)"
OTHER_PRICE = "seeded_price(-value)"


def below(bound: int | str, stream: int = 0) -> str:
    """An INTEGER from 0 to bound - 1. Different streams are independent."""
    return f"seeded_below(({stream} << 32) + value, {bound})"


def amount(whole_digits: range, places: int, stream: int = 0) -> str:
    """Random digits; each count of whole digits is as likely as another."""
    zeros = f"substr('{'0' * whole_digits.stop}', 1, {below(len(whole_digits), 3 * stream)})"
    least = f"CAST('{10 ** (whole_digits.start - 1)}' || {zeros} AS INTEGER)"
    whole = f"{least} + {below(f'9 * {least}', 3 * stream + 1)}"
    return f"printf('%d.%0{places}d', {whole}, {below(10**places, 3 * stream + 2)})"


def natural(bits: int, stream: int = 0) -> str:
    """A natural of exactly that many bits. Different streams are independent."""
    return f"seeded_natural(({stream} << 32) + value, {bits})"


def fraction(bits: int, stream: int = 0) -> str:
    return f"{natural(bits, 2 * stream)} || '/' || {natural(bits, 2 * stream + 1)}"
