/* Fractions as SQL's NUMERIC type holds them. Ties round away from zero. */
#ifndef ALGT_NUMERIC_H
#define ALGT_NUMERIC_H

#include "fraction/fraction.h"

bool algt_rat_has_finite_decimal(algt_ctx *cx, algt_rat x);

/* x rounded to 28 places past the zeros that follow its point. x is not zero. */
algt_rat algt_rat_round_significant(algt_ctx *cx, algt_rat x);

/* x rounded to that many significant digits, which must be a positive integer. */
algt_rat algt_rat_round_to_digits(algt_ctx *cx, algt_rat x, algt_rat digits, algt_rounding mode);

/* x rounded to `places`. Fails if it then has more than `digits - places` before the point. */
algt_rat algt_rat_fit(algt_ctx *cx, algt_rat x, algt_rat digits, algt_rat places);

#endif
