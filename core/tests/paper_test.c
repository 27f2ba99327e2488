/* The fast core held to the paper's algorithms in model.c. */
#include "model.h"
#include "property.h"

#include <stdlib.h>
#include <string.h>

static bool agrees(round_state *t, model_pool *pool, algt_nat a, model_nat m) {
  model_to_mpz(pool, t->want, m);
  return !pool->undefined && nat_equals(a, t->want);
}

static bool agrees_rat(round_state *t, model_pool *pool, algt_blob x, model_q m) {
  model_to_mpq(pool, t->want_q, m);
  return !pool->undefined && rat_equals(algt_blob_decode(&t->cx, x), t->want_q);
}

static algt_nat draw(round_state *t, model_pool *pool, model_nat *m, unsigned long bits) {
  random_natural(t, t->a, bits);
  *m = model_from_mpz(pool, t->a);
  return in_random_tier(t, t->a);
}

static void constructors(round_state *t) {
  algt_ctx *cx = &t->cx;
  model_pool pool = {0};
  model_nat m, n;
  algt_nat a = draw(t, &pool, &m, 4000), b = draw(t, &pool, &n, 12), part;
  if (algt_nat_below(b, 10000))
    CHECK(agrees(t, &pool, algt_nat_cons(cx, b, a), model_c(&pool, n, m)));
  CHECK(agrees(t, &pool, algt_nat_succ(cx, a), model_s(&pool, m)));
  CHECK(agrees(t, &pool, algt_nat_double(cx, a), model_d(&pool, m)));
  CHECK(agrees(t, &pool, algt_nat_o(cx, a), model_o(&pool, m)));
  CHECK(agrees(t, &pool, algt_nat_i(cx, a), model_i(&pool, m)));
  CHECK(algt_match_left(cx, &part, a) ? m && agrees(t, &pool, part, m->x) : !m);
  CHECK(algt_match_right(cx, &part, a) ? m && agrees(t, &pool, part, m->y) : !m);
  CHECK(algt_match_s(cx, &part, a) ? agrees(t, &pool, part, model_p(&pool, m)) : !m);
  CHECK(algt_match_d(cx, &part, a) ? agrees(t, &pool, part, model_h(&pool, m)) : !model_is_i(m));
  CHECK(algt_match_o(cx, &part, a) ? agrees(t, &pool, part, model_un_o(&pool, m)) : !model_is_o(m));
  CHECK(algt_match_i(cx, &part, a) ? agrees(t, &pool, part, model_un_i(&pool, m)) : !model_is_i(m));
  model_pool_free(&pool);
}

static void paper_arithmetic(round_state *t) {
  algt_ctx *cx = &t->cx;
  model_pool pool = {0};
  model_nat m, n;
  algt_nat a = draw(t, &pool, &m, 140), b = draw(t, &pool, &n, 140);
  int order = model_cmp(&pool, m, n);
  CHECK(algt_nat_cmp(cx, a, b) == order);
  CHECK(agrees(t, &pool, algt_nat_add(cx, a, b), model_add(&pool, m, n)));
  CHECK(order < 0 || agrees(t, &pool, algt_nat_sub(cx, a, b), model_sub(&pool, m, n)));
  CHECK(agrees(t, &pool, algt_nat_mul(cx, a, b), model_multiply(&pool, m, n)));
  if (n) {
    model_division split = model_div_and_rem(&pool, m, n);
    CHECK(agrees(t, &pool, algt_nat_div(cx, a, b), split.quotient));
    CHECK(agrees(t, &pool, algt_nat_mod(cx, a, b), split.remainder));
  }
  mpz_set_ui(t->b, random_below(t, 4));
  CHECK(agrees(t, &pool, algt_nat_pow(cx, a, in_random_tier(t, t->b)),
               model_pow(&pool, m, model_from_mpz(&pool, t->b))));
  model_pool_free(&pool);
}

/* The paper's division is cubic, and its gcd worse, so whatever needs a gcd gets short operands. */
static void random_short_rational(round_state *t, mpq_ptr q) {
  mpq_set_si(q, (long)random_below(t, 1UL << random_below(t, 12)), 1 + random_below(t, 1000));
  mpq_canonicalize(q);
  if (random_below(t, 2))
    mpq_neg(q, q);
}

