/* Work on the terms of long fractions, against GMP and the general path. */
#include "formula/one_pass.h"
#include "natural/tiers.h"
#include "property.h"

/* With the short terms of a random number, which the pass must not decline. */
static algt_blob random_long(round_state *t, mpq_ptr q) {
  unsigned long bits = 400 + random_below(t, 3000);
  mpz_urandomb(mpq_numref(q), t->random, bits - 200 + random_below(t, 600));
  mpz_urandomb(mpq_denref(q), t->random, bits + 200);
  mpz_setbit(mpq_denref(q), bits + 200);
  mpq_canonicalize(q);
  if (random_below(t, 2))
    mpq_neg(q, q);
  return algt_blob_encode(&t->cx, rat_of_mpq(&t->cx, q));
}

static void long_and_short(round_state *t) {
  static void (*const operators[])(mpq_ptr, mpq_srcptr, mpq_srcptr) = {mpq_add, mpq_sub, mpq_mul,
                                                                       mpq_div};
  algt_blob x = random_long(t, t->p), y;
  CHECK(algt_blob_is_long(x));
  do
    random_rational(t, t->q, 1 + random_below(t, 64));
  while (mpq_sgn(t->q) == 0 || mpz_sizeinbase(mpq_numref(t->q), 2) > 80 ||
         mpz_sizeinbase(mpq_denref(t->q), 2) > 80);
  unsigned long which = random_below(t, 4);
  bool is_second = random_below(t, 2);
  operators[which](t->want_q, is_second ? t->q : t->p, is_second ? t->p : t->q);
  CHECK(algt_operate_on_long(&t->cx, &y, (algt_operation)(ALGT_OP_ADD + which), x,
                             algt_small_of_rat(rat_of_mpq(&t->cx, t->q)), is_second));
  CHECK(same_bytes(y, algt_blob_encode(&t->cx, rat_of_mpq(&t->cx, t->want_q))));
}

static algt_int random_entry(round_state *t, unsigned long bits) {
  random_natural(t, t->a, bits);
  return algt_int_of(random_below(t, 2), nat_of_mpz(&t->cx, t->a));
}

static algt_rat linear_value(algt_ctx *cx, algt_int slope, algt_rat x, algt_int offset) {
  return algt_rat_add(cx, algt_rat_mul(cx, algt_rat_of_int(slope), x), algt_rat_of_int(offset));
}

/* Values of every shape, short ones too. Whatever is not declined is right. */
static void any_transform(round_state *t) {
  algt_ctx *cx = &t->cx;
  unsigned long bits = 1 + random_below(t, 90);
  algt_transform m = {random_entry(t, bits), random_entry(t, bits), random_entry(t, bits),
                      random_entry(t, bits)};
  random_rational(t, t->p, random_below(t, 2) ? 8 : 2000);
  algt_rat x = rat_of_mpq(cx, t->p);
  algt_blob y;
  if (algt_blob_transform(cx, &y, algt_blob_encode(cx, x), m))
    CHECK(same_bytes(y, algt_blob_encode(cx, algt_rat_div(cx, linear_value(cx, m.a, x, m.b),
                                                          linear_value(cx, m.c, x, m.d)))));
}

/* A ratio of Fibonacci numbers, which gain 0.694 bits with each step of the path. */
static algt_blob single_steps(round_state *t, size_t size) {
  uint8_t *bytes = algt_alloc(&t->cx, size);
  CHECK(bytes);
  memset(bytes, 0xAA, size);
  bytes[0] = 0xA0;
  return (algt_blob){bytes, size};
}

/* The pass works up to just within the limit, and leaves the rest to the general path. */
static void the_pass_keeps_the_limit(round_state *t) {
  algt_ctx *cx = &t->cx;
  uint64_t limit = cx->budget->max_denominator_bits;
  size_t size = (size_t)((limit - 600) * 1000 / 695 / 8);
  algt_blob y, x = single_steps(t, size);
  algt_small factor = algt_small_of(INT64_MAX, 1);
  CHECK(algt_operate_on_long(cx, &y, ALGT_OP_DIVIDE, x, factor, false));
  CHECK(!algt_operate_on_long(cx, &y, ALGT_OP_DIVIDE,
                              single_steps(t, (size_t)(limit * 1000 / 694 / 8)), factor, false));
  /* Inverting x makes a denominator of its floor too. */
  algt_nat floor = algt_nat_pred(cx, algt_power(cx, algt_nat_of(3), algt_nat_of(5300000)));
  x = algt_blob_encode(
      cx, algt_rat_add(cx, rat_of_nat(floor), algt_blob_decode(cx, single_steps(t, 100))));
  CHECK(algt_blob_is_long(x) && !algt_operate_on_long(cx, &y, ALGT_OP_DIVIDE, x, factor, true));
}

static bool always_interrupted(void *handle) {
  (void)handle;
  return true;
}

static void the_pass_is_interrupted(round_state *t) {
  algt_blob y, x = single_steps(t, 500000);
  algt_host host = *t->cx.host;
  host.interrupted = always_interrupted;
  algt_ctx cx;
  algt_begin(&cx, &host, NULL);
  CHECK(!algt_operate_on_long(&cx, &y, ALGT_OP_ADD, x, algt_small_of(1, 3), false));
  expect_end(&cx, ALGT_INTERRUPTED);
}

static void leading_terms_are_few_and_enough(round_state *t) {
  algt_ctx *cx = &t->cx;
  algt_blob stored = random_long(t, t->p);
  algt_rat x = rat_of_mpq(cx, t->p), places = rat_of_nat(algt_nat_of(random_below(t, 400)));
  uint64_t bits = algt_bits_for_places(places);
  algt_rat leading = algt_blob_decode_leading(cx, stored, bits);
  algt_rounding mode = (algt_rounding)random_below(t, ALGT_FLOOR + 1);
  CHECK(same_bytes(algt_blob_encode(cx, algt_rat_round(cx, leading, places, mode)),
                   algt_blob_encode(cx, algt_rat_round(cx, x, places, mode))));
  CHECK(algt_bit_length(leading.den) < 1600);
  CHECK(algt_rat_to_real(cx, algt_blob_decode_leading(cx, stored, ALGT_BITS_FOR_REAL)) ==
        algt_rat_to_real(cx, x));
}

const property long_properties[] = {
    {"long_and_short", long_and_short, 2000},
    {"any_transform", any_transform, 5000},
    {"the_pass_keeps_the_limit", the_pass_keeps_the_limit, 1},
    {"the_pass_is_interrupted", the_pass_is_interrupted, 1},
    {"leading_terms_are_few_and_enough", leading_terms_are_few_and_enough, 1000},
    {0},
};
