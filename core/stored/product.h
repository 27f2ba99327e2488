/* From a path back to numerators and denominators, by a product tree. */
#ifndef ALGT_PRODUCT_H
#define ALGT_PRODUCT_H

#include "stored/path.h"

typedef struct {
  algt_nat num, den;
} algt_fraction;

/* The two fractions that a point on a path lies between, by side. A step moves the bound of the
** other side to their mediant, so after a whole path the left bound is the path's value. */
typedef struct {
  algt_fraction bound[2];
} algt_interval;

#define ALGT_ROOT_INTERVAL ((algt_interval){{{ALGT_ZERO, ALGT_ONE}, {ALGT_ONE, ALGT_ZERO}}})

void algt_interval_step(algt_ctx *cx, algt_interval *interval, algt_side side, algt_nat steps);

/* Follows the runs that start before the bit offset `until`. */
void algt_interval_follow(algt_ctx *cx, algt_interval *interval, algt_path_reader *path,
                          size_t until);

/* The value of the rest of a path, as if it started at the root. It is reduced. Reading stops
** early, after a run to the right, once the denominator is sure to be at least 2^enough_bits. */
algt_fraction algt_path_value(algt_ctx *cx, algt_path_reader *path, uint64_t enough_bits);

#endif
