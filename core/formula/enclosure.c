/* x^y is exp(y ln x), computed in fixed point on integers.
**
** Every quantity is positive, and every step rises with its inputs. So a pass that always rounds
** down gives a lower bound, and one that always rounds up an upper bound, with no analysis of
** errors. The choice of precision decides only how close the two are.
*/
#include "formula/enclosure.h"

#include "natural/dense.h"

enum {
  ENCLOSURE_GUARD_BITS = 24,
  /* The exponential of 2^this is over the integer limit by far. */
  MAX_LOG_BITS = ALGT_MAX_INTEGER_BITS_LOG2,
  /* Either series is cut off at a term of one unit at most, and its terms more than halve. */
  SERIES_TAIL = 2,
  PRODUCT_OVERHEAD = 60,
};

typedef struct {
  algt_ctx *cx;
  bool up;
  mp_bitcnt_t point;     /* the number of fraction bits */
  mp_bitcnt_t reduction; /* a series starts once its argument is below 2^-this */
  algt_price step;       /* the time of one product, and memory for all the variables */
  mpz_t one, value, term, sum, spare;
} pass;

/* Within a factor of two or so of the square root, which balances reduction against series. */
static uint64_t rough_sqrt(uint64_t n) {
  return UINT64_C(1) << algt_limb_bits(n) / 2;
}

uint64_t algt_enclosure_products(uint64_t bits) {
  return 16 * rough_sqrt(bits);
}

static bool goes_on(pass *p) {
  return algt_tick(p->cx, p->step.time);
}

static void shift_down(const pass *p, mpz_ptr z, mp_bitcnt_t bits) {
  (p->up ? mpz_cdiv_q_2exp : mpz_fdiv_q_2exp)(z, z, bits);
}

static void divide_by_count(const pass *p, mpz_ptr quotient, mpz_srcptr z, unsigned long count) {
  (p->up ? mpz_cdiv_q_ui : mpz_fdiv_q_ui)(quotient, z, count);
}

static void multiply(pass *p, mpz_ptr z, mpz_srcptr factor) {
  mpz_mul(p->spare, z, factor);
  mpz_swap(p->spare, z);
  shift_down(p, z, p->point);
}

/* z = z 2^bits / divisor */
static void divide(const pass *p, mpz_ptr z, mp_bitcnt_t bits, mpz_srcptr divisor) {
  mpz_mul_2exp(z, z, bits);
  (p->up ? mpz_cdiv_q : mpz_fdiv_q)(z, z, divisor);
}

/* Also reserves memory for GMP's work until the context next allocates. Returns algt_ok(). */
static bool assign(pass *p, mpz_ptr z, algt_nat a) {
  algt_flat flat;
  if (!algt_flatten(p->cx, &flat, a) || !algt_reserve(p->cx, p->step))
    return false;
  mpz_set(z, algt_flat_mpz(&flat));
  return true;
}

static algt_nat copy_of(pass *p, mpz_srcptr z) {
  mp_limb_t *limbs = algt_alloc_limbs(p->cx, mpz_size(z));
  if (!limbs)
    return ALGT_ZERO;
  memcpy(limbs, mpz_limbs_read(z), mpz_size(z) * sizeof *limbs);
  return algt_nat_from_limbs(p->cx, limbs, mpz_size(z));
}

/* a > 0, scaled by a power of two to lie from 1 to 2. */
static algt_nat leading_bits(const pass *p, algt_nat a, bool up) {
  algt_ctx *cx = p->cx;
  algt_int excess = algt_difference(cx, algt_nat_log2(cx, a), algt_nat_of(p->point));
  return excess.negative ? algt_nat_shl(cx, a, excess.magnitude)
                         : algt_offset(cx, algt_nat_shr(cx, a, excess.magnitude), up);
}

/* The square root of the value, or of twice the value. */
static void take_square_root(pass *p, bool doubled) {
  mpz_mul_2exp(p->spare, p->value, p->point + doubled);
  mpz_sqrt(p->value, p->spare);
  mpz_add_ui(p->value, p->value, p->up);
}

static bool is_near_one(pass *p) {
  mpz_sub(p->spare, p->value, p->one);
  return mpz_sizeinbase(p->spare, 2) + p->reduction <= p->point;
}

/* Sets the value to a root of x that is just above 1, and returns how many square roots it took.
** `scale` is the difference in length between the parts of x. */
static uint64_t bring_near_one(pass *p, algt_rat x, algt_nat scale) {
  bool borrows = !algt_nat_is(scale, 0); /* a factor of two, which keeps the quotient from 1 up */
  mpz_ptr twos = p->sum;
  if (!assign(p, p->value, leading_bits(p, x.num, p->up)) ||
      !assign(p, p->term, leading_bits(p, x.den, !p->up)) ||
      !assign(p, twos, algt_offset(p->cx, scale, -borrows)))
    return 0;
  mpz_setbit(p->one, p->point);
  divide(p, p->value, p->point + borrows, p->term);
  if (mpz_cmp(p->value, p->one) < 0)
    mpz_set(p->value, p->one);

  /* What is left of x is value 2^twos, and each root halves that exponent. */
  uint64_t roots = 0;
  for (; (mpz_sgn(twos) > 0 || !is_near_one(p)) && goes_on(p); roots++) {
    take_square_root(p, mpz_odd_p(twos));
    mpz_fdiv_q_2exp(twos, twos, 1);
  }
  return roots;
}

