/* Running totals against GMP. */
#include "property.h"

/* As the binding does it: in small fractions if it can. */
static void pass_value(round_state *t, algt_total *total, algt_total_kind kind, mpq_srcptr q,
                       algt_direction way) {
  algt_rat x = rat_of_mpq(&t->cx, q);
  algt_small small = algt_small_of_rat(x);
  if (!(kind == ALGT_SUM ? algt_total_sum_small(total, small, way)
                         : algt_total_multiply_small(total, &small, way)))
    algt_total_update(&t->cx, total, kind, &x, way);
}

/* As the binding does it: from the last stored form if it can. */
static algt_blob stored_total(round_state *t, algt_total *total, algt_total_kind kind,
                              int64_t divisor) {
  algt_blob stored;
  if (algt_total_in_one_pass(&t->cx, &stored, total, kind, divisor))
    return stored;
  algt_rat x = algt_total_value(&t->cx, total, kind);
  x = algt_rat_div(&t->cx, x, algt_rat_of_small(algt_small_of(divisor, 1)));
  return algt_total_store(&t->cx, total, x, divisor);
}

static void running_totals(round_state *t) {
  enum { VALUES = 40, FRAME = 12 };
  algt_total total = {0};
  algt_total_kind kind = random_below(t, 2) ? ALGT_SUM : ALGT_PRODUCT;
  unsigned long usual_bits = random_below(t, 2) ? 6 : random_below(t, 130);
  unsigned long reading_interval = 1 + random_below(t, 4);
  mpq_t values[VALUES];
  for (int i = 0; i < VALUES; i++) {
    mpq_init(values[i]);
    random_rational(t, values[i], random_below(t, 16) ? usual_bits : 3000);
    pass_value(t, &total, kind, values[i], ALGT_ENTER);
    if (i >= FRAME)
      pass_value(t, &total, kind, values[i - FRAME], ALGT_LEAVE);
    if (random_below(t, reading_interval) > 0)
      continue;
    mpq_set_ui(t->want_q, kind == ALGT_PRODUCT, 1);
    for (int j = i >= FRAME ? i - FRAME + 1 : 0; j <= i; j++)
      (kind == ALGT_SUM ? mpq_add : mpq_mul)(t->want_q, t->want_q, values[j]);
    algt_small small = algt_total_small_value(&total);
    CHECK(!algt_small_ok(small) || rat_equals(algt_rat_of_small(small), t->want_q));
    if (random_below(t, 4) == 0) {
      CHECK(rat_equals(algt_total_value(&t->cx, &total, kind), t->want_q));
      continue;
    }
    int64_t divisor = kind == ALGT_SUM ? total.count : 1;
    mpq_set_ui(t->q, 1, (unsigned long)divisor);
    mpq_mul(t->want_q, t->want_q, t->q);
    CHECK(same_bytes(stored_total(t, &total, kind, divisor),
                     algt_blob_encode(&t->cx, rat_of_mpq(&t->cx, t->want_q))));
  }
  for (int i = 0; i < VALUES; i++)
    mpq_clear(values[i]);
  algt_total_clear(t->cx.host, &total);
}

/* Each term is 1/b - 1/a, and b is the next one's a. So the sum has two denominators, and what is
** kept of it must stay within a bound that does not follow the count of terms. */
static void telescoping_totals_stay_short(round_state *t) {
  enum { TERMS = 400, MAX_DENOMINATORS = 32 };
  unsigned long bits = 16 + random_below(t, 300), reading_interval = random_below(t, 2) ? 1 : TERMS;
  algt_total total = {0};
  mpq_set_ui(t->want_q, 0, 1);
  for (unsigned long i = 1; i <= TERMS; i++) {
    mpq_set_ui(t->p, 1, 1);
    mpz_urandomb(mpq_denref(t->p), t->random, bits);
    mpz_setbit(mpq_denref(t->p), bits);
    mpq_sub(t->q, t->p, t->want_q);
    mpq_set(t->want_q, t->p);
    pass_value(t, &total, ALGT_SUM, t->q, ALGT_ENTER);
    if (i % reading_interval == 0) {
      algt_rat sum = algt_total_value(&t->cx, &total, ALGT_SUM);
      CHECK(rat_equals(sum, t->want_q));
      CHECK(algt_nat_log2(&t->cx, sum.den).word / bits < MAX_DENOMINATORS);
    }
  }
  algt_total_clear(t->cx.host, &total);
}

const property total_properties[] = {
    {"running_totals", running_totals, 250},
    {"telescoping_totals_stay_short", telescoping_totals_stay_short, 20},
    {0},
};
