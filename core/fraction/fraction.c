/* Arithmetic on numerators and denominators. */
#include "fraction/fraction.h"

#include "natural/dense.h"

/* Whether a result keeps this layer's invariants. Only words are tried for a common factor. */
static bool is_sound(algt_ctx *cx, algt_rat x) {
  if (!algt_ok(cx))
    return true;
  return !algt_nat_is(x.den, 0) && !(x.negative && algt_nat_is(x.num, 0)) &&
         (!x.reduced || x.num.big || x.den.big || algt_nat_is(algt_nat_gcd(cx, x.num, x.den), 1));
}

ALGT_INLINE algt_rat made(algt_ctx *cx, algt_rat x) {
  ALGT_INVARIANT(is_sound(cx, x));
  return x;
}

bool algt_expect_denominator(algt_ctx *cx, algt_nat den) {
  return algt_require(cx, algt_written_bits(den) <= cx->budget->max_denominator_bits,
                      ALGT_DENOMINATOR_LIMIT);
}

/* Divides both by their gcd, and returns it. `b` is a denominator. */
static algt_nat cancel(algt_ctx *cx, algt_nat *a, algt_nat *b) {
  uint64_t a_bits = algt_bit_length(*a), b_bits = algt_bit_length(*b);
  uint64_t max_bits = cx->budget->max_searched_bits + (a_bits > b_bits ? a_bits - b_bits : 0);
  algt_nat gcd = algt_bounded_gcd(cx, *a, *b, max_bits, ALGT_DENOMINATOR_LIMIT);
  *a = algt_nat_div(cx, *a, gcd);
  *b = algt_nat_div(cx, *b, gcd);
  return gcd;
}

algt_rat algt_rat_reduce(algt_ctx *cx, algt_rat x) {
  if (!x.reduced && !algt_nat_is(x.den, 1))
    cancel(cx, &x.num, &x.den);
  x.reduced = true;
  return made(cx, x);
}

static algt_rat as_integer(algt_ctx *cx, algt_rat x, algt_status otherwise) {
  if (algt_nat_is(x.den, 1))
    return x;
  bool whole = !x.reduced && algt_nat_is(algt_nat_mod(cx, x.num, x.den), 0);
  if (!algt_require(cx, whole, otherwise))
    return ALGT_RAT_ZERO;
  return algt_rat_integer(x.negative, algt_nat_div(cx, x.num, x.den));
}

algt_rat algt_rat_as_integer(algt_ctx *cx, algt_rat x) {
  return as_integer(cx, x, ALGT_NOT_INTEGER);
}

algt_nat algt_rat_as_natural(algt_ctx *cx, algt_rat x) {
  algt_require(cx, !x.negative, ALGT_NOT_NATURAL);
  return as_integer(cx, x, ALGT_NOT_NATURAL).num;
}

bool algt_integer_fits_int64(int64_t *value, algt_rat integer) {
  uint64_t magnitude = (uint64_t)integer.num.word;
  *value = (int64_t)(integer.negative ? -magnitude : magnitude);
  return algt_nat_below(integer.num, (algt_word)INT64_MAX + 1 + integer.negative);
}

int64_t algt_rat_as_int64(algt_ctx *cx, algt_rat x) {
  int64_t value;
  algt_require(cx, algt_integer_fits_int64(&value, algt_rat_as_integer(cx, x)), ALGT_NOT_INT64);
  return value;
}

algt_rat algt_rat_neg(algt_rat x) {
  x.negative = !x.negative && !algt_nat_is(x.num, 0);
  return x;
}

algt_rat algt_rat_inv(algt_ctx *cx, algt_rat x) {
  if (!algt_require(cx, !algt_nat_is(x.num, 0), ALGT_DIVISION_BY_ZERO))
    return x;
  return made(cx, (algt_rat){x.den, x.num, x.negative, x.reduced});
}

/* x + y, given the factors that bring their denominators to a common one. */
ALGT_INLINE algt_rat add_scaled(algt_ctx *cx, algt_rat x, algt_nat x_factor, algt_rat y,
                                algt_nat y_factor) {
  algt_nat a = algt_nat_mul(cx, x.num, x_factor), b = algt_nat_mul(cx, y.num, y_factor);
  algt_nat den = algt_nat_mul(cx, x.den, x_factor);
  if (x.negative == y.negative)
    return made(cx, algt_rat_of(x.negative, algt_nat_add(cx, a, b), den));
  algt_int difference = algt_difference(cx, a, b);
  return made(cx, algt_rat_of(x.negative != difference.negative, difference.magnitude, den));
}

/* Whether two denominators must be searched for common factors to stay within the limit. The runs
** of a sparse one count too, since a numerator may fill them; but not a giant's, where the search
** could be refused though the product is not. */
static bool would_swell(const algt_ctx *cx, algt_nat a, algt_nat b) {
  if (!a.big && !b.big)
    return false;
  uint64_t a_bits = algt_bit_length(a), b_bits = algt_bit_length(b);
  if (a_bits > cx->budget->max_denominator_bits || b_bits > cx->budget->max_denominator_bits)
    return algt_written_bits(a) + algt_written_bits(b) > cx->budget->max_denominator_bits;
  return a_bits + b_bits > cx->budget->max_denominator_bits;
}

