/* Bounds: a fraction that is no more than some real number or, if `up`, no less.
**
** - `bits` is about how many leading bits of the bound are right. It decides only how close the
**   bound is, never whether it is one.
** - For one input, either both directions give the number itself, or neither does.
** - A bound may be a giant, or one over a giant, but few of its bits are not in runs.
*/
#ifndef ALGT_BOUND_H
#define ALGT_BOUND_H

#include "fraction/fraction.h"

typedef struct {
  algt_ctx *cx;
  uint64_t bits;
  uint64_t max_time; /* one bound that would take longer is refused beforehand */
} algt_precision;

/* The logarithm of |x| to base 2, give or take one. It saturates, and is very low for zero. */
int64_t algt_rough_log2(algt_ctx *cx, algt_rat x);

/* Bounds x by a fraction with short parts. */
algt_rat algt_bound_rat(const algt_precision *p, algt_rat x, bool up);

algt_rat algt_bound_sqrt(const algt_precision *p, algt_rat x, bool up); /* x > 0 */
algt_rat algt_bound_exp(const algt_precision *p, algt_rat x, bool up);
algt_rat algt_bound_ln(const algt_precision *p, algt_rat x, bool up); /* x > 0 */

/* The time of one bound on exp or ln, in multiplications of that many bits. */
uint64_t algt_bound_products(uint64_t bits);

#endif
