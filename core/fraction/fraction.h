/* Fractions: a sign and two naturals.
**
** - The denominator is not zero, and zero is never negative.
** - Storing a fraction reduces it at no extra cost, so operations do not. `reduced` is set only
**   when the two parts are known to be coprime.
*/
#ifndef ALGT_FRACTION_H
#define ALGT_FRACTION_H

#include "natural/natural.h"

typedef struct {
  algt_nat num, den;
  bool negative, reduced;
} algt_rat;

static inline algt_rat algt_rat_integer(bool negative, algt_nat magnitude) {
  return (algt_rat){magnitude, algt_nat_of(1), negative && !algt_nat_is(magnitude, 0), true};
}

#define ALGT_RAT_ZERO algt_rat_integer(false, algt_nat_of(0))
#define ALGT_RAT_ONE algt_rat_integer(false, algt_nat_of(1))

static inline algt_rat algt_rat_of_int(algt_int integer) {
  return algt_rat_integer(integer.negative, integer.magnitude);
}

static inline algt_rat algt_rat_of(bool negative, algt_nat num, algt_nat den) {
  return (algt_rat){num, den, negative && !algt_nat_is(num, 0), algt_nat_is(den, 1)};
}

algt_rat algt_rat_reduce(algt_ctx *cx, algt_rat x);
algt_rat algt_rat_as_integer(algt_ctx *cx, algt_rat x); /* with den 1, or fails */
algt_nat algt_rat_as_natural(algt_ctx *cx, algt_rat x);
int64_t algt_rat_as_int64(algt_ctx *cx, algt_rat x);
bool algt_integer_fits_int64(int64_t *value, algt_rat integer);

algt_rat algt_rat_neg(algt_rat x);
algt_rat algt_rat_inv(algt_ctx *cx, algt_rat x);
algt_rat algt_rat_add(algt_ctx *cx, algt_rat x, algt_rat y);
algt_rat algt_rat_sub(algt_ctx *cx, algt_rat x, algt_rat y);
algt_rat algt_rat_mul(algt_ctx *cx, algt_rat x, algt_rat y);
algt_rat algt_rat_div(algt_ctx *cx, algt_rat x, algt_rat y);
algt_rat algt_rat_mod(algt_ctx *cx, algt_rat x, algt_rat y); /* has the sign of y */
algt_rat algt_rat_pow(algt_ctx *cx, algt_rat x, algt_rat integer);

/* x to the power y. Fails if that is irrational, or if x is negative and y is no integer. */
algt_rat algt_rat_power(algt_ctx *cx, algt_rat x, algt_rat y);

/* Reduces the exponent y. Returns whether x to that power is rational, and if so rewrites it with
** an integer exponent. Fails if x is negative and y is no integer. */
bool algt_simplify_power(algt_ctx *cx, algt_rat *x, algt_rat *y);

typedef enum {
  ALGT_HALF_UP,
  ALGT_HALF_EVEN,
  ALGT_HALF_DOWN,
  ALGT_UP,
  ALGT_DOWN,
  ALGT_CEILING,
  ALGT_FLOOR
} algt_rounding;

/* `places` is an integer of either sign. */
algt_rat algt_rat_round(algt_ctx *cx, algt_rat x, algt_rat places, algt_rounding mode);

/* Fails the context if a denominator is over the limit. Returns algt_ok(). */
bool algt_expect_denominator(algt_ctx *cx, algt_nat den);

/* A sum over the least common denominator: slower than algt_rat_add(), but it does not swell. */
algt_rat algt_rat_add_tightly(algt_ctx *cx, algt_rat x, algt_rat y);

/* x times 10 to an integer power. */
algt_rat algt_rat_scale(algt_ctx *cx, algt_rat x, algt_rat power);

/* The magnitude of x rounded to an integer. */
algt_nat algt_round_magnitude(algt_ctx *cx, algt_rat x, algt_rounding mode);

algt_rat algt_rat_from_real_exact(algt_ctx *cx, double real);
algt_rat algt_rat_from_real_shortest(algt_ctx *cx, double real);
double algt_rat_to_real(algt_ctx *cx, algt_rat x);

#endif
