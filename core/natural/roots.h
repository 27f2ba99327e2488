/* Roots of any degree. A giant has one here if it is 1, or if the giant is a writable power times
** a power of two. */
#ifndef ALGT_ROOTS_H
#define ALGT_ROOTS_H

#include "natural/natural.h"

/* Rounded down. */
algt_nat algt_nat_root(algt_ctx *cx, algt_nat a, algt_nat degree);

/* Whether the root is a natural, which is then set. The degree is not zero. */
bool algt_exact_root(algt_ctx *cx, algt_nat *root, algt_nat a, algt_nat degree);

#endif
