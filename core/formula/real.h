/* Real numbers, which may be irrational or too long to write out, to a number of places.
**
** - A real is a fraction, or else a list of steps that have been put off until it is known whether
**   they will be rounded. A real may be an operand only once, since its list is taken over.
** - A rounded result is the true value, rounded once. `places` is an integer of either sign.
*/
#ifndef ALGT_REAL_H
#define ALGT_REAL_H

#include "text/grammar.h"

typedef struct {
  algt_rat value;              /* unless it is put off */
  struct algt_deferred *steps; /* the last of them, or NULL */
} algt_real;

/* Any operation but a rounding. With one operand, x and y are the same pointer. The
** context must not have failed, since a step that is refused for its size is put off too. */
void algt_real_apply(algt_ctx *cx, algt_real *result, algt_operation operation, const algt_real *x,
                     const algt_real *y);

/* Takes the steps that were put off. Fails if one is irrational or too long. */
algt_rat algt_real_exact(algt_ctx *cx, const algt_real *x);

/* Its time counts as work. Fails if x cannot be told from a tie. */
algt_rat algt_real_round(algt_ctx *cx, const algt_real *x, algt_rat places, algt_rounding mode);

/* One operation on fractions, rounded. Its time is known beforehand, so it may take longer. */
algt_rat algt_round_operation(algt_ctx *cx, algt_operation operation, algt_rat x, algt_rat y,
                              algt_rat places, algt_rounding mode);

#endif
