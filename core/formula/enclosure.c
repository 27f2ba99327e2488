/* Arithmetic on enclosures. It is exact arithmetic on bounds that have first been cut short. */
#include "formula/enclosure.h"

#include "natural/tiers.h"

typedef enum { IS_NEGATIVE, IS_ZERO, IS_POSITIVE, IS_AROUND_ZERO } enclosed_sign;

typedef algt_rat rising_function(const algt_precision *p, algt_rat x, bool up);

static bool is_zero_rat(algt_rat x) {
  return algt_nat_is(x.num, 0);
}

static bool is_less(algt_ctx *cx, algt_rat x, algt_rat y) {
  return algt_rat_sub(cx, x, y).negative;
}

static algt_rat lesser(algt_ctx *cx, algt_rat x, algt_rat y) {
  return is_less(cx, x, y) ? x : y;
}

static algt_rat greater(algt_ctx *cx, algt_rat x, algt_rat y) {
  return is_less(cx, x, y) ? y : x;
}

bool algt_is_exact(algt_ctx *cx, const algt_enclosure *x) {
  return !is_less(cx, x->low, x->high);
}

bool algt_is_clear_of_zero(const algt_enclosure *x) {
  return x->high.negative || (!x->low.negative && !is_zero_rat(x->low));
}

static enclosed_sign sign_of(const algt_enclosure *x) {
  if (x->low.negative)
    return x->high.negative || is_zero_rat(x->high) ? IS_NEGATIVE : IS_AROUND_ZERO;
  return is_zero_rat(x->high) ? IS_ZERO : IS_POSITIVE;
}

static algt_enclosure exactly(algt_rat x) {
  return (algt_enclosure){x, x};
}

static algt_enclosure negated_if(bool negate, const algt_enclosure *x) {
  return negate ? (algt_enclosure){algt_rat_neg(x->high), algt_rat_neg(x->low)} : *x;
}

static algt_enclosure mapped(const algt_precision *p, rising_function *bound,
                             const algt_enclosure *x) {
  return (algt_enclosure){bound(p, x->low, false), bound(p, x->high, true)};
}

/* ---- Arithmetic ---- */

/* The lower bound stays negative if x may be zero, since a bound is never reached. */
static algt_enclosure enclose_abs(const algt_precision *p, const algt_enclosure *x) {
  if (sign_of(x) != IS_AROUND_ZERO)
    return negated_if(x->low.negative, x);
  algt_enclosure a = mapped(p, algt_bound_rat, x);
  return (algt_enclosure){a.low, greater(p->cx, algt_rat_neg(a.low), a.high)};
}

static algt_enclosure enclose_sum(const algt_precision *p, const algt_enclosure *x,
                                  const algt_enclosure *y, bool subtract) {
  algt_enclosure a = mapped(p, algt_bound_rat, x), b = mapped(p, algt_bound_rat, y);
  b = negated_if(subtract, &b);
  return (algt_enclosure){algt_rat_add(p->cx, a.low, b.low), algt_rat_add(p->cx, a.high, b.high)};
}

static algt_enclosure enclose_product(const algt_precision *p, const algt_enclosure *x,
                                      const algt_enclosure *y) {
  algt_ctx *cx = p->cx;
  bool x_negative = sign_of(x) == IS_NEGATIVE, y_negative = sign_of(y) == IS_NEGATIVE;
  algt_enclosure a = mapped(p, algt_bound_rat, x), b = mapped(p, algt_bound_rat, y);
  a = negated_if(x_negative, &a);
  b = negated_if(y_negative, &b);
  algt_enclosure product = {algt_rat_mul(cx, a.low, b.low), algt_rat_mul(cx, a.high, b.high)};
  if (a.low.negative || b.low.negative)
    product = (algt_enclosure){
        lesser(cx, algt_rat_mul(cx, a.low, b.high), algt_rat_mul(cx, a.high, b.low)),
        greater(cx, product.low, product.high)};
  return negated_if(x_negative != y_negative, &product);
}

static bool enclose_quotient(const algt_precision *p, algt_enclosure *quotient,
                             const algt_enclosure *x, const algt_enclosure *y) {
  if (!algt_require(p->cx, sign_of(y) != IS_ZERO, ALGT_DIVISION_BY_ZERO) ||
      !algt_is_clear_of_zero(y))
    return false;
  algt_enclosure inverse = {algt_rat_inv(p->cx, y->high), algt_rat_inv(p->cx, y->low)};
  *quotient = enclose_product(p, x, &inverse);
  return true;
}

/* Sets the floor, if it is the same throughout x. */
static bool find_floor(const algt_precision *p, algt_rat *floor, const algt_enclosure *x) {
  algt_ctx *cx = p->cx;
  if (algt_rough_log2(cx, x->low) > (int64_t)p->bits)
    return false;
  *floor = algt_rat_round(cx, x->low, ALGT_RAT_ZERO, ALGT_FLOOR);
  return !is_less(cx, algt_rat_add(cx, *floor, ALGT_RAT_ONE), x->high);
}

static bool enclose_mod(const algt_precision *p, algt_enclosure *rest, const algt_enclosure *x,
                        const algt_enclosure *y) {
  algt_enclosure quotient;
  algt_rat floor;
  if (!enclose_quotient(p, &quotient, x, y) || !find_floor(p, &floor, &quotient))
    return false;
  quotient = exactly(floor);
  algt_enclosure multiple = enclose_product(p, &quotient, y);
  *rest = enclose_sum(p, x, &multiple, true);
  return true;
}

