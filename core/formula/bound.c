/* Brings arguments of any size within reach of the series, and of an integer square root. */
#include "formula/bound.h"

#include "formula/taylor.h"
#include "natural/tiers.h"

enum {
  /* exp takes a squaring for each bit of its argument's whole part, but no more than this. */
  MAX_SQUARINGS = 4096,
  /* Every exp that could be written out has an argument of fewer bits. */
  MIN_SQUARINGS = 32,
  BOUND_GUARD_BITS = 4, /* against the errors of a few roundings */
};

/* ---- Powers of two ---- */

/* x lies between 2^(this-1) and 2^(this+1), and is not zero. */
static algt_int twos_in(algt_ctx *cx, algt_rat x) {
  return algt_difference(cx, algt_nat_log2(cx, x.num), algt_nat_log2(cx, x.den));
}

int64_t algt_rough_log2(algt_ctx *cx, algt_rat x) {
  if (algt_nat_is(x.num, 0))
    return -(int64_t)ALGT_VAST;
  if (!x.num.big && !x.den.big)
    return (int64_t)algt_word_bits(x.num.word) - (int64_t)algt_word_bits(x.den.word);
  algt_int twos = twos_in(cx, x);
  int64_t magnitude = (int64_t)algt_saturate(twos.magnitude);
  return twos.negative ? -magnitude : magnitude;
}

/* x 2^raise / 2^lower */
static algt_rat shifted(algt_ctx *cx, algt_rat x, algt_nat raise, algt_nat lower) {
  algt_int twos = algt_difference(cx, raise, lower);
  if (twos.negative)
    return algt_rat_of(x.negative, x.num, algt_nat_shl(cx, x.den, twos.magnitude));
  return algt_rat_of(x.negative, algt_nat_shl(cx, x.num, twos.magnitude), x.den);
}

static algt_rat rat_of_fixed(algt_ctx *cx, algt_nat count, algt_nat twos, uint64_t point) {
  if (point < 128 && algt_nat_below(twos, point))
    return algt_rat_of(false, count, algt_nat_of((algt_word)1 << (point - (uint64_t)twos.word)));
  return shifted(cx, algt_rat_integer(false, count), twos, algt_nat_of(point));
}

/* ---- Cutting fractions short ---- */

/* Rounds `a` to its leading bits, and returns how many were dropped. */
static algt_nat cut_to(algt_ctx *cx, algt_nat *a, uint64_t bits, bool up) {
  if (algt_bit_length(*a) <= bits)
    return ALGT_ZERO;
  algt_nat dropped = algt_offset(cx, algt_nat_log2(cx, *a), 1 - (int64_t)bits);
  bool is_exact = algt_nat_cmp(cx, algt_trailing_zeros(cx, *a), dropped) >= 0;
  *a = algt_offset(cx, algt_nat_shr(cx, *a, dropped), up && !is_exact);
  return dropped;
}

static algt_rat cut_parts(algt_ctx *cx, algt_rat x, uint64_t bits, bool up) {
  if (!x.num.big && !x.den.big)
    return x;
  algt_nat raise = cut_to(cx, &x.num, bits, up != x.negative);
  algt_nat lower = cut_to(cx, &x.den, bits, up == x.negative);
  return shifted(cx, x, raise, lower);
}

algt_rat algt_bound_rat(const algt_precision *p, algt_rat x, bool up) {
  return cut_parts(p->cx, x, p->bits + 64, up);
}

/* x 2^point, rounded to an integer of about `bits` bits at most. */
static algt_nat fixed_of_rat(algt_ctx *cx, algt_rat x, uint64_t point, uint64_t bits, bool up) {
  x = cut_parts(cx, x, bits, up);
  algt_division split = algt_nat_divide(cx, algt_nat_shl(cx, x.num, algt_nat_of(point)), x.den);
  return algt_offset(cx, split.quotient, up && !algt_nat_is(split.remainder, 0));
}

/* ---- The functions ---- */

static bool is_below_one(algt_ctx *cx, algt_rat x) {
  return algt_nat_cmp(cx, x.num, x.den) < 0;
}

/* Counts the time of this many products, of numbers with `extra_bits` beyond the precision. */
static bool afford_products(const algt_precision *p, uint64_t products, uint64_t extra_bits) {
  uint64_t time = products * algt_taylor_product_time(p->cx, p->bits + extra_bits);
  return algt_require(p->cx, time <= p->max_time, ALGT_WORK_LIMIT) &&
         algt_afford(p->cx, (algt_price){.time = time});
}

algt_rat algt_bound_sqrt(const algt_precision *p, algt_rat x, bool up) {
  algt_ctx *cx = p->cx;
  if (!afford_products(p, 4, 0))
    return x;
  if (is_below_one(cx, x))
    return algt_rat_inv(cx, algt_bound_sqrt(p, algt_rat_inv(cx, x), !up));
  algt_nat fours = algt_nat_shr(cx, twos_in(cx, x).magnitude, ALGT_ONE);
  algt_rat rest = shifted(cx, x, ALGT_ZERO, algt_nat_double(cx, fours));
  algt_nat square = fixed_of_rat(cx, rest, 2 * p->bits, p->bits + 64, up);
  algt_nat root = up ? algt_nat_succ(cx, algt_nat_sqrt(cx, algt_nat_pred(cx, square)))
                     : algt_nat_sqrt(cx, square);
  return rat_of_fixed(cx, root, fours, p->bits);
}

