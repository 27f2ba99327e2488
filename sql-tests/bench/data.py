"""SQL for seeded random numbers, as text, each a function of generate_series' `value`."""

MILLION = 1_000_000
PRICE = "seeded_price(value)"
OTHER_PRICE = "seeded_price(-value)"


def natural(bits: int, stream: int = 0) -> str:
    """A natural of exactly that many bits. Different streams are independent."""
    return f"seeded_natural(({stream} << 32) + value, {bits})"


def fraction(bits: int, stream: int = 0) -> str:
    return f"{natural(bits, 2 * stream)} || '/' || {natural(bits, 2 * stream + 1)}"