/* Where the two overlap, the result covers both: an exact one may not become a bound. */
static algt_enclosure enclose_extreme(const algt_precision *p, const algt_enclosure *x,
                                      const algt_enclosure *y, bool least) {
  algt_ctx *cx = p->cx;
  algt_enclosure a = mapped(p, algt_bound_rat, x), b = mapped(p, algt_bound_rat, y);
  if (!is_less(cx, b.low, a.high))
    return least ? *x : *y;
  if (!is_less(cx, a.low, b.high))
    return least ? *y : *x;
  return (algt_enclosure){lesser(cx, a.low, b.low), greater(cx, a.high, b.high)};
}

/* ---- Logarithms and powers ---- */

static bool enclose_ln(const algt_precision *p, algt_enclosure *ln, const algt_enclosure *x) {
  algt_require(p->cx, sign_of(x) != IS_ZERO, ALGT_LOG_OF_ZERO);
  if (!algt_require(p->cx, sign_of(x) != IS_NEGATIVE, ALGT_LOG_OF_NEGATIVE) ||
      !algt_is_clear_of_zero(x))
    return false;
  *ln = mapped(p, algt_bound_ln, x);
  return true;
}

static bool enclose_log(const algt_precision *p, algt_enclosure *log, const algt_enclosure *base,
                        const algt_enclosure *x) {
  algt_enclosure above, below;
  enclosed_sign sign = sign_of(base);
  return algt_require(p->cx, sign != IS_NEGATIVE && sign != IS_ZERO, ALGT_BAD_LOG_BASE) &&
         enclose_ln(p, &below, base) &&
         algt_require(p->cx, sign_of(&below) != IS_ZERO, ALGT_BAD_LOG_BASE) &&
         enclose_ln(p, &above, x) && enclose_quotient(p, log, &above, &below);
}

static bool is_one_half(algt_ctx *cx, algt_rat x) {
  return !x.negative && algt_nat_cmp(cx, algt_nat_double(cx, x.num), x.den) == 0;
}

/* Both bounds of x are above zero. */
static algt_enclosure enclose_positive_power(const algt_precision *p, const algt_enclosure *x,
                                             const algt_enclosure *y) {
  if (is_one_half(p->cx, y->low) && is_one_half(p->cx, y->high))
    return mapped(p, algt_bound_sqrt, x);
  algt_enclosure ln = mapped(p, algt_bound_ln, x), product = enclose_product(p, &ln, y);
  return mapped(p, algt_bound_exp, &product);
}

/* For x that may be negative, sets whether y is odd. Returns false unless y is surely an integer.
 */
static bool find_parity(const algt_precision *p, bool *is_odd, const algt_enclosure *x,
                        const algt_enclosure *y) {
  algt_rat floor, exponent = y->low;
  if (algt_is_exact(p->cx, y)) {
    exponent = algt_rat_reduce(p->cx, exponent);
    *is_odd = algt_low_limb(exponent.num) % 2 == 1;
    if (algt_nat_is(exponent.den, 1))
      return true;
  } else if (!find_floor(p, &floor, y)) {
    return false;
  }
  algt_require(p->cx, sign_of(x) != IS_NEGATIVE, ALGT_NEGATIVE_ROOT);
  return false;
}

static bool enclose_power(const algt_precision *p, algt_enclosure *power, const algt_enclosure *x,
                          const algt_enclosure *y) {
  enclosed_sign x_sign = sign_of(x), y_sign = sign_of(y);
  if (y_sign == IS_ZERO) {
    *power = exactly(ALGT_RAT_ONE);
    return true;
  }
  if (x_sign == IS_ZERO) {
    *power = *x;
    return algt_require(p->cx, y_sign != IS_NEGATIVE, ALGT_DIVISION_BY_ZERO) &&
           y_sign == IS_POSITIVE;
  }
  bool is_odd = false;
  if (x_sign != IS_POSITIVE && !find_parity(p, &is_odd, x, y))
    return false;
  algt_enclosure size = enclose_abs(p, x);
  if (algt_is_clear_of_zero(&size)) {
    size = enclose_positive_power(p, &size, y);
  } else if (y_sign == IS_POSITIVE) { /* the base may be as near zero as it likes */
    algt_enclosure greatest = exactly(size.high);
    size.high = enclose_positive_power(p, &greatest, y).high;
    size.low = size.low.negative ? algt_rat_neg(size.high) : size.low;
  } else {
    return false;
  }
  *power = negated_if(is_odd, &size);
  return true;
}

bool algt_enclose(const algt_precision *p, algt_enclosure *result, algt_operation operation,
                  const algt_enclosure *x, const algt_enclosure *y) {
  switch (operation) {
  case ALGT_OP_DIVIDE: return enclose_quotient(p, result, x, y);
  case ALGT_OP_MOD: return enclose_mod(p, result, x, y);
  case ALGT_OP_POWER: return enclose_power(p, result, x, y);
  case ALGT_OP_LN: return enclose_ln(p, result, x);
  case ALGT_OP_LOG: return enclose_log(p, result, x, y);
  case ALGT_OP_EXP: *result = mapped(p, algt_bound_exp, x); break;
  case ALGT_OP_NEGATE: *result = negated_if(true, x); break;
  case ALGT_OP_ABS: *result = enclose_abs(p, x); break;
  case ALGT_OP_ADD: *result = enclose_sum(p, x, y, false); break;
  case ALGT_OP_SUBTRACT: *result = enclose_sum(p, x, y, true); break;
  case ALGT_OP_MULTIPLY: *result = enclose_product(p, x, y); break;
  default: *result = enclose_extreme(p, x, y, operation == ALGT_OP_MIN);
  }
  return true;
}
