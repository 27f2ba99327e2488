/* Enclosures, to their last bit, against exact fractions by GMP. */
#include "formula/enclosure.h"
#include "property.h"

static algt_precision random_precision(round_state *t) {
  return (algt_precision){&t->cx, 16 + random_below(t, random_below(t, 8) ? 150 : 2000),
                          UINT64_MAX};
}

static algt_enclosure exact_enclosure(round_state *t, mpq_srcptr q) {
  algt_rat x = rat_of_mpq(&t->cx, q);
  return (algt_enclosure){x, x};
}

static int sign_of_difference(algt_ctx *cx, algt_rat x, algt_rat y) {
  algt_rat difference = algt_rat_sub(cx, x, y);
  return difference.negative ? -1 : !algt_nat_is(difference.num, 0);
}

static void check_encloses(round_state *t, algt_enclosure bounds, mpq_srcptr value) {
  algt_rat x = rat_of_mpq(&t->cx, value);
  int above_low = sign_of_difference(&t->cx, x, bounds.low);
  CHECK(above_low >= 0 && above_low == sign_of_difference(&t->cx, bounds.high, x));
}

static void check_is_close(const algt_precision *p, algt_enclosure x, int64_t lost_bits) {
  algt_rat width = algt_rat_sub(p->cx, x.high, x.low);
  CHECK(algt_rough_log2(p->cx, width) + (int64_t)p->bits <=
        algt_rough_log2(p->cx, x.low) + lost_bits);
}

/* Compares bound^q with x^p. */
static int compare_with_power(round_state *t, algt_rat bound, unsigned long p, unsigned long q) {
  mpz_of_nat(t->a, bound.num);
  mpz_pow_ui(t->a, t->a, q);
  mpz_pow_ui(t->c, mpq_denref(t->p), p);
  mpz_mul(t->a, t->a, t->c);
  mpz_of_nat(t->b, bound.den);
  mpz_pow_ui(t->b, t->b, q);
  mpz_pow_ui(t->c, mpq_numref(t->p), p);
  mpz_mul(t->b, t->b, t->c);
  return (mpz_cmp(t->a, t->b) > 0) - (mpz_cmp(t->a, t->b) < 0);
}

static void power_enclosures(round_state *t) {
  random_rational(t, t->p, random_below(t, 2) ? 10 : 300);
  mpq_abs(t->p, t->p);
  if (mpq_sgn(t->p) == 0)
    return;
  unsigned long p = 1 + random_below(t, 9), q = 1 + random_below(t, 9);
  mpq_set_ui(t->q, p, q);
  mpq_canonicalize(t->q);
  algt_precision precision = random_precision(t);
  algt_enclosure x = exact_enclosure(t, t->p), y = exact_enclosure(t, t->q), power;
  CHECK(algt_enclose(&precision, &power, ALGT_OP_POWER, &x, &y));
  int low_side = compare_with_power(t, power.low, p, q);
  CHECK(low_side <= 0 && compare_with_power(t, power.high, p, q) == -low_side);
  check_is_close(&precision, power, 20);
}

/* Sets `want_q` to exp x, for |x| < 8, to within 2^-bits. */
static void sum_exp_series(round_state *t, mpq_srcptr x, unsigned long bits) {
  mpz_set_ui(t->a, 0);
  mpz_set_ui(t->b, 0);
  mpz_setbit(t->b, bits + 32);
  mpq_set_z(t->want_q, t->b);
  mpq_inv(t->want_q, t->want_q);
  for (unsigned long n = 1; mpz_sgn(t->b) != 0; n++) {
    mpz_add(t->a, t->a, t->b);
    mpz_mul(t->b, t->b, mpq_numref(x));
    mpz_mul_ui(t->c, mpq_denref(x), n);
    mpz_tdiv_q(t->b, t->b, t->c);
  }
  mpz_set(mpq_numref(t->want_q), t->a);
  mpq_canonicalize(t->want_q);
}

/* The series is summed so much further that it stands for exp x itself. */
static void exp_and_ln_enclosures(round_state *t) {
  random_rational(t, t->p, random_below(t, 2) ? 10 : 200);
  mpz_mul_ui(t->c, mpq_denref(t->p), 8);
  mpz_tdiv_r(mpq_numref(t->p), mpq_numref(t->p), t->c);
  mpq_canonicalize(t->p);
  algt_precision precision = random_precision(t);
  sum_exp_series(t, t->p, 2 * (unsigned long)precision.bits + 3000);
  algt_enclosure x = exact_enclosure(t, t->p), exp = exact_enclosure(t, t->want_q), result;
  CHECK(algt_enclose(&precision, &result, ALGT_OP_EXP, &x, &x));
  check_encloses(t, result, t->want_q);
  check_is_close(&precision, result, 6);
  CHECK(algt_enclose(&precision, &result, ALGT_OP_LN, &exp, &exp));
  check_encloses(t, result, t->p);
  if (mpq_sgn(t->p) != 0)
    check_is_close(&precision, result, 6);
}

