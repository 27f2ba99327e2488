"""Calls on each side of every limit. test_limits.py checks them; bench/limits.py times them."""

INTEGER = "2^26 bits in an integer"
DENOMINATOR = "2^23 bits in a denominator"
NESTING = "nesting limit of 300"
WORK = "limit on work"
MEMORY = "512 MiB of memory"
PERIOD = "2000000 digits in a period"
SIZE = "64 MiB in a text or BLOB"

TOWER = "'2^(2^100)'"
MILLION_DIGITS = "algt_pow(7, 1183295)"


def repeated(text, count):
    return f"replace(hex(zeroblob({count})), '00', '{text}')"


def nested(before, middle, after, depth):
    return f"{repeated(before, depth)} || '{middle}' || {repeated(after, depth)}"


def repeated_byte(byte, count):
    return f"CAST(replace(hex(zeroblob({count})), '00', x'{byte}') AS BLOB)"


def tower(height):
    return f"{repeated('2^', height - 1)} || '2'"


def sparse(terms, step):
    """Power notation with this many terms, whose exponents are cubes and so rarely coincide."""
    return (f"(WITH RECURSIVE k(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM k LIMIT {terms}) "
            f"SELECT group_concat('2^' || (i * i * i * {step}), '+') FROM k)")


# Too slow for every test run, and timed by bench/limits.py alone.
SLOWLY_REFUSED = [
    f"rat('0.' || {repeated('7', 19000000)})",
    f"rat({repeated('7', 19000000)} || '/' || {repeated('31', 9000000)})",
    "rat_pow('3^20000000/5^14000000', 2)",
    "rat_div('2^67000000+1', '3^42000000')",
    "rat_add(rat_pow('2/3', 5200000), rat_pow('4/5', 3500000))",
    "rat_mul(rat_pow('7/3', 5200000), rat_pow('11/5', 3500000))",
]

