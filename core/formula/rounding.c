/* Rounds a real correctly, by enclosing it ever more closely until both bounds round alike.
**
** Count the value in halves of the last place. Every mode changes its mind only at a whole count,
** a "tie", so a value between two of them rounds as their midpoint does. No enclosure can decide a
** value that is on a tie. So the nearer a value proves to be to one, the longer are the steps that
** are taken exactly, and in the end the search gives up.
*/
#include "formula/deferred.h"
#include "natural/tiers.h"

enum {
  /* Bits beyond the last place. They are multiplied by 4 whenever they did not suffice. */
  FIRST_SPARE_BITS = 32,
  EXACT_SPARE_BITS = 512, /* from here on, every step that can be is taken exactly */
  MAX_SPARE_BITS = 1 << 15,
  /* For more places than this, a quick first try finds how large the value is. */
  MAX_FIRST_BITS = 2048,
  ROOT_PRODUCTS = 2, /* the time of an integer root for each multiple of its length, in products */
};

typedef struct {
  algt_precision precision;
  uint64_t spare;
  algt_rat places, unit; /* the unit is the count in 1, which is 2 * 10^places */
  algt_rounding mode;
  bool is_planned; /* it rounds one operation, whose time does not count as work */
} search;

/* ---- From counts to results ---- */

/* The result for a count of quarters of the last place. */
static algt_rat round_quarters(const search *s, algt_int quarters) {
  algt_ctx *cx = s->precision.cx;
  algt_rat x = algt_rat_of(quarters.negative, quarters.magnitude, algt_nat_of(4));
  algt_rat integer = algt_rat_integer(x.negative, algt_round_magnitude(cx, x, s->mode));
  return algt_rat_scale(cx, integer, algt_rat_neg(s->places));
}

/* The odd count of quarters that rounds as values just above the bound do, or those just below. */
static algt_int quarters_beside(const search *s, algt_rat bound, bool above) {
  algt_ctx *cx = s->precision.cx;
  bool negative = bound.negative || (!above && algt_nat_is(bound.num, 0));
  algt_division count = algt_nat_divide(cx, algt_nat_mul(cx, bound.num, s->unit.num),
                                        algt_nat_mul(cx, bound.den, s->unit.den));
  bool goes_inward = above == negative && algt_nat_is(count.remainder, 0);
  algt_nat twice = algt_nat_add(cx, count.quotient, count.quotient);
  return (algt_int){algt_offset(cx, twice, goes_inward ? -1 : 1), negative};
}

/* About how many bits the bound's count has; negative if that is below 1. */
static int64_t bits_in_count(const search *s, algt_rat bound) {
  return algt_rough_log2(s->precision.cx, bound) + algt_rough_log2(s->precision.cx, s->unit);
}

static bool decide(const search *s, algt_rat *rounded, const algt_enclosure *x) {
  algt_ctx *cx = s->precision.cx;
  int64_t known_bits = (int64_t)s->precision.bits;
  if (bits_in_count(s, x->low) <= known_bits && bits_in_count(s, x->high) <= known_bits) {
    algt_int low = quarters_beside(s, x->low, true), high = quarters_beside(s, x->high, false);
    *rounded = round_quarters(s, low);
    if (low.negative == high.negative && algt_nat_cmp(cx, low.magnitude, high.magnitude) == 0)
      return true;
    if (algt_nat_is(algt_rat_sub(cx, *rounded, round_quarters(s, high)).num, 0))
      return true;
  }
  if (!algt_is_exact(cx, x))
    return false;
  *rounded = algt_rat_round(cx, x->low, s->places, s->mode);
  return true;
}

/* ---- A lone power, by an integer root ---- */

static bool is_lone_power(const algt_deferred *step) {
  return step->first == step && step->operation == ALGT_OP_POWER;
}

static bool is_root_quicker(const search *s, algt_rat x, algt_rat y) {
  algt_rat unit = s->unit;
  uint64_t bits = s->precision.bits;
  algt_word radicand_bits =
      (algt_word)algt_saturate(y.num) * (algt_bit_length(x.num) + algt_bit_length(x.den)) +
      (algt_word)algt_saturate(y.den) * (algt_bit_length(unit.num) + algt_bit_length(unit.den));
  return radicand_bits <= s->precision.cx->budget->max_bits - 128 &&
         radicand_bits * ROOT_PRODUCTS <= (algt_word)bits * algt_bound_products(bits);
}

/* The floor of x^(p/q) unit is that of the root of x^p unit^q. The power is irrational unless q
** is 1. */
static algt_rat round_by_root(const search *s, algt_rat x, algt_rat y) {
  algt_ctx *cx = s->precision.cx;
  if (y.negative)
    x = algt_rat_inv(cx, x);
  algt_division radicand = algt_nat_divide(
      cx, algt_nat_mul(cx, algt_power(cx, x.num, y.num), algt_power(cx, s->unit.num, y.den)),
      algt_nat_mul(cx, algt_power(cx, x.den, y.num), algt_power(cx, s->unit.den, y.den)));
  bool is_tie = algt_nat_is(y.den, 1) && algt_nat_is(radicand.remainder, 0);
  algt_nat count = algt_nat_root(cx, radicand.quotient, y.den);
  bool negative = x.negative && algt_low_limb(y.num) % 2 == 1;
  return round_quarters(s,
                        (algt_int){algt_offset(cx, algt_nat_double(cx, count), !is_tie), negative});
}

/* ---- The search ---- */

static const algt_enclosure *bounds_of(algt_enclosure *room, const algt_real *x) {
  if (x->steps)
    return &x->steps->bounds;
  *room = (algt_enclosure){x->value, x->value};
  return room;
}