/* One step of Newton's method from a power of two: at most 7% too high. */
static uint64_t rough_sqrt(uint64_t n) {
  unsigned half = algt_limb_bits(n) / 2;
  return ((UINT64_C(1) << half) + (n >> half)) / 2;
}

uint64_t algt_bound_products(uint64_t bits) {
  return 3 * rough_sqrt(bits);
}

/* Balances the steps that reduce an argument against the terms of the series. */
static uint64_t reduction_for(uint64_t bits) {
  return rough_sqrt(bits) / 2 + 1;
}

/* 2^x < exp x < 4^x. That is close enough to show that exp(-x) rounds to nothing. */
static algt_rat bound_vast_exp(const algt_precision *p, algt_rat x, bool up) {
  algt_ctx *cx = p->cx;
  algt_nat twos = algt_offset(cx, twos_in(cx, x).magnitude, up ? 2 : -1);
  return algt_rat_integer(false, algt_nat_exp2(cx, algt_nat_exp2(cx, twos)));
}

algt_rat algt_bound_exp(const algt_precision *p, algt_rat x, bool up) {
  algt_ctx *cx = p->cx;
  if (algt_nat_is(x.num, 0))
    return ALGT_RAT_ONE;
  if (x.negative)
    return algt_rat_inv(cx, algt_bound_exp(p, algt_rat_neg(x), !up));
  int64_t whole_bits = algt_rough_log2(cx, x) + 1;
  if (whole_bits > MAX_SQUARINGS || whole_bits > (int64_t)p->bits + MIN_SQUARINGS)
    return bound_vast_exp(p, x, up);

  /* exp x is the square of exp(x/2), and each squaring doubles an error. */
  uint64_t reduction = reduction_for(p->bits);
  int64_t excess = whole_bits + (int64_t)reduction;
  uint64_t squarings = excess > 0 ? (uint64_t)excess : 0;
  if (!afford_products(
          p, algt_bound_products(p->bits) + (squarings > reduction ? squarings - reduction : 0),
          squarings))
    return ALGT_RAT_ONE;
  algt_taylor series = algt_taylor_of(cx, up, p->bits + squarings, reduction);

  /* The series fills whole limbs. Without those extra places, everyday values stay in words. */
  uint64_t point = series.bits + BOUND_GUARD_BITS;
  algt_nat twos, extra = algt_nat_of(series.point - point);
  algt_nat t = algt_nat_shl(cx, fixed_of_rat(cx, x, point - squarings, point, up), extra);
  algt_nat mantissa = algt_nat_shr(cx, algt_taylor_exp(&series, &twos, t, squarings), extra);
  return rat_of_fixed(cx, algt_offset(cx, mantissa, up), twos, point);
}

/* Bounds ln(m 2^twos), for m from 1 to 4, given how many of its bits after the point are zeros.
** Cutting m short never takes it below 1: either `zeros` allows for that, or its parts differ in
** length. */
static algt_rat bound_ln_of_parts(const algt_precision *p, algt_rat m, uint64_t twos,
                                  uint64_t zeros, bool up) {
  algt_ctx *cx = p->cx;
  if (!afford_products(p, algt_bound_products(p->bits), 0))
    return m;
  /* Each square root doubles an error. */
  uint64_t reduction = reduction_for(p->bits);
  algt_taylor series =
      algt_taylor_of(cx, up, p->bits + zeros + reduction + BOUND_GUARD_BITS, reduction);
  algt_nat count = fixed_of_rat(cx, m, series.point, series.point + BOUND_GUARD_BITS, up);
  return rat_of_fixed(cx, algt_taylor_ln(&series, count, twos), ALGT_ZERO, series.point);
}

algt_rat algt_bound_ln(const algt_precision *p, algt_rat x, bool up) {
  algt_ctx *cx = p->cx;
  if (!algt_ok(cx))
    return x;
  if (is_below_one(cx, x))
    return algt_rat_neg(algt_bound_ln(p, algt_rat_inv(cx, x), !up));

  algt_nat twos = twos_in(cx, x).magnitude;
  if (algt_nat_below(twos, 2)) {
    algt_nat excess = algt_nat_sub(cx, x.num, x.den);
    int64_t zeros = -algt_rough_log2(cx, algt_rat_of(false, excess, x.den));
    if (zeros > (int64_t)p->bits) /* (x-1)/x <= ln x <= x-1 */
      return algt_rat_of(false, excess, up ? x.den : x.num);
    return bound_ln_of_parts(p, x, 0, zeros > 0 ? (uint64_t)zeros : 0, up);
  }
  twos = algt_nat_pred(cx, twos);
  algt_rat m = shifted(cx, x, ALGT_ZERO, twos);
  if (algt_nat_below(twos, UINT64_MAX))
    return bound_ln_of_parts(p, m, (uint64_t)twos.word, 0, up);
  algt_rat count = algt_bound_rat(p, algt_rat_integer(false, twos), up);
  return algt_rat_add(cx, algt_rat_mul(cx, count, bound_ln_of_parts(p, ALGT_RAT_ONE, 1, 0, up)),
                      bound_ln_of_parts(p, m, 0, 0, up));
}
