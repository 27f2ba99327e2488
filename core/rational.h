/* What core/ knows of rationals beyond the public operations. */
#ifndef ALGT_RATIONAL_H
#define ALGT_RATIONAL_H

#include "natural.h"

static inline algt_rat algt_rat_of(bool negative, algt_nat num, algt_nat den) {
  return (algt_rat){num, den, negative && !algt_nat_is(num, 0), algt_nat_is(den, 1)};
}

/* Fails the context if a denominator is over the limit. Returns algt_ok(). */
static inline bool algt_expect_denominator(algt_ctx *cx, algt_nat den) {
  return algt_require(cx, algt_written_bits(den) <= ALGT_MAX_DENOMINATOR_BITS,
                      ALGT_DENOMINATOR_LIMIT);
}

/* A sum over the least common denominator: slower than algt_rat_add(), but it does not swell. */
algt_rat algt_rat_add_tightly(algt_ctx *cx, algt_rat x, algt_rat y);

/* x times 10 to an integer power. */
algt_rat algt_rat_scale(algt_ctx *cx, algt_rat x, algt_rat power);

/* The magnitude of x rounded to an integer. */
algt_nat algt_round_magnitude(algt_ctx *cx, algt_rat x, algt_rounding mode);

#endif
