/* Powers with fractional exponents, where the answer is a fraction. */
#ifndef ALGT_ROOT_H
#define ALGT_ROOT_H

#include "fraction/fraction.h"

/* x to the power y. Fails if that is irrational, or if x is negative and y is no integer. */
algt_rat algt_rat_power(algt_ctx *cx, algt_rat x, algt_rat y);

/* Whether the root is rational, which is then set, reduced. The degree is not zero. A negative x
** fails unless the degree is 1. */
bool algt_rat_root(algt_ctx *cx, algt_rat *root, algt_rat x, algt_nat degree);

#endif
