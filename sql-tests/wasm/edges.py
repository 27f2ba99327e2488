"""Calls whose counts, positions and sizes are at the edge of 32 bits, with their answers."""

from fractions import Fraction

from models import format_model

# Where a count of bits, of bytes or of limbs reaches 2^31 or 2^32.
POSITIONS = [2**bits + step for bits in (31, 32, 34, 35, 37, 38, 39)
             for step in (-64, -1, 0, 2, 64)]

# Each is true for any large n, by the laws of arithmetic.
LAWS = [
    "algt_text('2^{n}+1') = '2^{n}+1'",
    "algt_log2('2^{n}+1') = algt({n})",
    "algt_popcount('2^{n}+3') = algt(3)",
    "algt_popcount('2^{n}-1') = algt({n})",
    "algt_sub('2^{n}+5', '2^{n}') = algt(5)",
    "algt_add('2^{n}-1', 1) = algt_exp2({n})",
    "algt_mul('2^{n}+1', '2^{n}-1') = algt_pred(algt_exp2(2 * {n}))",
    "algt_div('2^(2*{n})-1', '2^{n}+1') = algt('2^{n}-1')",
    "algt_shr('7*2^{n}+1', {n}) = algt(7)",
    "algt_shr('3^200', {n}) = algt(0)",
    "algt_shr(algt_shl('3^200', {n}), {n}) = algt('3^200')",
    "algt_and('2^{n}+6', 3) = algt(2)",
    "algt_and('2^{n}', '3^200') = algt(0)",
    "algt_xor('2^{n}+6', '2^{n}+3') = algt(5)",
    "algt_popcount(algt_or('2^{n}', 1)) = algt(2)",
    "algt_bit(1, {n}) = 0 AND algt_bit('3^200', {n}) = 0 AND algt_bit('2^{n}+2', 0) = 0",
    "algt_bit('2^{n}+1', {n}) = 1",
    "algt_mod('2^{n}+1', 1000003) = algt({residue})",
    "algt_powmod(2, {n}, 1000003) = algt({residue} - 1)",
    "algt_gcd('2^{n}', '3*2^70') = algt('2^70')",
    "algt_sqrt('9*2^(2*{n})') = algt('3*2^{n}')",
    "algt_root('3^200', {n}) = algt(1)",
    "algt_root('2^{n}', {n}) = algt(2)",
    "algt_pow(4, {n}) = algt_exp2(2 * {n})",
    "algt_binomial({n}, 2) = rat_eval('a * (a - 1) / 2', {n})",
    "algt_unpack(algt_pack('2^{n}+1')) = algt('2^{n}+1')",
    "algt_from_term(algt_term('2^{n}+1')) = algt('2^{n}+1')",
    "cw_decode('2^{n}-2') = rat({n}) AND cw_encode({n}) = algt('2^{n}-2')",
    "rat_inv(rat(1, '2^{n}+1')) = rat('2^{n}+1')",
    "rat_eval('round(ln(3 * 2^a) / ln(2))', {n}) = rat({n} + 2)",
    "rat_eval('round((1 + 1/a)^a, 5)', {n}) = rat('2.71828')",
    "rat_eval('round(exp(a) / exp(a - 1), 5)', {n}) = rat('2.71828')",
    "rat_eval('round(exp(-a) + exp(1/2^a), 9)', {n}) = rat(1)",
    "rat_eval('round(sqrt(2 * 4^a) / 2^a, 5)', {n}) = rat('1.41421')",
    "rat_from_bytes(rat_to_bytes(-{n})) = rat(-{n})",
    "rat_real('1/2^{n}') = 0",
    "'2^{n}+1' COLLATE rational > '2^{n}' AND '2^{n}+1' COLLATE rational > '3'",
    "(SELECT rat_sum(column1) FROM (VALUES ('2^{n}'), (1), (1))) = rat('2^{n}+2')",
    "(SELECT value FROM rat_series(0, '2^50', '1/2') WHERE n = {n} + 1) < rat({n})",
]

# Each is over a limit, and would be under it if n lost its high bits.
REFUSALS = [
    "rat_decimal(0, {n})", "rat_decimal('1/3', {n})", "rat_format(0, {n})", "rat_round('1/3', {n})",
    "rat_sqrt(2, {n})", "algt_to_bytes(1, {n})", "algt_to_bytes('2^{n}')", "algt_text(5, {n})",
    "algt_text('2^{n}+1', 16)", "algt_term({n}, 'U')", "algt_term('2^{n}', 'B')",
    "algt_pow(3, {n})", "rat_to_bytes(-1, {n})", "rat_ln(2, {n})", "rat_exp({n}, 0)",
    "algt_factorial({n})", "algt_binomial(2 * {n}, {n})", "rat('1e{n}')", "rat('1e-{n}')",
    "rat_pow('2/3', {n})", "rat_decimal('1/2^{n}')", "rat_eval('round(a, {n})', '1/3')",
    "rat_eval('round(2^a, {n})', '1/3')",
]


def repeated(character, count):
    return f"replace(hex(zeroblob({count // 2})), '0', '{character}')"


# Sizes that fit in 32 bits, whose products do not.
LONG_REFUSALS = [
    f"rat_format('1e196608', 0, '.', {repeated('x', 65536)})",
    f"algt({repeated('7', 20_500_000)})",
    "algt_unpack(zeroblob(536870913))",
]


def truths():
    """Conditions that must all hold."""
    conditions = [law.format(n=n, residue=pow(2, n, 1000003) + 1)
                  for law in LAWS for n in POSITIONS]
    for n in POSITIONS:
        for value in n, -n, Fraction(1, n), Fraction(n + 1, n), Fraction(n * n + 1, 3 * n):
            conditions.append(f"rat('{value}') = x'{format_model.encode(Fraction(value)).hex()}'")
    return conditions


def refusals():
    return [call.format(n=n) for call in REFUSALS for n in POSITIONS] + LONG_REFUSALS
