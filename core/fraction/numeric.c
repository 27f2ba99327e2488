#include "fraction/numeric.h"

#include "natural/tiers.h"

enum { SIGNIFICANT_DIGITS = 28 };

/* A denominator made of twos and fives has no more of either than its binary logarithm. */
bool algt_rat_has_finite_decimal(algt_ctx *cx, algt_rat x) {
  algt_nat den = algt_rat_reduce(cx, x).den;
  return algt_nat_is(algt_nat_powmod(cx, algt_nat_of(10), algt_nat_log2(cx, den), den), 0);
}

/* Whether the magnitude of x is below 10 to the power of minus `places`. */
static bool is_below_place(algt_ctx *cx, algt_rat x, algt_rat places) {
  return algt_nat_is(algt_round_magnitude(cx, algt_rat_scale(cx, x, places), ALGT_DOWN), 0);
}

algt_rat algt_rat_round_significant(algt_ctx *cx, algt_rat x) {
  /* The binary logarithm of 1/x gives the count of zeros, or one too few. */
  algt_nat inverse = algt_nat_div(cx, x.den, x.num);
  algt_nat bits = algt_nat_is(inverse, 0) ? inverse : algt_nat_log2(cx, inverse);
  algt_nat zeros =
      algt_nat_div(cx, algt_nat_mul(cx, bits, algt_nat_of(30102999566)), algt_nat_of(100000000000));
  if (is_below_place(cx, x, algt_rat_integer(false, algt_nat_succ(cx, zeros))))
    zeros = algt_nat_succ(cx, zeros);
  algt_nat places = algt_nat_add(cx, zeros, algt_nat_of(SIGNIFICANT_DIGITS));
  return algt_rat_round(cx, x, algt_rat_integer(false, places), ALGT_HALF_UP);
}

algt_rat algt_rat_round_to_digits(algt_ctx *cx, algt_rat x, algt_rat digits, algt_rounding mode) {
  if (!algt_require(cx, !digits.negative && !algt_nat_is(digits.num, 0), ALGT_NO_DIGITS) ||
      algt_nat_is(x.num, 0) ||
      !algt_require(cx, !algt_is_giant(cx, x.num) && !algt_is_giant(cx, x.den), ALGT_INTEGER_LIMIT))
    return x;
  /* The lengths in bits give a few more zeros after the point than x has, and never fewer. A
  ** negative count stands for digits before the point. */
  int64_t bits = (int64_t)algt_bit_length(x.den) - (int64_t)algt_bit_length(x.num);
  int64_t estimate = bits * 30102999566 / 100000000000 + 1;
  algt_rat zeros = algt_rat_integer(estimate < 0, algt_nat_of(algt_magnitude(estimate)));
  while (!is_below_place(cx, x, zeros) && algt_ok(cx))
    zeros = algt_rat_sub(cx, zeros, ALGT_RAT_ONE);
  return algt_rat_round(cx, x, algt_rat_add(cx, zeros, digits), mode);
}

algt_rat algt_rat_fit(algt_ctx *cx, algt_rat x, algt_rat digits, algt_rat places) {
  algt_rat rounded = algt_rat_round(cx, x, places, ALGT_HALF_UP);
  algt_require(cx, is_below_place(cx, rounded, algt_rat_sub(cx, places, digits)),
               ALGT_NUMERIC_OVERFLOW);
  return rounded;
}
