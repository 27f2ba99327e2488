/* Acceptance and cost follow from values. Cost is the context's own estimate, so nothing is timed.
 */
#include "natural/dense.h"
#include "property.h"

#include <string.h>

enum { BITS = 150000 };

typedef algt_nat form(round_state *t, mpz_srcptr z);

static algt_nat from_digits(round_state *t, mpz_srcptr z) {
  return nat_of_mpz(&t->cx, z);
}

static algt_nat from_stored(round_state *t, mpz_srcptr z) {
  return algt_blob_decode(&t->cx, store_nat(&t->cx, from_digits(t, z))).num;
}

static algt_nat from_printed(round_state *t, mpz_srcptr z) {
  return algt_rat_parse(&t->cx, algt_rat_print(&t->cx, rat_of_nat(from_digits(t, z)))).num;
}

static algt_nat as_difference(round_state *t, mpz_srcptr z, algt_nat other) {
  return algt_nat_sub(&t->cx, algt_nat_add(&t->cx, from_digits(t, z), other), other);
}

static algt_nat through_dense(round_state *t, mpz_srcptr z) {
  return as_difference(t, z, algt_nat_pow(&t->cx, algt_nat_of(3), algt_nat_of(BITS)));
}

static algt_nat through_giant(round_state *t, mpz_srcptr z) {
  return as_difference(t, z, algt_nat_exp2(&t->cx, algt_nat_of((algt_word)1 << 100)));
}

static algt_nat through_shifts(round_state *t, mpz_srcptr z) {
  algt_nat bits = algt_nat_of(random_below(t, 8UL * BITS));
  return algt_nat_shr(&t->cx, algt_nat_shl(&t->cx, from_digits(t, z), bits), bits);
}

/* Limb by limb whatever the value, which no operation would hand out. */
static algt_nat written_out(round_state *t, mpz_srcptr z) {
  mp_limb_t *limbs = algt_alloc_limbs(&t->cx, mpz_size(z));
  CHECK(limbs);
  memcpy(limbs, mpz_limbs_read(z), mpz_size(z) * sizeof *limbs);
  return algt_dense_from_limbs(&t->cx, limbs, mpz_size(z));
}

/* Each of the rest stores its result, since storing is where a fraction meets its limit. */

static algt_nat fraction_of(algt_ctx *cx, algt_nat a, algt_nat b) {
  return algt_nat_of(algt_blob_encode(cx, algt_rat_of(false, a, b)).size);
}

static algt_nat sum_of_inverses(algt_ctx *cx, algt_nat a, algt_nat b) {
  algt_rat sum = algt_rat_add(cx, algt_rat_of(false, ALGT_ONE, a), algt_rat_of(false, ALGT_ONE, b));
  return algt_nat_of(algt_blob_encode(cx, sum).size);
}

static algt_nat cube(algt_ctx *cx, algt_nat a, algt_nat b) {
  (void)b;
  return algt_nat_pow(cx, a, algt_nat_of(3));
}

static algt_nat as_exponent(algt_ctx *cx, algt_nat a, algt_nat b) {
  return algt_nat_powmod(cx, algt_nat_of(3), a, algt_nat_of((algt_word)algt_low_limb(b) + 2));
}

static algt_nat as_position(algt_ctx *cx, algt_nat a, algt_nat b) {
  return algt_nat_mod(cx, algt_nat_exp2(cx, a),
                      algt_nat_of(((algt_word)algt_low_limb(b) << 20) + 3));
}

typedef algt_nat operation(algt_ctx *cx, algt_nat a, algt_nat b);

static operation *random_operation(round_state *t) {
  static operation *const operations[] = {algt_nat_add, algt_nat_mul, algt_nat_div, algt_nat_mod,
                                          algt_nat_gcd, algt_nat_lcm, fraction_of,  sum_of_inverses,
                                          cube,         as_exponent,  as_position};
  return operations[random_below(t, sizeof operations / sizeof *operations)];
}

/* From one run to runs and digits mixed evenly, so that every side of the tiers' border is met. */
static void random_density(round_state *t, mpz_ptr z) {
  unsigned long bits = 200 + random_below(t, BITS >> random_below(t, 6));
  mpz_set_ui(z, 0);
  mpz_setbit(z, bits);
  for (unsigned long pieces = random_below(t, 2 + (bits >> (9 + random_below(t, 6)))); pieces > 0;
       pieces--) {
    mpz_urandomb(t->c, t->random, 1 + random_below(t, 130));
    mpz_mul_2exp(t->c, t->c, random_below(t, bits - 140));
    (random_below(t, 2) ? mpz_add : mpz_sub)(z, z, t->c);
  }
}

typedef struct {
  algt_status status;
  uint64_t work, time;
  uint64_t low_limb; /* of the result */
} outcome;

static outcome measure(operation *op, algt_nat a, algt_nat b) {
  algt_ctx cx;
  begin(&cx);
  uint64_t low_limb = algt_low_limb(op(&cx, a, b)), work = cx.spent.work, time = cx.spent.time;
  return (outcome){algt_end(&cx), work, time, low_limb};
}

static void same_value_same_cost(round_state *t) {
  static form *const forms[] = {from_stored, from_printed, through_dense, through_giant,
                                through_shifts};
  random_density(t, t->a);
  random_density(t, t->b);
  operation *op = random_operation(t);
  outcome first = measure(op, from_digits(t, t->a), from_digits(t, t->b));
  CHECK(first.status == ALGT_OK);
  for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
    outcome other = measure(op, forms[i](t, t->a), forms[i](t, t->b));
    CHECK(other.status == ALGT_OK && other.low_limb == first.low_limb);
    CHECK(other.work == first.work && other.time == first.time);
  }
}

static void sparse_costs_no_more_than_written_out(round_state *t) {
  random_density(t, t->a);
  random_density(t, t->b);
  operation *op = random_operation(t);
  outcome sparse = measure(op, from_digits(t, t->a), from_digits(t, t->b));
  outcome plain = measure(op, written_out(t, t->a), written_out(t, t->b));
  CHECK(sparse.status == ALGT_OK && plain.status == ALGT_OK && sparse.low_limb == plain.low_limb);
  /* An estimate leaves out what is linear in the operands, and the first chunk of memory. */
  CHECK(sparse.time <= 3 * plain.time + 200 * (mpz_size(t->a) + mpz_size(t->b)) + 200000);
}

/* So however many of them a call does, the limit on work is as far off as before. */
static void only_giants_leave_work(round_state *t) {
  static operation *const operations[] = {algt_nat_div, algt_nat_mod, algt_nat_gcd};
  random_density(t, t->a);
  random_density(t, t->b);
  outcome done =
      measure(operations[random_below(t, 3)], from_digits(t, t->a), from_digits(t, t->b));
  CHECK(done.status == ALGT_OK && done.work == 0);
}

const property cost_properties[] = {
    {"same_value_same_cost", same_value_same_cost, 150},
    {"sparse_costs_no_more_than_written_out", sparse_costs_no_more_than_written_out, 400},
    {"only_giants_leave_work", only_giants_leave_work, 300},
    {0},
};
