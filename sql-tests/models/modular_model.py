"""Primes, and the residues of giants by Euler's theorem."""

from functools import lru_cache
from itertools import count
from math import gcd

from models.sparse_model import Giant, powers

SMALL_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)


def is_prime(n):
    """Miller-Rabin, which with these bases is exact below 3.3e24."""
    if n < 2 or any(n % prime == 0 for prime in SMALL_PRIMES):
        return n in SMALL_PRIMES
    twos = ((n - 1) & (1 - n)).bit_length() - 1

    def passes(base):
        x = pow(base, (n - 1) >> twos, n)
        if x == 1:
            return True
        for _ in range(twos):
            if x == n - 1:
                return True
            x = x * x % n
        return False
    return all(map(passes, SMALL_PRIMES))


def some_factor(composite):
    """Pollard's rho."""
    for prime in SMALL_PRIMES:
        if composite % prime == 0:
            return prime
    for increment in count(1):
        slow, fast, factor = 2, 2, 1
        while factor == 1:
            slow = (slow * slow + increment) % composite
            fast = ((fast * fast + increment)**2 + increment) % composite
            factor = gcd(slow - fast, composite)
        if factor != composite:
            return factor


@lru_cache(maxsize=None)
def totient(n):
    if n == 1 or is_prime(n):
        return max(1, n - 1)
    a = some_factor(n)
    common = gcd(a, n // a)
    return totient(a) * totient(n // a) * common // totient(common)


@lru_cache(maxsize=None)
def residue(n, modulus):
    if not isinstance(n, Giant):
        return n % modulus
    if modulus == 1:
        return 0
    return sum(sign * power_residue(2, edge, modulus) for edge, sign in powers(n)) % modulus


def power_residue(base, exponent, modulus):
    """Powers repeat every totient(modulus) steps, once past the first log2(modulus)."""
    if exponent.bit_length() > 128:
        period = totient(modulus)
        exponent = residue(exponent, period) + period * modulus.bit_length()
    return pow(base, exponent, modulus)
