/* Real numbers, which may be irrational or too long to write out, to a number of places.
**
** - Each result is the true value, rounded once.
** - `places` is an integer of either sign.
*/
#ifndef ALGT_REAL_H
#define ALGT_REAL_H

#include "fraction/fraction.h"

/* x to the power y. Fails if x is negative and y is no integer. */
algt_rat algt_rat_round_power(algt_ctx *cx, algt_rat x, algt_rat y, algt_rat places,
                              algt_rounding mode);

#endif