/* Returns false if the operands of some step were too wide. */
static bool enclose_steps(const search *s, algt_deferred *last) {
  algt_ctx *cx = s->precision.cx;
  algt_cost loop = cx->spent;
  for (algt_deferred *step = last->first; step; step = step->next) {
    algt_enclosure x, y;
    if (step->is_exact)
      continue;
    if (!algt_enclose(&s->precision, &step->bounds, step->operation, bounds_of(&x, &step->x),
                      bounds_of(&y, &step->y)) ||
        !(s->is_planned ? algt_ok(cx) : algt_spend_since(cx, loop, cx->budget->operation_time)))
      return false;
  }
  return true;
}

/* The longest step to take exactly. One of `bits` times the products in a bound takes about as long
** as enclosing it. The other term starts at ALGT_SHORT_STEP_BITS, and soars near a tie. */
static uint64_t exact_bits(const algt_ctx *cx, uint64_t bits, uint64_t spare) {
  if (spare >= EXACT_SPARE_BITS || bits > cx->budget->max_bits)
    return UINT64_MAX;
  return spare * spare * spare + bits * algt_bound_products(bits);
}

/* The bits that the value is sure to have above the last place, and a few more, since exp loses
** as many bits as its argument has whole ones. A value that may be zero, or has no enclosure, is
** taken to be about 1. */
static uint64_t leading_bits(const search *s, const algt_enclosure *x) {
  algt_rat least = ALGT_RAT_ONE;
  if (x && algt_is_clear_of_zero(x))
    least = x->low.negative ? x->high : x->low;
  int64_t bits = bits_in_count(s, least);
  return bits > 0 ? (uint64_t)bits + algt_limb_bits((uint64_t)bits) : 0;
}

static void raise_precision(search *s, const algt_enclosure *x) {
  uint64_t leading = leading_bits(s, x), *bits = &s->precision.bits;
  if (leading + s->spare > *bits) {
    *bits = leading + s->spare;
  } else {
    s->spare *= 4;
    *bits += s->spare;
  }
}

/* What is left to say once the search has used up its bits or the call's work. */
static void give_up(const search *s, bool is_enclosed) {
  algt_ctx *cx = s->precision.cx;
  if (cx->status == ALGT_WORK_LIMIT && s->spare > FIRST_SPARE_BITS)
    cx->status = ALGT_OK;
  algt_fail(cx, is_enclosed ? ALGT_NEAR_TIE : ALGT_NEAR_EDGE);
}

static algt_rat round_steps(search *s, algt_deferred *last) {
  algt_ctx *cx = s->precision.cx;
  algt_rat rounded = s->places;
  /* A power that is known to be irrational or long is on no tie, so a search for it will end. */
  bool will_end = s->is_planned && is_lone_power(last) &&
                  (last->obstacle == ALGT_IRRATIONAL_STEP || algt_nat_is(last->y.value.den, 1));
  bool is_enclosed = true;
  while (algt_ok(cx) && (will_end || s->spare <= MAX_SPARE_BITS)) {
    if (is_lone_power(last) && is_root_quicker(s, last->x.value, last->y.value))
      return round_by_root(s, last->x.value, last->y.value);
    bool encloses = enclose_steps(s, last);
    if (!algt_ok(cx))
      break;
    is_enclosed = encloses;
    if (is_enclosed && decide(s, &rounded, &last->bounds))
      return rounded;
    raise_precision(s, is_enclosed ? &last->bounds : NULL);
    uint64_t nearness = will_end ? FIRST_SPARE_BITS : s->spare;
    uint64_t max_bits = is_enclosed ? exact_bits(cx, s->precision.bits, nearness) : UINT64_MAX;
    if (algt_take_short_steps(cx, last, max_bits))
      return algt_rat_round(cx, last->bounds.low, s->places, s->mode);
    algt_require(cx, s->precision.bits <= cx->budget->max_bits, ALGT_INTEGER_LIMIT);
  }
  give_up(s, is_enclosed);
  return rounded;
}

static algt_rat round_real(algt_ctx *cx, const algt_real *x, algt_rat places, algt_rounding mode,
                           bool is_planned) {
  if (!x->steps || !algt_ok(cx))
    return algt_rat_round(cx, x->value, places, mode);
  uint64_t place_bits = places.negative ? 0 : algt_saturate(places.num) * 10 / 3 + 1;
  if (algt_take_short_steps(cx, x->steps, exact_bits(cx, place_bits, FIRST_SPARE_BITS)))
    return algt_rat_round(cx, x->steps->bounds.low, places, mode);

  /* A power takes four bounds. */
  search s = {{cx, FIRST_SPARE_BITS + (place_bits <= MAX_FIRST_BITS ? place_bits : 0),
               (is_planned ? ALGT_MAX_PLANNED_WORK : cx->budget->max_work) / 4},
              FIRST_SPARE_BITS,
              places,
              algt_rat_scale(cx, algt_rat_integer(false, algt_nat_of(2)), places),
              mode,
              is_planned};
  algt_expect_denominator(cx, s.unit.num);
  return round_steps(&s, x->steps);
}

algt_rat algt_real_round(algt_ctx *cx, const algt_real *x, algt_rat places, algt_rounding mode) {
  return round_real(cx, x, places, mode, false);
}

algt_rat algt_round_operation(algt_ctx *cx, algt_operation operation, algt_rat x, algt_rat y,
                              algt_rat places, algt_rounding mode) {
  algt_real result;
  if (!algt_ok(cx))
    return x;
  algt_real_apply(cx, &result, operation, &(algt_real){x, NULL}, &(algt_real){y, NULL});
  return round_real(cx, &result, places, mode, true);
}