# Expressions that are refused, and the limits that they may name.
REFUSED = [
    ("algt_pow(10, 10000000000)", [INTEGER]),
    (f"algt_pow(3, {TOWER})", [INTEGER]),
    ("algt_pow('2^(2^100)+1', 60000)", [WORK, MEMORY, INTEGER]),
    ("algt_pow('2^3000+1', 60000)", [WORK, MEMORY, INTEGER]),
    ("algt_mul(algt_pow(3, 22000000), algt_pow(5, 15000000))", [INTEGER]),
    (f"algt_mul({sparse(5000, 1000)}, {sparse(5000, 1009)})", [WORK]),
    (f"algt_mul({sparse(2200, 1000)}, {sparse(2200, 1009)})", [WORK, MEMORY, INTEGER]),
    (f"algt_div({TOWER}, 3)", [INTEGER]),
    (f"algt_div({TOWER}, '2^(2^50)+1')", [WORK, MEMORY]),
    (f"algt_div({TOWER}, algt_pow(3, 100000))", [WORK, MEMORY, INTEGER]),
    (f"algt_mod(algt_exp2(algt_exp2({TOWER})), algt_add(algt_pow(3, 1000), 2))", [WORK, INTEGER]),
    ("algt_gcd('2^(2^100)+1', '2^(2^50)+3')", [WORK, MEMORY, INTEGER]),
    ("algt_lcm('2^(2^100)+1', '2^(2^50)+3')", [WORK, MEMORY, INTEGER]),
    ("algt_lcm(algt_pow(3, 42000000), algt_pow(5, 28000000))", [INTEGER]),
    ("algt_sqrt('2^(2^100)+1')", [INTEGER]),
    ("algt_sqrt('2^(2^100+1)')", [INTEGER]),
    ("algt_factorial(10000000000)", [INTEGER]),
    (f"algt_factorial({TOWER})", [INTEGER]),
    ("algt_binomial(10000000000, 5000000000)", [INTEGER]),
    ("algt_binomial('1e30', 10000000)", [INTEGER]),
    (f"algt_binomial({TOWER}, 3)", [INTEGER, WORK, MEMORY]),
    (f"algt_binomial({TOWER}, 50000)", [INTEGER, WORK, MEMORY]),
    (f"algt_powmod(3, {MILLION_DIGITS}, algt_add({MILLION_DIGITS}, 2))", [WORK]),
    (f"algt_powmod(3, {TOWER}, algt_add(algt_pow(3, 1000), 2))", [WORK]),
    (f"algt_powmod(3, {TOWER}, '2^(2^100)+1')", [INTEGER]),
    ("algt_is_prime('2^136279841-1')", [WORK]),
    ("algt_is_prime('2^86243-1')", [WORK]),
    ("rat('1e99999999999')", [INTEGER]),
    ("rat('1e-99999999999')", [INTEGER, DENOMINATOR]),
    ("rat('1e-20000000')", [DENOMINATOR]),
    ("rat_parse('$1e99999999999')", [INTEGER]),
    ("rat_try('1e99999999999')", [INTEGER]),
    (f"rat({repeated('7', 25000000)})", [INTEGER]),
    (f"rat({repeated('3^20000000+', 1000)} || '1')", [WORK, MEMORY]),
    (f"rat({repeated('2^99*', 3000000)} || '1')", [WORK, MEMORY]),
    ("rat_pow('2/3', 10000000000)", [INTEGER, DENOMINATOR]),
    ("rat_text('3^8000000/5^5500000')", [DENOMINATOR]),
    ("rat_text(rat_inv(algt_pow(3, 5900000)))", [DENOMINATOR]),
    ("rat_pow('2/3', 40000000)", [DENOMINATOR]),
    ("rat_div(algt_pow(3, 20000000), algt_pow(5, 14000000))", [DENOMINATOR]),
    ("rat_mul('1/3^5000000', '1/5^3500000')", [DENOMINATOR]),
    ("rat_add('1/3^5000000', '1/5^3500000')", [DENOMINATOR]),
    (f"rat_div({TOWER}, 3)", [INTEGER]),
    ("rat_round('1/3', 2000000000)", [INTEGER, DENOMINATOR]),
    ("rat_round('1/3', 20000000)", [DENOMINATOR]),
    ("rat_round(5, -2000000000)", [INTEGER]),
    (f"rat_round({TOWER}, -2)", [INTEGER]),
    ("rat_decimal('1/3', 2000000000)", [SIZE]),
    ("rat_decimal('1/3', 60000000)", [INTEGER]),
    ("rat_decimal('1/1000000007')", [PERIOD]),
    ("rat_decimal(rat_inv(algt_pow(3, 100)))", [PERIOD]),
    ("rat_decimal(rat_inv(algt_pow(3, 4000000)))", [PERIOD]),
    ("rat_decimal('1/3^4200000')", [PERIOD]),
    ("rat_decimal('1/2^(2^100)')", [INTEGER]),
    ("algt_mod('2^(3^3000000)', '2^521-1')", [WORK, INTEGER]),
    ("algt_modinv('3^3000000', '5^3000000')", [WORK]),
    (f"algt_modinv('2^(2^99)+1', {TOWER})", [WORK]),
    ("rat_decimal('1/2^60000000')", [INTEGER]),
    (f"rat_decimal({TOWER})", [INTEGER]),
    (f"rat_decimal({TOWER}, 2)", [INTEGER]),
    ("rat_text(cw_decode(algt_pow(3, 20000000)))", [DENOMINATOR]),
    ("algt_term(10000000000, 'U')", [SIZE]),
    (f"algt_term({TOWER}, 'B')", [SIZE]),
    ("algt_term('2^136279841-1')", [SIZE]),
    ("algt_term(algt_pow(3, 40000000))", [SIZE]),
    ("algt_pack('2^(2^100)-1')", [SIZE]),
    ("algt_dot(algt_pow(3, 2000000))", [SIZE]),
    (f"algt_from_term({nested('C(', 'T', ',T)', 500000)})", [NESTING]),
    (f"algt_unpack({repeated_byte('FF', 62500)})", [NESTING]),
    (f"rat({repeated_byte('B1', 500000)})", [NESTING]),
    (f"rat({tower(500000)})", [NESTING]),
    (f"rat({nested('(', '2^2', ')', 500000)})", [NESTING]),
    (f"algt_exp2({tower(304)})", [NESTING]),
    ("rat(zeroblob(100000000))", [SIZE]),
]