/* ln v = 2 (z + z^3/3 + z^5/5 + ...), where z = (v-1) / (v+1). */
static algt_nat logarithm(pass *p, algt_rat x, algt_nat scale) {
  uint64_t roots = bring_near_one(p, x, scale);
  if (!algt_ok(p->cx))
    return ALGT_ZERO;
  mpz_sub(p->term, p->value, p->one);
  mpz_add(p->value, p->value, p->one);
  divide(p, p->term, p->point, p->value);
  mpz_set(p->value, p->term);
  multiply(p, p->value, p->value);
  mpz_set_ui(p->sum, p->up ? SERIES_TAIL : 0);
  for (unsigned long n = 1; mpz_cmp_ui(p->term, 1) > 0 && goes_on(p); n += 2) {
    divide_by_count(p, p->spare, p->term, n);
    mpz_add(p->sum, p->sum, p->spare);
    multiply(p, p->term, p->value);
  }
  return algt_nat_shl(p->cx, copy_of(p, p->sum), algt_nat_of(roots + 1));
}

/* Halves t until 1 + t + t^2/2 + ... is quick, and squares the sum as often. */
static algt_rat exponential(pass *p, algt_nat t) {
  uint64_t length = algt_bit_length(t) + p->reduction;
  mp_bitcnt_t halvings = length > p->point ? algt_ui(length - p->point) : 0;
  if (!assign(p, p->value, t))
    return algt_rat_integer(false, ALGT_ONE);
  shift_down(p, p->value, halvings);
  mpz_set(p->term, p->one);
  mpz_set_ui(p->sum, p->up ? SERIES_TAIL : 0);
  for (unsigned long n = 1; mpz_cmp_ui(p->term, 1) > 0 && goes_on(p); n++) {
    mpz_add(p->sum, p->sum, p->term);
    multiply(p, p->term, p->value);
    divide_by_count(p, p->term, p->term, n);
  }
  uint64_t twos = 0; /* taken out of the sum, so that it stays short */
  for (; halvings > 0 && goes_on(p); halvings--) {
    multiply(p, p->sum, p->sum);
    mp_bitcnt_t excess = algt_ui(mpz_sizeinbase(p->sum, 2)) - 1 - p->point;
    shift_down(p, p->sum, excess);
    twos = 2 * twos + excess;
  }
  return algt_rat_of(false, algt_nat_shl(p->cx, copy_of(p, p->sum), algt_nat_of(twos)),
                     algt_nat_exp2(p->cx, algt_nat_of(p->point)));
}

static algt_nat log_of_power(pass *p, algt_rat x, algt_nat scale, algt_rat y) {
  algt_nat product = algt_nat_mul(p->cx, logarithm(p, x, scale), y.num);
  return algt_offset(p->cx, algt_nat_div(p->cx, product, y.den), p->up);
}

/* The logarithm of x to base 2, give or take one; or 0 if that is negative. */
static algt_nat scale_of(algt_ctx *cx, algt_rat x) {
  algt_int scale = algt_difference(cx, algt_nat_log2(cx, x.num), algt_nat_log2(cx, x.den));
  return scale.negative ? ALGT_ZERO : scale.magnitude;
}

bool algt_enclose_power(algt_ctx *cx, algt_enclosure *power, algt_rat x, algt_rat y,
                        uint64_t bits) {
  algt_nat x_scale = scale_of(cx, x);
  uint64_t y_scale = algt_saturate(scale_of(cx, y));
  /* x is at least 1 + 1/den, so its logarithm is over 1 / (2 den). */
  if (y_scale > algt_bit_length(x.den) + MAX_LOG_BITS + 2)
    return false;

  /* Each square root or squaring doubles an error, and y multiplies it. */
  uint64_t reduction = rough_sqrt(bits) / 2 + 1, x_roots = algt_bit_length(x_scale);
  uint64_t point = bits + reduction + x_roots + y_scale + ENCLOSURE_GUARD_BITS;
  if (!algt_require(cx, point <= ALGT_MAX_BITS, ALGT_WORK_LIMIT))
    return false;
  uint64_t limbs = point / 64 + 2;
  algt_price step = {PRODUCT_OVERHEAD + algt_product_price(limbs, limbs).time,
                     algt_modular_product_price(2 * limbs).memory};
  uint64_t products = algt_enclosure_products(bits) * point / bits + 4 * x_roots;
  if (!algt_require(cx, products <= ALGT_MAX_PLANNED_WORK / step.time, ALGT_WORK_LIMIT) ||
      !algt_afford(cx, (algt_price){products * step.time, step.memory}))
    return false;

  pass p = {.cx = cx, .point = algt_ui(point), .reduction = algt_ui(reduction), .step = step};
  mpz_inits(p.one, p.value, p.term, p.sum, p.spare, NULL);
  algt_nat low = log_of_power(&p, x, x_scale, y);
  bool within_reach = algt_bit_length(low) <= point + MAX_LOG_BITS;
  if (within_reach) {
    power->low = exponential(&p, low);
    p.up = true;
    power->high = exponential(&p, log_of_power(&p, x, x_scale, y));
  }
  mpz_clears(p.one, p.value, p.term, p.sum, p.spare, NULL);
  return within_reach && algt_ok(cx);
}
