/* Euclid's algorithm in subquadratic time, with its quotients. */
#ifndef ALGT_EUCLID_H
#define ALGT_EUCLID_H

#include "path.h"

/* Returns the gcd of two positive, writable numbers. Unless `path` is NULL, writes the steps that
** lead from 1 to num/den, and one more to the right. */
algt_nat algt_euclid(algt_ctx *cx, algt_path_writer *path, algt_nat num, algt_nat den);

#endif
