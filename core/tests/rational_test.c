/* Rationals and their stored form against GMP. */
#include "property.h"
#include "stored/path.h"

#include <string.h>

static algt_blob store(round_state *t, mpq_srcptr q) {
  return algt_blob_encode(&t->cx, rat_of_mpq(&t->cx, q));
}

static bool stores(round_state *t, algt_blob x, mpq_srcptr q) {
  return rat_equals(algt_blob_decode(&t->cx, x), q) && same_bytes(x, store(t, q));
}

static void random_rationals(round_state *t) {
  unsigned long bits = random_below(t, 2) ? 70 : 5000;
  random_rational(t, t->p, bits);
  random_rational(t, t->q, bits);
}

static void arithmetic(round_state *t) {
  algt_ctx *cx = &t->cx;
  random_rationals(t);
  algt_rat x = rat_of_mpq(cx, t->p), y = rat_of_mpq(cx, t->q);
  mpq_add(t->want_q, t->p, t->q);
  CHECK(stores(t, algt_blob_encode(cx, algt_rat_add(cx, x, y)), t->want_q));
  mpq_sub(t->want_q, t->p, t->q);
  CHECK(stores(t, algt_blob_encode(cx, algt_rat_sub(cx, x, y)), t->want_q));
  mpq_mul(t->want_q, t->p, t->q);
  CHECK(stores(t, algt_blob_encode(cx, algt_rat_mul(cx, x, y)), t->want_q));
  algt_rat quotient = algt_rat_div(cx, x, y);
  if (mpq_sgn(t->q) == 0) {
    t->expected = ALGT_DIVISION_BY_ZERO;
    return;
  }
  mpq_div(t->want_q, t->p, t->q);
  CHECK(rat_equals(algt_rat_reduce(cx, quotient), t->want_q));
}

static void stored_operations(round_state *t) {
  algt_ctx *cx = &t->cx;
  random_rationals(t);
  algt_blob x = store(t, t->p);
  int order = mpq_cmp(t->p, t->q);
  CHECK(algt_blob_cmp(x, store(t, t->q)) == (order > 0) - (order < 0));
  mpq_neg(t->want_q, t->p);
  CHECK(stores(t, algt_blob_neg(cx, x), t->want_q));
  if (mpq_sgn(t->p) != 0) {
    mpq_inv(t->want_q, t->p);
    CHECK(stores(t, algt_blob_inv(cx, x), t->want_q));
  }
  mpz_cdiv_q(t->want, mpq_numref(t->p), mpq_denref(t->p));
  mpq_set_z(t->want_q, t->want);
  CHECK(rat_equals(algt_blob_to_integer(cx, x, ALGT_CEILING), t->want_q));
}

/* The stored form of num/den by one plain division for each term. */
static algt_blob store_naively(round_state *t, mpz_ptr num, mpz_ptr den) {
  algt_path_writer path;
  algt_path_create(&t->cx, &path, false);
  for (algt_side side = ALGT_RIGHT; mpz_sgn(den) != 0; side = algt_other_side(side)) {
    mpz_tdiv_qr(t->c, num, num, den);
    mpz_sub_ui(t->c, t->c, mpz_sgn(num) == 0);
    algt_path_write(&t->cx, &path, side, nat_of_mpz(&t->cx, t->c));
    mpz_swap(num, den);
  }
  algt_path_write(&t->cx, &path, ALGT_RIGHT, ALGT_ONE);
  return algt_path_close(&t->cx, &path);
}

static void half_gcd(round_state *t) {
  unsigned long bits = 1 + random_below(t, 50000);
  void (*draw)(mpz_ptr, gmp_randstate_t, mp_bitcnt_t) =
      random_below(t, 2) ? mpz_urandomb : mpz_rrandomb;
  random_natural(t, t->c, 8000);
  mpz_add_ui(t->c, t->c, 1);
  for (int i = 0; i < 2; i++) {
    mpz_ptr part = i ? t->a : t->b;
    draw(part, t->random, bits);
    mpz_add_ui(part, part, 1);
    mpz_mul(part, part, t->c);
  }
  algt_rat x = {.num = in_random_tier(t, t->a), .den = in_random_tier(t, t->b)};
  mpq_set_num(t->p, t->a);
  mpq_set_den(t->p, t->b);
  mpq_canonicalize(t->p);
  mpz_gcd(t->want, t->a, t->b);
  CHECK(nat_equals(algt_euclid(&t->cx, NULL, x.num, x.den, ALGT_VAST), t->want));
  uint64_t needed = algt_bit_length(
      algt_nat_div(&t->cx, mpq_cmp_ui(t->p, 1, 1) > 0 ? x.num : x.den, in_random_tier(t, t->want)));
  CHECK(nat_equals(algt_euclid(&t->cx, NULL, x.num, x.den, needed), t->want));
  CHECK(needed < 300 || algt_nat_is(algt_euclid(&t->cx, NULL, x.num, x.den, needed / 2), 0));
  algt_blob stored = algt_blob_encode(&t->cx, x);
  CHECK(same_bytes(stored, store_naively(t, t->a, t->b)));
  CHECK(rat_equals(algt_blob_decode(&t->cx, stored), t->p));
}

const property rational_properties[] = {
    {"arithmetic", arithmetic, 1000},
    {"stored_operations", stored_operations, 2000},
    {"half_gcd", half_gcd, 30},
    {0},
};
