/* Logarithms, where the answer is a fraction. */
#ifndef ALGT_LOGARITHM_H
#define ALGT_LOGARITHM_H

#include "fraction/fraction.h"

/* Fails the context unless x is above zero. Returns algt_ok(). */
bool algt_expect_logarithm(algt_ctx *cx, algt_rat x);

/* Whether the logarithm is rational, which is then set. Fails outside the domain. */
bool algt_rat_log(algt_ctx *cx, algt_rat *log, algt_rat base, algt_rat x);

#endif
