/* The Taylor series for exp and ln, in fixed point.
**
** Every quantity is positive, and every step rises with its inputs. So a pass that always rounds
** down gives a lower bound, and one that always rounds up an upper bound, with no analysis of
** errors.
*/
#ifndef ALGT_TAYLOR_H
#define ALGT_TAYLOR_H

#include "natural/natural.h"

/* A number is a count of 2^-point, in `size` limbs. The top bits hold a whole part below 16. */
typedef struct {
  algt_ctx *cx;
  bool up;
  size_t size;
  uint64_t point;
  uint64_t bits;      /* a series ends at a term below 2^-bits */
  uint64_t reduction; /* and starts from an argument below 2^-reduction */
  algt_price step;    /* the time of one product, and GMP's memory for any step */
} algt_taylor;

uint64_t algt_taylor_product_time(const algt_ctx *cx, uint64_t bits);

/* With room for `bits` after the point, and as many more as that count has, for the errors of
** rounding. */
algt_taylor algt_taylor_of(algt_ctx *cx, bool up, uint64_t bits, uint64_t reduction);

/* Returns m, from 1 to about 2, such that m 2^twos bounds exp(t 2^squarings). `t` has been reduced.
 */
algt_nat algt_taylor_exp(const algt_taylor *s, algt_nat *twos, algt_nat t, uint64_t squarings);

/* Bounds ln(m 2^twos), for m from 1 to 4. */
algt_nat algt_taylor_ln(const algt_taylor *s, algt_nat m, uint64_t twos);

#endif
