"""Bits, bases, bytes, and more number theory."""

import operator
from itertools import count

from differential.references.basic import (Reference, below, each, first, natural_pair, number,
                                           one_of, short_natural)
from models.modular_model import is_prime
from models.power_model import floor_root
from models.samples import natural, signed

DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"

# Prime factors for moduli, so that Euler's criterion gives the Jacobi symbol.
ODD_PRIMES = (3, 5, 7, 11, 13, 65537, 2**61 - 1, 2**64 - 59, 2**127 - 1, 2**255 - 19)


def near_power(random):
    degree = random.choice((1, 2, 3, 5, 64, random.randrange(40)))
    root = natural(random) % 2**(1 + 1200 // (degree + 1))
    return random.choice((abs(root**degree + random.randint(-1, 1)), short_natural(random))), degree


def next_prime(n):
    return next(filter(is_prime, count(n + 1)))


def jacobi(a, n):
    symbol = 1
    for prime in ODD_PRIMES:
        while n % prime == 0:
            symbol *= (pow(a, prime // 2, prime) + 1) % prime - 1
            n //= prime
    if n != 1:
        raise ValueError
    return symbol


def factored_modulus(random):
    n = random.choice((1, 1, 1, 1, 1, 1, 1, 2))
    for prime in random.choices(ODD_PRIMES, k=random.randrange(6)):
        n *= prime
    return n


def modinv(a, modulus):
    if modulus == 0:
        raise ZeroDivisionError
    try:
        return pow(a, -1, modulus)
    except ValueError:
        return None


def in_base(n, base):
    if not 2 <= base <= 36:
        raise ValueError
    digits = []
    while n or not digits:
        n, digit = divmod(n, base)
        digits.append(DIGITS[digit])
    return "".join(reversed(digits))


def digits_and_base(random):
    """Now and then with a digit too large, or a stray underscore."""
    base = random.choice((2, 10, 16, 16, 36, random.randint(2, 36)))
    digits = random.choices(DIGITS[:base], k=random.choice((1, 2, 13, 16, 17, 25, 40, 65, 700)))
    for extra in random.choices(("", "", "", "_", "_", "000", DIGITS[min(base, 35)]), k=2):
        digits.insert(random.randint(0, len(digits)), extra)
    text = "".join(digits)
    if base == 16 and text[0] != "_":
        text = random.choice(("", "0x")) + text
    return random.choice((text, text.upper(), f" {text}\r\n")), base


def to_bytes(n, size=None, order="big"):
    return n.to_bytes(max(1, (n.bit_length() + 7) // 8) if size is None else size, order)


def natural_and_layout(random):
    n = natural(random)
    size = random.choice((8, 32, max(0, len(to_bytes(n)) + random.randint(-1, 2))))
    return n, size, random.choice(("big", "little"))


def padded_bytes(random):
    return bytes(random.randrange(10)) + to_bytes(natural(random)) + bytes(random.randrange(10))


def to_signed_bytes(n, size=None, order="big"):
    if size is None:
        size = next(size for size in count(1) if -256**size <= 2 * n < 256**size)
    if size == 0 and n != 0:  # Python lets -1 pass
        raise OverflowError
    return n.to_bytes(size, order, signed=True)


def integer_and_layout(random):
    edge = 2**(8 * random.choice((1, 2, 8, 16, 17, 32, 600)) - random.randrange(2))
    n = signed(random, random.choice((natural(random), edge + random.randint(-1, 1))))
    size = random.choice((8, 32, max(0, len(to_signed_bytes(n)) + random.randint(-1, 2))))
    return n, size, random.choice(("big", "little"))


def signed_bytes(random):
    ends = [bytes([random.choice((0, 0x7F, 0x80, 0xFF))]) * random.randrange(10) for _ in "lr"]
    return random.choice((b"", to_bytes(natural(random)))).join(ends)


def from_signed_bytes(blob, order="big"):
    return int.from_bytes(blob, order, signed=True)


SCALARS = [
    *(number(f"algt_{name}", rule, natural_pair)
      for name, rule in (("and", operator.and_), ("or", operator.or_), ("xor", operator.xor))),
    Reference("algt_bit", lambda n, k: n >> k & 1,
              lambda random: (n := natural(random), random.randrange(n.bit_length() + 70))),

    number("algt_root", floor_root, near_power),
    number("algt_next_prime", next_prime, lambda random: (natural(random) % 2**70,)),
    Reference("algt_jacobi", jacobi, each(natural, factored_modulus)),
    number("algt_modinv", modinv, each(natural, short_natural)),
    number("algt_modinv", modinv, each(short_natural, natural)),

    Reference("algt_text", in_base, each(natural, below(39))),
    number("algt", int, digits_and_base),
    *(Reference("algt_to_bytes", to_bytes, first(n, natural_and_layout)) for n in (1, 2, 3)),
    number("algt_from_bytes", lambda blob: int.from_bytes(blob, "big"), each(padded_bytes)),
    number("algt_from_bytes", int.from_bytes, each(padded_bytes, one_of("big", "little"))),
    *(Reference("rat_to_bytes", to_signed_bytes, first(n, integer_and_layout)) for n in (1, 2, 3)),
    number("rat_from_bytes", from_signed_bytes, each(signed_bytes)),
    number("rat_from_bytes", from_signed_bytes, each(signed_bytes, one_of("big", "little"))),
]