/* Often exact, or with a bound of zero, or with zero inside. */
static algt_enclosure random_enclosure_of(round_state *t, mpq_ptr value) {
  random_rational(t, value, random_below(t, 4) ? 2 : 400);
  algt_enclosure x = exact_enclosure(t, value);
  if (random_below(t, 3) == 0)
    return x;
  algt_nat steps =
      algt_nat_exp2(&t->cx, algt_nat_of(random_below(t, 3) ? random_below(t, 100) : 0));
  algt_rat below = algt_rat_of(true, algt_nat_of(1 + random_below(t, 2)), steps);
  algt_rat above = algt_rat_of(false, algt_nat_of(1 + random_below(t, 2)), steps);
  return (algt_enclosure){algt_rat_add(&t->cx, x.low, below), algt_rat_add(&t->cx, x.high, above)};
}

/* Sets `want_q` from `p` and `q`. Returns false if it is undefined. */
static bool apply_exactly(round_state *t, algt_operation operation) {
  mpq_ptr want = t->want_q;
  switch (operation) {
  case ALGT_OP_NEGATE: mpq_neg(want, t->p); break;
  case ALGT_OP_ABS: mpq_abs(want, t->p); break;
  case ALGT_OP_ADD: mpq_add(want, t->p, t->q); break;
  case ALGT_OP_SUBTRACT: mpq_sub(want, t->p, t->q); break;
  case ALGT_OP_MULTIPLY: mpq_mul(want, t->p, t->q); break;
  case ALGT_OP_MIN: mpq_set(want, mpq_cmp(t->p, t->q) < 0 ? t->p : t->q); break;
  case ALGT_OP_MAX: mpq_set(want, mpq_cmp(t->p, t->q) < 0 ? t->q : t->p); break;
  case ALGT_OP_POWER:
    if (mpq_sgn(t->p) == 0 && mpq_sgn(t->q) < 0)
      return false;
    mpq_set_ui(want, 1, 1);
    for (unsigned long n = mpz_get_ui(mpq_numref(t->q)); n > 0; n--)
      (mpq_sgn(t->q) < 0 ? mpq_div : mpq_mul)(want, want, t->p);
    break;
  default:
    if (mpq_sgn(t->q) == 0)
      return false;
    mpq_div(want, t->p, t->q);
    if (operation == ALGT_OP_MOD) {
      mpz_fdiv_r(mpq_numref(want), mpq_numref(want), mpq_denref(want));
      mpq_canonicalize(want);
      mpq_mul(want, want, t->q);
    }
  }
  return true;
}

static void arithmetic_on_enclosures(round_state *t) {
  static const algt_operation operations[] = {
      ALGT_OP_NEGATE, ALGT_OP_ABS, ALGT_OP_ADD, ALGT_OP_SUBTRACT, ALGT_OP_MULTIPLY,
      ALGT_OP_DIVIDE, ALGT_OP_MOD, ALGT_OP_MIN, ALGT_OP_MAX,      ALGT_OP_POWER};
  algt_operation operation = operations[random_below(t, sizeof operations / sizeof *operations)];
  algt_precision precision = random_precision(t);
  algt_enclosure x = random_enclosure_of(t, t->p), y = random_enclosure_of(t, t->q), result;
  if (operation == ALGT_OP_POWER) {
    mpq_set_si(t->q, (long)random_below(t, 7) - 3, 1);
    y = exact_enclosure(t, t->q);
  }
  bool is_defined = apply_exactly(t, operation);
  if (algt_enclose(&precision, &result, operation, &x, &y)) {
    CHECK(is_defined);
    check_encloses(t, result, t->want_q);
  } else {
    CHECK(operation == ALGT_OP_DIVIDE || operation == ALGT_OP_MOD || operation == ALGT_OP_POWER);
    if (!is_defined && !algt_ok(&t->cx))
      t->expected = ALGT_DIVISION_BY_ZERO;
  }
}

const property money_properties[] = {
    {"power_enclosures", power_enclosures, 2000},
    {"exp_and_ln_enclosures", exp_and_ln_enclosures, 1000},
    {"arithmetic_on_enclosures", arithmetic_on_enclosures, 10000},
    {0},
};