# Conditions just within a limit. Each is checked by an identity or a known fact.
QUICKLY_ACCEPTED = [
    f"algt_log2({tower(304)}) = algt({tower(303)})",
    f"algt(algt_text({tower(304)})) = algt({tower(304)})",
    f"algt_term(algt_from_term({nested('C(', 'T', ',T)', 300)})) = {nested('C(', 'T', ',T)', 300)}",
    f"algt_from_term({nested('C(T,', 'T', ')', 500000)}) = algt('2^500000-1')",
    f"algt_from_term({nested('S(', 'U', ')', 500000)}) = algt(500000)",
    f"algt_from_term({nested('I(', 'B', ')', 500000)}) = algt('2^500001-2')",
    # 42340979 log2(3) is 2^26 less 0.04.
    "algt_log2(algt_pow(3, 42340979)) = algt(67108863)",
    "rat_den(rat_pow('1/3', 5292622)) = algt_pow(3, 5292622)",
    "rat('3^5300000*832040', '3^5300000*1346269') = rat(832040, 1346269)",
    "rat_text('3^5300000*832040/(3^5300000*1346269)') = '832040/1346269'",
    "algt_div(algt_mul('3^10000000', '2^(2^100)+1'), '2^(2^100)+1') = algt('3^10000000')",
    "algt_lcm('2^(2^100)-1', '3*2^(2^101)') = algt('(2^(2^100)-1)*2^(2^101)')",
    "algt_lcm('2^136279841+1', '3*2^136279841') = algt('(2^136279841+1)*2^136279841')",
    # 2 has the order p modulo 2^p - 1, whether the exponent and the modulus are sparse or dense.
    "algt_mod('2^(2^3000)', '2^127-1') = algt(65536)",
    f"algt_mod('2^(3^2000)', '2^127-1') = algt_exp2({pow(3, 2000, 127)})",
    f"algt_mod({TOWER}, '2^4423-1') = algt_exp2({pow(2, 100, 4423)})",
    f"algt_powmod(2, '2^(2^100)+3', '2^61-1') = algt_exp2({(pow(2, 2**100, 61) + 3) % 61})",
    # The parts are over the limit until a power of two, or a sparse factor, cancels.
    "rat('5*2^9000000+2^9000002', '7*2^13500000') = rat(9, '7*2^4500000')",
    "rat('(2^9000000+1)*3^3000', '(2^9000000+1)*5^3000') = rat('3^3000/5^3000')",
    # A sparse number over a dense one.
    "rat_div('2^9000000-1', algt_div('(2^9000000-1)*7', 3)) = rat(3, 7)",
    "algt_gcd('3^100*2^(2^100)', '3^90*5*2^70') = algt('3^90*2^70')",
    f"algt('0b' || {repeated('1', 200)}) = algt('2^200-1')",
    # 2 is no square modulo a number that is 3 modulo 8, and 4 is one.
    "algt_jacobi(2, '2^(2^100)+3') = -1 AND algt_jacobi(4, '2^(2^100)+3') = 1",
    # Thousands of runs, each of which asks for room for all the rest.
    "(SELECT algt_popcount(group_concat('2^(2^' || (9500 - n) || ')', '+')) "
    "FROM rat_series(0, 6499)) = algt(6500)",
    # Pascal's rule, across the size at which a binomial is split.
    "algt_binomial(9000001, 262145) = "
    "algt_add(algt_binomial(9000000, 262144), algt_binomial(9000000, 262145))",
    # 10 is a primitive root of the prime 1999979.
    "length(rat_decimal('1/1999979')) = 1999978 + 4",
    "length(algt_term(22369621, 'U')) = 67108864",
]

SLOWLY_ACCEPTED = [
    "algt_mul(algt_pow(3, 21170489), algt_pow(3, 21170490)) = algt_pow(3, 42340979)",
    "algt_div(algt_pow(3, 42340979), algt_pow(3, 21170490)) = algt_pow(3, 21170489)",
    "algt_sqrt(algt_pow(3, 42340978)) = algt_pow(3, 21170489)",
    "algt_gcd(algt_pow(3, 42340979), algt_pow(5, 28900000)) = algt(1)",
    "algt(algt_text(algt_pow(3, 42340979))) = algt_pow(3, 42340979)",
    "cw_encode(cw_decode(algt_pow(3, 42340979))) = algt_pow(3, 42340979)",
    "algt_div(algt_factorial(3318000), algt_factorial(3317999)) = algt(3318000)",
    "algt_log2(algt_binomial(67108864, 33554432)) = algt(67108850)",
    "algt_log2(algt_binomial(190000000, 11800000)) > algt(63000000)",
    "algt_log2(algt_binomial('1e30', 820000)) > algt(66000000)",
    "rat_num(rat_pow('2/3', 5292622)) = algt_exp2(5292622)",
    "rat_mul(rat_pow('2/3', 5292622), rat_pow('3/2', 5292622)) = rat(1)",
    "rat_add(rat('3^2800000', '2^4500000'), '1/2^4500001') = rat('2*3^2800000+1', '2^4500001')",
    "rat_sub(rat_add('1/3^2700000', '1/5^1700000'), '1/5^1700000') = rat('1/3^2700000')",
    "length(rat_decimal('1/3', 20000000)) = 20000002",
    "rat(rat_decimal('1/1999979')) = rat('1/1999979')",
    "rat(rat_decimal('3^1000000/2^3000000')) = rat('3^1000000/2^3000000')",
    "algt_add(algt_div('2^67108800-1', '2^65-1'), 1) > algt('2^67108735')",
    "algt_div('(2^(2^100)+1)^600', '(2^(2^100)+1)^300') = algt('(2^(2^100)+1)^300')",
    "algt_is_prime('2^44497-1')",
    "algt_powmod(3, '2^44497-2', '2^44497-1') = algt(1)",
    "algt_powmod(3, '2^65536', '2^65536+1') > algt(1)",
    "algt_from_term(algt_term(algt_pow(3, 8000000))) = algt_pow(3, 8000000)",
]
