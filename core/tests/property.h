/* Seeded property tests. Each runs for a number of rounds, with a fresh context every time. */
#ifndef ALGT_PROPERTY_H
#define ALGT_PROPERTY_H

#include "check.h"

typedef struct {
  algt_ctx cx;
  algt_status expected; /* at the end of the round */
  gmp_randstate_t random;
  mpz_t a, b, c, want; /* scratch */
  mpq_t p, q, want_q;
} round_state;

typedef struct {
  const char *name;
  void (*check)(round_state *t);
  unsigned rounds;
} property;

/* Each ends with an empty entry. */
extern const property natural_properties[], rational_properties[], paper_properties[],
    cost_properties[], small_properties[], total_properties[], money_properties[],
    long_properties[];

unsigned long random_below(round_state *t, size_t bound);

/* Up to about `bits` long: plain, or with long runs, or at the edge of a limb or a tier. */
void random_natural(round_state *t, mpz_ptr z, unsigned long bits);
void random_rational(round_state *t, mpq_ptr q, unsigned long bits);

/* The value in any tier that can hold it, whether or not that tier suits it. */
algt_nat in_random_tier(round_state *t, mpz_srcptr z);

/* A sum of a few shifted values, whose positions are such sums `height` levels down. */
algt_nat random_giant(round_state *t, unsigned height);

#endif
