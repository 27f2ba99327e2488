/* IEEE doubles, converted by exact arithmetic alone: no locale and no C library take part. */
#include "fraction/fraction.h"
#include "natural/tiers.h"

#include <string.h>

enum { FRACTION_BITS = 52, MIN_EXPONENT = -1074, MAX_EXPONENT = 1024 };

#define HIDDEN_BIT (UINT64_C(1) << FRACTION_BITS)
#define INFINITY_BITS (UINT64_C(0x7FF) << FRACTION_BITS)

/* mantissa * 2^exponent */
typedef struct {
  bool negative;
  uint64_t mantissa;
  int exponent;
} binary;

static binary take_apart(algt_ctx *cx, double real) {
  uint64_t bits;
  memcpy(&bits, &real, sizeof bits);
  algt_require(cx, (bits & INFINITY_BITS) != INFINITY_BITS, ALGT_INFINITE_REAL);
  int field = (int)((bits & INFINITY_BITS) >> FRACTION_BITS);
  return (binary){bits >> 63, bits % HIDDEN_BIT + (field ? HIDDEN_BIT : 0),
                  MIN_EXPONENT + (field ? field - 1 : 0)};
}

static algt_rat times_power_of_two(algt_ctx *cx, algt_rat x, int exponent) {
  if (exponent < 0)
    return algt_rat_of(x.negative, x.num,
                       algt_nat_shl(cx, x.den, algt_nat_of((unsigned)-exponent)));
  return algt_rat_of(x.negative, algt_nat_shl(cx, x.num, algt_nat_of((unsigned)exponent)), x.den);
}

algt_rat algt_rat_from_real_exact(algt_ctx *cx, double real) {
  binary b = take_apart(cx, real);
  return times_power_of_two(cx, algt_rat_integer(b.negative, algt_nat_of(b.mantissa)), b.exponent);
}

/* Sets the multiple of 10^-places that rounds to the double and is nearest to it, if any does. */
static bool find_digits(algt_ctx *cx, algt_nat *digits, binary b, algt_rat places) {
  /* In quarters of the last place. Below a power of two, doubles are twice as close. */
  algt_rat quarter =
      algt_rat_scale(cx, times_power_of_two(cx, ALGT_RAT_ONE, b.exponent - 2), places);
  algt_nat scaled = algt_nat_mul(cx, quarter.num, algt_nat_of((algt_word)b.mantissa * 4));
  algt_division split = algt_nat_divide(cx, scaled, quarter.den);
  algt_nat below = split.remainder, above = algt_nat_sub(cx, quarter.den, below);
  algt_nat half = algt_nat_double(cx, quarter.num);
  bool closer_below = b.mantissa == HIDDEN_BIT && b.exponent > MIN_EXPONENT;
  int takes_ties = b.mantissa % 2 == 0;
  bool lower_fits = algt_nat_cmp(cx, below, closer_below ? quarter.num : half) < takes_ties;
  bool upper_fits = algt_nat_cmp(cx, above, half) < takes_ties;
  bool upper_is_nearer = algt_nat_cmp(cx, above, below) < (int)(algt_low_limb(split.quotient) % 2);
  *digits = algt_offset(cx, split.quotient, upper_fits && (upper_is_nearer || !lower_fits));
  return lower_fits || upper_fits;
}

algt_rat algt_rat_from_real_shortest(algt_ctx *cx, double real) {
  binary b = take_apart(cx, real);
  /* Start with a step so coarse that at most one multiple fits: 30103/100000 is about log10(2). */
  for (int places = -b.exponent * 30103 / 100000 - 2; algt_ok(cx); places++) {
    algt_rat power =
        algt_rat_integer(places < 0, algt_nat_of((unsigned)(places < 0 ? -places : places)));
    algt_nat digits;
    if (find_digits(cx, &digits, b, power))
      return algt_rat_scale(cx, algt_rat_integer(b.negative, digits), algt_rat_neg(power));
  }
  return ALGT_RAT_ZERO;
}

/* The bits of the nearest double to x > 0. */
static uint64_t nearest_bits(algt_ctx *cx, algt_rat x) {
  algt_int log = algt_difference(cx, algt_nat_log2(cx, x.num), algt_nat_log2(cx, x.den));
  if (!algt_nat_below(log.magnitude, (algt_word)2 * MAX_EXPONENT))
    return log.negative ? 0 : INFINITY_BITS;
  int top = log.negative ? -(int)log.magnitude.word : (int)log.magnitude.word;
  algt_rat mantissa = times_power_of_two(cx, x, -top);
  top -= algt_nat_cmp(cx, mantissa.num, mantissa.den) < 0;
  if (top >= MAX_EXPONENT)
    return INFINITY_BITS;
  int exponent = top - FRACTION_BITS < MIN_EXPONENT ? MIN_EXPONENT : top - FRACTION_BITS;
  algt_nat rounded = algt_round_magnitude(cx, times_power_of_two(cx, x, -exponent), ALGT_HALF_EVEN);
  /* The hidden bit, and any carry from rounding, add themselves to the exponent field. */
  return ((uint64_t)(exponent - MIN_EXPONENT) << FRACTION_BITS) + algt_low_limb(rounded);
}

double algt_rat_to_real(algt_ctx *cx, algt_rat x) {
  double real = 0;
  if (!algt_ok(cx) || algt_nat_is(x.num, 0))
    return real;
  if (algt_nat_below(x.num, HIDDEN_BIT << 1) && algt_nat_below(x.den, HIDDEN_BIT << 1)) {
    real = (double)(int64_t)x.num.word / (double)(int64_t)x.den.word;
  } else {
    uint64_t bits = nearest_bits(cx, x);
    memcpy(&real, &bits, sizeof real);
  }
  return x.negative ? -real : real;
}
