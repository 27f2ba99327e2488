/* Correctly rounded powers.
**
** Count the power in halves of the last place. Every mode changes its mind only at whole counts, so
** a power that falls between two of them rounds as their midpoint does. One that could fall on a
** whole count is a short fraction, and is computed exactly. For any other, ever closer bounds come
** to lie between the same two counts.
**
** Below, `unit` is the count of those halves in 1, which is 2 * 10^places.
*/
#include "formula/real.h"

#include "formula/enclosure.h"
#include "fraction/root.h"
#include "natural/roots.h"
#include "natural/tiers.h"

enum {
  SHORT_DENOMINATOR_BITS = 4096, /* an exact power up to here is quicker than bounds */
  USUAL_WHOLE_BITS = 24,
  SPARE_BITS = 24,
  ROOT_PRODUCTS = 12, /* an integer root takes about this many for each multiple of its length */
};

/* Whether to compute x^exponent exactly. If not, its denominator is too long to divide the unit, so
** it falls on no whole count. */
static bool is_short_power(algt_rat x, algt_nat exponent, algt_rat places) {
  algt_word bits = (algt_word)(algt_bit_length(x.den) - 1) * algt_saturate(exponent);
  return bits <= SHORT_DENOMINATOR_BITS + (places.negative ? 0 : 4 * algt_saturate(places.num));
}

static bool is_root_quicker(algt_rat x, algt_rat y, algt_rat unit, uint64_t bits) {
  algt_word radicand_bits =
      (algt_word)algt_saturate(y.num) * (algt_bit_length(x.num) + algt_bit_length(x.den)) +
      (algt_word)algt_saturate(y.den) * (algt_bit_length(unit.num) + algt_bit_length(unit.den));
  return radicand_bits <= ALGT_MAX_BITS - 128 &&
         radicand_bits * ROOT_PRODUCTS <= (algt_word)bits * algt_enclosure_products(bits);
}

/* The floor of x^(p/q) unit is that of the root of x^p unit^q. */
static algt_nat count_by_root(algt_ctx *cx, algt_rat x, algt_rat y, algt_rat unit) {
  algt_nat num = algt_nat_mul(cx, algt_power(cx, x.num, y.num), algt_power(cx, unit.num, y.den));
  algt_nat den = algt_nat_mul(cx, algt_power(cx, x.den, y.num), algt_power(cx, unit.den, y.den));
  return algt_nat_root(cx, algt_nat_div(cx, num, den), y.den);
}

static algt_nat count_in(algt_ctx *cx, algt_rat bound, algt_rat unit, algt_rounding mode) {
  algt_nat num = algt_nat_mul(cx, bound.num, unit.num), den = algt_nat_mul(cx, bound.den, unit.den);
  return algt_round_magnitude(cx, algt_rat_of(false, num, den), mode);
}

/* The floor of x^y unit, which is no integer. All three are positive. */
static algt_nat count_halves(algt_ctx *cx, algt_rat x, algt_rat y, algt_rat unit) {
  bool below_one = algt_nat_cmp(cx, x.num, x.den) < 0;
  uint64_t bits = algt_bit_length(unit.num) + USUAL_WHOLE_BITS + SPARE_BITS;
  while (!is_root_quicker(x, y, unit, bits)) {
    algt_enclosure power;
    if (!algt_enclose_power(cx, &power, below_one ? algt_rat_inv(cx, x) : x, y, bits)) {
      algt_require(cx, below_one, ALGT_INTEGER_LIMIT);
      return ALGT_ZERO;
    }
    if (below_one)
      power = (algt_enclosure){algt_rat_inv(cx, power.high), algt_rat_inv(cx, power.low)};
    else if (!algt_require(cx, algt_is_writable(power.low.num), ALGT_INTEGER_LIMIT))
      return ALGT_ZERO;
    algt_nat below = count_in(cx, power.low, unit, ALGT_DOWN);
    algt_nat above = count_in(cx, power.high, unit, ALGT_UP);
    if (algt_nat_cmp(cx, algt_nat_succ(cx, below), above) == 0 || !algt_ok(cx))
      return below;
    uint64_t needed = algt_bit_length(above) + SPARE_BITS;
    bits = needed > bits ? needed : 2 * bits;
  }
  return count_by_root(cx, x, y, unit);
}

algt_rat algt_rat_round_power(algt_ctx *cx, algt_rat x, algt_rat y, algt_rat places,
                              algt_rounding mode) {
  y = algt_rat_reduce(cx, y);
  x = algt_rat_reduce(cx, y.negative ? algt_rat_inv(cx, x) : x);
  y.negative = false;
  algt_rat root;
  if (algt_rat_root(cx, &root, x, y.den)) {
    x = root;
    y.den = ALGT_ONE;
    if (is_short_power(x, y.num, places))
      return algt_rat_round(cx, algt_rat_pow(cx, x, y), places, mode);
  }
  bool negative = x.negative && algt_low_limb(y.num) % 2 == 1;
  x.negative = false;
  algt_rat unit = algt_rat_scale(cx, algt_rat_integer(false, algt_nat_of(2)), places);
  if (!algt_expect_denominator(cx, unit.num))
    return x;
  algt_nat quarters = algt_nat_succ(cx, algt_nat_double(cx, count_halves(cx, x, y, unit)));
  algt_nat rounded =
      algt_round_magnitude(cx, algt_rat_of(negative, quarters, algt_nat_of(4)), mode);
  return algt_rat_scale(cx, algt_rat_integer(negative, rounded), algt_rat_neg(places));
}
