/* Euclid's algorithm in subquadratic time, with its quotients. */
#ifndef ALGT_EUCLID_H
#define ALGT_EUCLID_H

#include "path.h"

/* Returns the gcd of two positive, writable numbers. Unless `path` is NULL, writes the steps that
** lead from 1 to num/den, and one more to the right. It may give up and return zero, but only if
** the larger number over the gcd has more than `max_bits`; the time taken follows that bound. */
algt_nat algt_euclid(algt_ctx *cx, algt_path_writer *path, algt_nat num, algt_nat den,
                     uint64_t max_bits);

/* The bound for a fraction that is over the denominator limit until it is reduced. Searching as
** far as that limit would keep a refusal waiting for too long. */
#define ALGT_MAX_RESCUED_BITS (ALGT_MAX_DENOMINATOR_BITS / 2)

#endif