algt_rat algt_rat_add_tightly(algt_ctx *cx, algt_rat x, algt_rat y) {
  if (algt_nat_cmp(cx, x.den, y.den) == 0)
    return add_scaled(cx, x, ALGT_ONE, y, ALGT_ONE);
  algt_nat x_factor = y.den, y_factor = x.den;
  algt_nat shared = cancel(cx, &x_factor, &y_factor);
  algt_rat sum = add_scaled(cx, x, x_factor, y, y_factor);
  /* What can still cancel divides the shared factor (Knuth, TAOCP 4.5.1). */
  if (algt_written_bits(sum.den) > cx->budget->max_denominator_bits &&
      !algt_is_giant(cx, sum.num) && algt_bit_length(shared) <= cx->budget->max_denominator_bits)
    sum.den = algt_nat_div(cx, sum.den, cancel(cx, &sum.num, &shared));
  return made(cx, sum);
}

algt_rat algt_rat_add(algt_ctx *cx, algt_rat x, algt_rat y) {
  if (algt_nat_cmp(cx, x.den, y.den) == 0 || would_swell(cx, x.den, y.den))
    return algt_rat_add_tightly(cx, x, y);
  return add_scaled(cx, x, y.den, y, x.den);
}

algt_rat algt_rat_sub(algt_ctx *cx, algt_rat x, algt_rat y) {
  return algt_rat_add(cx, x, algt_rat_neg(y));
}

/* Two long operands are left to the encoder, which can see more than this one pair. So is a pair
** that is short only by its runs, once it is clear that cancelling leaves both over the limit. */
static void cancel_if_quick(algt_ctx *cx, algt_nat *a, algt_nat *b) {
  uint64_t limit = cx->budget->max_denominator_bits;
  if (algt_written_bits(*a) > limit && algt_written_bits(*b) > limit)
    return;
  algt_nat factor = algt_common_factor(cx, *a, *b, limit);
  *a = algt_nat_div(cx, *a, factor);
  *b = algt_nat_div(cx, *b, factor);
}

algt_rat algt_rat_mul(algt_ctx *cx, algt_rat x, algt_rat y) {
  if (would_swell(cx, x.den, y.den))
    cancel_if_quick(cx, &x.num, &y.den);
  if (would_swell(cx, x.den, y.den))
    cancel_if_quick(cx, &y.num, &x.den);
  return made(cx, algt_rat_of(x.negative != y.negative, algt_nat_mul(cx, x.num, y.num),
                              algt_nat_mul(cx, x.den, y.den)));
}

algt_rat algt_rat_div(algt_ctx *cx, algt_rat x, algt_rat y) {
  return algt_rat_mul(cx, x, algt_rat_inv(cx, y));
}

algt_rat algt_rat_mod(algt_ctx *cx, algt_rat x, algt_rat y) {
  algt_nat divisor = algt_nat_mul(cx, y.num, x.den);
  algt_nat rest = algt_nat_mod(cx, algt_nat_mul(cx, x.num, y.den), divisor);
  if (x.negative != y.negative && !algt_nat_is(rest, 0))
    rest = algt_nat_sub(cx, divisor, rest);
  return algt_rat_mul(cx, algt_rat_of(y.negative, rest, x.den),
                      algt_rat_of(false, ALGT_ONE, y.den));
}

algt_rat algt_rat_pow(algt_ctx *cx, algt_rat x, algt_rat integer) {
  x = algt_rat_reduce(cx, integer.negative ? algt_rat_inv(cx, x) : x);
  algt_nat den = algt_power(cx, x.den, integer.num);
  algt_expect_denominator(cx, den);
  bool negative = x.negative && algt_low_limb(integer.num) % 2 == 1;
  return made(cx, (algt_rat){algt_power(cx, x.num, integer.num), den, negative, true});
}

algt_rat algt_rat_scale(algt_ctx *cx, algt_rat x, algt_rat power) {
  if (algt_nat_is(x.num, 0) || algt_nat_is(power.num, 0))
    return x;
  algt_nat factor = algt_power_of_ten(cx, power.num);
  if (power.negative)
    return algt_rat_of(x.negative, x.num, algt_nat_mul(cx, x.den, factor));
  return algt_rat_of(x.negative, algt_nat_mul(cx, x.num, factor), x.den);
}

algt_nat algt_round_magnitude(algt_ctx *cx, algt_rat x, algt_rounding mode) {
  algt_division split = algt_nat_divide(cx, x.num, x.den);
  if (algt_nat_is(split.remainder, 0))
    return split.quotient;
  int past_half = algt_nat_cmp(cx, algt_nat_add(cx, split.remainder, split.remainder), x.den);
  bool away = false;
  switch (mode) {
  case ALGT_HALF_UP: away = past_half >= 0; break;
  case ALGT_HALF_EVEN: away = past_half + (int)(algt_low_limb(split.quotient) % 2) > 0; break;
  case ALGT_HALF_DOWN: away = past_half > 0; break;
  case ALGT_UP: away = true; break;
  case ALGT_DOWN: break;
  case ALGT_CEILING: away = !x.negative; break;
  case ALGT_FLOOR: away = x.negative; break;
  }
  return algt_offset(cx, split.quotient, away);
}

algt_rat algt_rat_round(algt_ctx *cx, algt_rat x, algt_rat places, algt_rounding mode) {
  if (algt_nat_is(x.den, 1) && !places.negative)
    return x;
  algt_nat rounded = algt_round_magnitude(cx, algt_rat_scale(cx, x, places), mode);
  return algt_rat_scale(cx, algt_rat_integer(x.negative, rounded), algt_rat_neg(places));
}
