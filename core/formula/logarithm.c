/* A logarithm is p/q only if x^q = base^p. In lowest terms, that must hold of the numerators and of
** the denominators apart, and in each of them of the factors of two and of the odd part. */
#include "formula/logarithm.h"

#include "natural/tiers.h"

bool algt_expect_logarithm(algt_ctx *cx, algt_rat x) {
  return algt_require(cx, !x.negative, ALGT_LOG_OF_NEGATIVE) &&
         algt_require(cx, !algt_nat_is(x.num, 0), ALGT_LOG_OF_ZERO);
}

/* Both are odd, and above 1. Dividing by powers is Euclid's algorithm on the exponents. */
static bool log_of_odd(algt_ctx *cx, algt_rat *log, algt_nat base, algt_nat a) {
  bool inverts = algt_nat_cmp(cx, a, base) < 0;
  algt_nat low = inverts ? a : base, high = inverts ? base : a;
  if (algt_is_tree(high) && algt_is_giant(cx, high) && !algt_is_tree(low))
    return false; /* only a tree has powers that are odd giants */
  algt_nat times =
      algt_nat_div(cx, algt_nat_log2(cx, high), algt_nat_succ(cx, algt_nat_log2(cx, low)));
  if (algt_nat_is(times, 0))
    times = ALGT_ONE;
  algt_division split = algt_nat_divide(cx, high, algt_power(cx, low, times));
  *log = ALGT_RAT_ZERO;
  if (!algt_spend(cx, cx->budget->operation_time) || !algt_nat_is(split.remainder, 0) ||
      !(algt_nat_is(split.quotient, 1) || log_of_odd(cx, log, low, split.quotient)))
    return false;
  *log = algt_rat_add(cx, *log, algt_rat_integer(false, times));
  if (inverts)
    *log = algt_rat_inv(cx, *log);
  return true;
}

/* Takes one more ratio, which must equal any before it. Zero stands for none so far. */
static bool agrees_with(algt_ctx *cx, algt_rat *log, algt_rat ratio) {
  bool agrees = algt_nat_is(log->num, 0) || algt_nat_is(algt_rat_sub(cx, *log, ratio).num, 0);
  *log = ratio;
  return agrees;
}

static bool log_of_part(algt_ctx *cx, algt_rat *log, algt_nat base, algt_nat a) {
  algt_nat base_twos = algt_trailing_zeros(cx, base), twos = algt_trailing_zeros(cx, a);
  base = algt_nat_shr(cx, base, base_twos);
  a = algt_nat_shr(cx, a, twos);
  if (algt_nat_is(base_twos, 0) != algt_nat_is(twos, 0) ||
      algt_nat_is(base, 1) != algt_nat_is(a, 1))
    return false;
  algt_rat ratio;
  return (algt_nat_is(twos, 0) || agrees_with(cx, log, algt_rat_of(false, twos, base_twos))) &&
         (algt_nat_is(a, 1) || (log_of_odd(cx, &ratio, base, a) && agrees_with(cx, log, ratio)));
}

bool algt_rat_log(algt_ctx *cx, algt_rat *log, algt_rat base, algt_rat x) {
  int base_side = algt_nat_cmp(cx, base.num, base.den), side = algt_nat_cmp(cx, x.num, x.den);
  *log = ALGT_RAT_ZERO;
  algt_require(cx, !base.negative && !algt_nat_is(base.num, 0) && base_side != 0,
               ALGT_BAD_LOG_BASE);
  if (!algt_expect_logarithm(cx, x) || side == 0)
    return algt_ok(cx);
  base = algt_rat_reduce(cx, base_side == side ? base : algt_rat_inv(cx, base));
  x = algt_rat_reduce(cx, x);
  if (!algt_ok(cx) || !log_of_part(cx, log, base.den, x.den) ||
      !log_of_part(cx, log, base.num, x.num))
    return false;
  log->negative = base_side != side;
  return algt_ok(cx);
}
