/* Random values that gather where the tiers meet. */
#include "natural/dense.h"
#include "natural/sparse_sum.h"
#include "property.h"

#include <string.h>

unsigned long random_below(round_state *t, size_t bound) {
  return gmp_urandomm_ui(t->random, (unsigned long)bound);
}

static unsigned long random_position(round_state *t, unsigned long bits) {
  unsigned long position = random_below(t, bits + 1);
  return random_below(t, 2) ? position : position / 64 * 64 + (63 + random_below(t, 3)) % 64;
}

/* Short pieces of either sign at scattered positions, which makes runs of zeros and of ones. */
static void random_sparse(round_state *t, mpz_ptr z, unsigned long bits) {
  mpz_t piece;
  mpz_init(piece);
  mpz_set_ui(z, 0);
  for (unsigned long pieces = 1 + random_below(t, 6); pieces > 0; pieces--) {
    mpz_rrandomb(piece, t->random, random_below(t, 2) ? 1 : 1 + random_below(t, bits / 64 + 2));
    mpz_mul_2exp(piece, piece, random_below(t, 4) ? random_position(t, bits) : 0);
    (random_below(t, 2) ? mpz_add : mpz_sub)(z, z, piece);
  }
  mpz_abs(z, z);
  mpz_clear(piece);
}

/* Limbs at which a balanced digit changes sign, carries or vanishes. */
static void random_edge_limbs(round_state *t, mpz_ptr z, unsigned long bits) {
  static const mp_limb_t edges[] = {
      0, 0, UINT64_MAX, UINT64_MAX, 1, UINT64_MAX - 1, INT64_MAX, (uint64_t)INT64_MAX + 1};
  mpz_set_ui(z, 0);
  for (unsigned long limbs = random_below(t, bits / 64 % 60 + 1); limbs > 0; limbs--) {
    mpz_mul_2exp(z, z, 64);
    mpz_t limb;
    mpz_add(z, z, mpz_roinit_n(limb, &edges[random_below(t, sizeof edges / sizeof *edges)], 1));
  }
}

void random_natural(round_state *t, mpz_ptr z, unsigned long bits) {
  static const unsigned long boundaries[] = {0, 8, 16, 56, 63, 64, 126, 127, 128, 2048, 2112};
  unsigned long boundary = boundaries[random_below(t, sizeof boundaries / sizeof *boundaries)];
  switch (random_below(t, 8)) {
  case 0:
    mpz_ui_pow_ui(z, 2, boundary < bits ? boundary : bits);
    mpz_add_ui(z, z, random_below(t, 5));
    mpz_sub_ui(z, z, 2);
    mpz_abs(z, z);
    break;
  case 1: mpz_urandomb(z, t->random, random_below(t, (bits < 140 ? bits : 140) + 1)); break;
  case 2: mpz_urandomb(z, t->random, random_position(t, bits)); break;
  case 3: mpz_rrandomb(z, t->random, random_position(t, bits)); break;
  case 4: random_edge_limbs(t, z, bits); break;
  default: random_sparse(t, z, bits);
  }
}

void random_rational(round_state *t, mpq_ptr q, unsigned long bits) {
  random_natural(t, mpq_numref(q), bits);
  random_natural(t, mpq_denref(q), bits);
  if (mpz_sgn(mpq_denref(q)) == 0)
    mpz_set_ui(mpq_denref(q), 1);
  mpq_canonicalize(q);
  if (random_below(t, 2))
    mpq_neg(q, q);
}

algt_nat in_random_tier(round_state *t, mpz_srcptr z) {
  mp_limb_t *limbs = algt_alloc_limbs(&t->cx, mpz_size(z));
  CHECK(limbs);
  memcpy(limbs, mpz_limbs_read(z), mpz_size(z) * sizeof *limbs);
  algt_nat dense = algt_dense_from_limbs(&t->cx, limbs, mpz_size(z));
  if (random_below(t, 4) == 0)
    return dense;
  algt_sparse_sum addends = {0};
  algt_sparse_add(&t->cx, &addends, false, dense, ALGT_ZERO);
  return algt_sparse_total(&t->cx, &addends).magnitude;
}

algt_nat random_giant(round_state *t, unsigned height) {
  algt_ctx *cx = &t->cx;
  random_natural(t, t->c, 200);
  algt_nat sum = in_random_tier(t, t->c), position = ALGT_ZERO;
  for (unsigned long terms = height ? 1 + random_below(t, 3) : 0; terms > 0; terms--) {
    /* Half of the terms land near the one before, so that they carry into each other. */
    position = random_below(t, 2) && !algt_nat_is(position, 0)
                   ? algt_nat_add(cx, position, algt_nat_of(random_below(t, 300)))
                   : random_giant(t, (unsigned)random_below(t, height));
    random_natural(t, t->c, 200);
    algt_nat term = algt_nat_shl(cx, in_random_tier(t, t->c), position);
    sum =
        random_below(t, 2) ? algt_nat_add(cx, sum, term) : algt_difference(cx, sum, term).magnitude;
  }
  return sum;
}