static void paper_divisors(round_state *t) {
  model_pool pool = {0};
  mpz_set_ui(t->a, random_below(t, 3000));
  mpz_set_ui(t->b, random_below(t, 30) * random_below(t, 100));
  algt_nat a = in_random_tier(t, t->a), b = in_random_tier(t, t->b);
  model_nat m = model_from_mpz(&pool, t->a), n = model_from_mpz(&pool, t->b);
  CHECK(agrees(t, &pool, algt_nat_gcd(&t->cx, a, b), model_gcd(&pool, m, n)));
  CHECK(agrees(t, &pool, algt_nat_lcm(&t->cx, a, b), model_lcm(&pool, m, n)));
  model_pool_free(&pool);
}

static void bijections(round_state *t) {
  algt_ctx *cx = &t->cx;
  model_pool pool = {0};
  model_nat m;
  algt_nat index = draw(t, &pool, &m, 200);
  model_q positive = {MODEL_P, model_t2pq(&pool, m)}, any = model_nat2rat(&pool, m);
  algt_blob x = algt_cw_decode(cx, index), y = algt_cw_decode_signed(cx, index);
  CHECK(agrees_rat(t, &pool, x, positive) && agrees_rat(t, &pool, y, any));
  CHECK(agrees(t, &pool, algt_cw_encode(cx, x), model_pq2t(&pool, positive.pq)));
  CHECK(agrees(t, &pool, algt_cw_encode_signed(cx, y), model_rat2nat(&pool, any)));
  model_pool_free(&pool);
}

static void paper_rationals(round_state *t) {
  algt_ctx *cx = &t->cx;
  model_pool pool = {0};
  random_short_rational(t, t->p);
  random_short_rational(t, t->q);
  model_q m = model_from_mpq(&pool, t->p), n = model_from_mpq(&pool, t->q);
  algt_rat x = rat_of_mpq(cx, t->p), y = rat_of_mpq(cx, t->q);
  algt_blob stored_x = algt_blob_encode(cx, x), stored_y = algt_blob_encode(cx, y);
  CHECK(algt_blob_cmp(stored_x, stored_y) == model_rat_cmp(&pool, m, n));
  CHECK(agrees_rat(t, &pool, algt_blob_neg(cx, stored_x), model_rat_neg(m)));
  model_q sum = model_rat_add(&pool, m, n), difference = model_rat_sub(&pool, m, n);
  model_q product = model_rat_mul(&pool, m, n);
  CHECK(agrees_rat(t, &pool, algt_blob_encode(cx, algt_rat_add(cx, x, y)), sum));
  CHECK(agrees_rat(t, &pool, algt_blob_encode(cx, algt_rat_sub(cx, x, y)), difference));
  CHECK(agrees_rat(t, &pool, algt_blob_encode(cx, algt_rat_mul(cx, x, y)), product));
  if (n.sign != MODEL_Z) {
    model_q quotient = model_rat_div(&pool, m, n);
    CHECK(agrees_rat(t, &pool, algt_blob_inv(cx, stored_y), model_rat_inv(&pool, n)));
    CHECK(agrees_rat(t, &pool, algt_blob_encode(cx, algt_rat_div(cx, x, y)), quotient));
  }
  model_pool_free(&pool);
}

/* A random tree, built on both sides at once. */
static algt_nat random_term(round_state *t, model_pool *pool, model_nat *m, unsigned long nodes) {
  *m = MODEL_T;
  if (nodes == 0)
    return algt_nat_of(0);
  unsigned long left_nodes = random_below(t, nodes);
  model_nat x, y;
  algt_nat left = random_term(t, pool, &x, left_nodes);
  algt_nat right = random_term(t, pool, &y, nodes - 1 - left_nodes);
  *m = model_c(pool, x, y);
  return algt_nat_cons(&t->cx, left, right);
}

static void terms(round_state *t) {
  algt_ctx *cx = &t->cx;
  model_pool pool = {0};
  model_nat m;
  algt_nat a = random_term(t, &pool, &m, random_below(t, 1001));
  char *want = model_term(m);
  algt_blob stored = store_nat(cx, a);
  algt_text text = algt_term_print(cx, algt_blob_decode(cx, stored).num, ALGT_ALG_T);
  CHECK(text.size == strlen(want) && memcmp(text.chars, want, text.size) == 0);
  CHECK(same_bytes(store_nat(cx, algt_term_parse(cx, text)), stored));
  CHECK(same_bytes(store_nat(cx, algt_term_unpack(cx, algt_term_pack(cx, a))), stored));
  free(want);
  model_pool_free(&pool);
}

const property paper_properties[] = {
    {"constructors", constructors, 500},
    {"paper_arithmetic", paper_arithmetic, 30},
    {"paper_divisors", paper_divisors, 300},
    {"bijections", bijections, 100},
    {"paper_rationals", paper_rationals, 100},
    {"terms", terms, 60},
    {0},
};
