/* The bounds behind rounded powers, to their last bit, against integer powers by GMP. */
#include "formula/enclosure.h"
#include "property.h"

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
  return mpz_cmp(t->a, t->b);
}

static void power_enclosures(round_state *t) {
  algt_ctx *cx = &t->cx;
  random_rational(t, t->p, random_below(t, 2) ? 10 : 300);
  mpq_abs(t->p, t->p);
  if (mpq_sgn(t->p) == 0)
    return;
  mpz_add(mpq_numref(t->p), mpq_numref(t->p), mpq_denref(t->p));
  unsigned long p = 1 + random_below(t, 9), q = 1 + random_below(t, 9);
  uint64_t bits = 1 + random_below(t, random_below(t, 8) ? 100 : 2000);
  algt_rat y = algt_rat_of(false, algt_nat_of(p), algt_nat_of(q));
  algt_enclosure power;
  CHECK(algt_enclose_power(cx, &power, rat_of_mpq(cx, t->p), y, bits));
  CHECK(compare_with_power(t, power.low, p, q) <= 0);
  CHECK(compare_with_power(t, power.high, p, q) >= 0);
  algt_rat spread = algt_rat_div(cx, algt_rat_sub(cx, power.high, power.low), power.low);
  CHECK(algt_nat_cmp(cx, algt_nat_shl(cx, spread.num, algt_nat_of(bits)), spread.den) < 0);
}

const property money_properties[] = {
    {"power_enclosures", power_enclosures, 2000},
    {0},
};
